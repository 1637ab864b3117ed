# Where the nodes of a graph go.

# The coordinates `x` and `y` of `nodes`, from plotted_nodes(), and whether
# their proportions are `fixed`. `edges` are from drawn_edges().
node_positions <- function(layout, edges, nodes) {
  layout <- layout %||% "spring"
  if (identical(layout, "spring")) {
    points <- spring_layout(edges, nrow(nodes))
    return(list(x = Re(points), y = Im(points), fixed = FALSE))
  }
  if (identical(layout, "circle")) {
    angle <- circle_angles(nodes)
    return(list(x = sin(angle), y = cos(angle), fixed = TRUE))
  }
  if (inherits(layout, c("mswdro_fit", "mswdro_joint"))) {
    points <- spring_layout(layout_edges(layout), length(layout$nodes))
    xy <- data.frame(x = Re(points), y = Im(points), row.names = layout$nodes)
    return(c(given_positions(xy, nodes$name), fixed = FALSE))
  }
  if (rlang::is_string(layout)) layout <- igraph_layout(layout)
  if (!is.function(layout)) {
    # Given coordinates may be a map, whose proportions matter.
    return(c(given_positions(layout, nodes$name), fixed = TRUE))
  }
  graph <- plain_graph(edges, nrow(nodes))
  graph <- igraph::set_vertex_attr(graph, "name", value = nodes$name)
  xy <- given_positions(layout(graph), nodes$name)
  # A circle must stay round, while a flat tree may fill the picture.
  spans <- vapply(xy, span_of, 1)
  c(xy, fixed = max(spans) <= 1.25 * min(spans))
}

span_of <- function(x) diff(range(x))

plain_graph <- function(edges, count) {
  igraph::make_graph(
    as.vector(rbind(edges$from, edges$to)), n = count, directed = FALSE
  )
}

# The edges that place the nodes of a fit, or of all the sites of a joint fit.
layout_edges <- function(x) {
  if (inherits(x, "mswdro_fit") && count_lags(x) > 0) {
    # Of all its graphs, each pair by its heaviest line.
    edges <- do.call(rbind, unname(lapply(step_graphs(x), drawn_edges)))
    edges <- edges[order(-abs(edges$weight)), ]
    pair <- paste(pmin(edges$from, edges$to), pmax(edges$from, edges$to))
    return(edges[edges$from != edges$to & !duplicated(pair), ])
  }
  if (inherits(x, "mswdro_fit")) {
    return(drawn_edges(fit_graph(x)))
  }
  sizes <- lapply(x$fits, function(fit) abs(adjacency(fit)))
  drawn_edges(list(weights = mean_matrix(sizes)))
}

igraph_layout <- function(name) {
  known <- c(
    fr = "with_fr", kk = "with_kk", dh = "with_dh", drl = "with_drl",
    gem = "with_gem", graphopt = "with_graphopt", lgl = "with_lgl",
    mds = "with_mds", sugiyama = "with_sugiyama", star = "as_star",
    tree = "as_tree", grid = "on_grid", sphere = "on_sphere",
    circle = "in_circle", nicely = "nicely", randomly = "randomly",
    components = "components"
  )
  short <- sub("^(layout_)?((with|as|on|in)_)?", "", name)
  if (!short %in% names(known)) {
    check_choice(name, c("spring", names(known)), "layout")
  }
  place <- getExportedValue("igraph", paste0("layout_", known[[short]]))
  function(graph) {
    xy <- place(graph)
    (if (is.list(xy)) xy$layout else xy)[, 1:2, drop = FALSE]
  }
}

given_positions <- function(layout, nodes) {
  # as.matrix() drops a data frame's automatic row names.
  xy <- as_numeric_matrix(layout, "`layout`")
  if (ncol(xy) != 2) {
    abort("{.arg layout} must have 2 columns, x and y, not {ncol(xy)}.")
  }
  if (all(c("x", "y") %in% colnames(xy))) xy <- xy[, c("x", "y")]
  xy[!is.finite(xy)] <- NA
  lapply(c(x = 1, y = 2), function(k) {
    match_values(xy[, k], nodes, "layout", "node")
  })
}

# Clockwise from the top, with a gap between groups.
circle_angles <- function(nodes) {
  groups <- nodes$group %||% rep(1L, nrow(nodes))
  gap <- max(length(groups) / 60, 0.5) * (length(unique(groups)) > 1)
  place <- rank(groups, ties.method = "first") + gap * as.integer(groups)
  2 * pi * (place - (1 + gap) / 2) / max(place)
}
