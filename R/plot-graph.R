# The graph as nodes and lines: on a layout, or on a circle.

draw_graph <- function(fit, layout = NULL, groups = NULL, labels = NULL,
                         max_edges = NULL) {
  weights <- adjacency(fit)
  count <- length(fit$nodes)
  room <- if (count <= 40 || max(nchar(fit$nodes)) <= 4) 120 else 12
  nodes <- plotted_nodes(fit$nodes, groups, labels, room, order(-rowSums(weights)))
  edges <- drawn_edges(weights, max_edges)
  nodes[c("x", "y")] <- node_positions(layout, edges, fit$nodes)
  edges[c("x", "y")] <- nodes[edges$from, c("x", "y")]
  edges[c("xend", "yend")] <- nodes[edges$to, c("x", "y")]
  caption <- c(
    edge_caption(list(weights), list(edges)),
    if (is.null(labels) && count > room) {
      sprintf("The %d nodes of highest degree are named.", room)
    }
  )
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(
        xend = .data$xend, yend = .data$yend,
        linewidth = sqrt(.data$weight), alpha = sqrt(.data$weight)
      ),
      data = edges, colour = edge_colour(nodes), lineend = "round"
    ) +
    edge_scales("Weight", if (count <= 40) 2.2 else 1.1) +
    node_points(nodes, if (count <= 40) 3.5 else 2) +
    repelled_labels(nodes, if (count <= 40) 3.2 else 2.6) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.1)) +
    # Given coordinates may be a map, whose proportions matter.
    (if (!is.null(layout) && !is.function(layout)) ggplot2::coord_equal()) +
    ggplot2::labs(caption = join_lines(caption)) +
    theme_canvas()
}

# `from` and `to` (node numbers) and `weight`, the heaviest last, so on top.
drawn_edges <- function(weights, max_edges) {
  if (!identical(max_edges, Inf)) {
    check_number(max_edges, min = 0, whole = TRUE, allow_null = TRUE)
  }
  count <- ncol(weights)
  pairs <- unname(which(lower.tri(weights) & weights > 0, arr.ind = TRUE))
  pairs <- pairs[order(weights[pairs]), , drop = FALSE]
  rank <- rev(seq_len(nrow(pairs)))
  kept <- rank <= (max_edges %||% Inf)
  if (is.null(max_edges) && nrow(pairs) > 3 * count) {
    best <- max.col(weights, "first")
    kept <- rank <= 2 * count |
      best[pairs[, 1]] == pairs[, 2] | best[pairs[, 2]] == pairs[, 1]
  }
  pairs <- pairs[kept, , drop = FALSE]
  data.frame(from = pairs[, 2], to = pairs[, 1], weight = weights[pairs])
}

edge_caption <- function(graphs, edges) {
  all <- vapply(graphs, function(weights) sum(weights > 0) / 2, 1)
  drawn <- vapply(edges, nrow, 1L)
  if (all(drawn == all)) {
    return(NULL)
  }
  if (length(graphs) > 1) {
    counts <- sprintf("%d of %d (%s)", drawn, all, names(graphs))[drawn < all]
    return(strwrap(paste0("Heavy edges drawn: ", toString(counts), "."), 80))
  }
  sprintf(
    "%d heavy edges of %d are drawn, with %.0f%% of the weight.",
    drawn, all, 200 * sum(edges[[1]]$weight) / sum(graphs[[1]])
  )
}

node_positions <- function(layout, edges, nodes) {
  graph <- igraph::make_graph(
    as.vector(rbind(edges$from, edges$to)), length(nodes),
    directed = FALSE
  )
  if (is.null(layout)) {
    layout <- spring_layout(graph, edges$weight)
  } else if (is.function(layout)) {
    layout <- layout(igraph::set_vertex_attr(graph, "name", value = nodes))
  }
  # as.matrix() drops a data frame's automatic row names.
  xy <- as_numeric_matrix(layout, "`layout`")
  if (ncol(xy) != 2) {
    abort("{.arg layout} must have 2 columns, x and y, not {ncol(xy)}.")
  }
  if (all(c("x", "y") %in% colnames(xy))) xy <- xy[, c("x", "y")]
  xy[!is.finite(xy)] <- NA
  lapply(1:2, function(k) match_values(xy[, k], nodes, "layout", "node"))
}

# Loose parts would drift off and leave the rest no room. So a hidden hub pulls
# weakly on every node, and isolated nodes wait in rows below.
spring_layout <- function(graph, weights) {
  alone <- igraph::degree(graph) == 0
  xy <- matrix(0, length(alone), 2)
  linked <- sum(!alone)
  if (linked > 0) {
    graph <- igraph::add_edges(
      igraph::add_vertices(igraph::delete_vertices(graph, which(alone)), 1),
      as.vector(rbind(seq_len(linked), linked + 1))
    )
    placed <- igraph::layout_with_fr(
      graph,
      weights = c(sqrt(weights / mean(weights)), rep(0.1, linked)), niter = 1000
    )
    xy[!alone, ] <- igraph::norm_coords(placed[seq_len(linked), ], 0, 1, 0, 1)
  }
  across <- min(sum(alone), ceiling(2 * sqrt(sum(alone))))
  place <- seq_len(sum(alone)) - 1
  xy[alone, 1] <- (place %% across + 0.5) / across
  xy[alone, 2] <- -0.1 * (1 + place %/% across)
  xy
}

# Where colour means a group, the edges have none.
edge_colour <- function(nodes) {
  if (is.null(nodes$group)) mswdro_colours(1) else "grey25"
}

# For the weights' square roots, so that one heavy edge does not hide the rest.
edge_scales <- function(title, widest) {
  scale <- function(kind, range) {
    kind(
      title,
      range = range, labels = function(x) number(x^2),
      limits = function(limits) c(0, max(limits[is.finite(limits)], 0)),
      breaks = function(limits) sqrt(signif(max(limits)^2 / c(30, 6, 1.5), 1))
    )
  }
  list(
    scale(ggplot2::scale_linewidth, c(widest / 8, widest)),
    scale(ggplot2::scale_alpha, c(0.3, 0.9))
  )
}

node_points <- function(nodes, size) {
  if (is.null(nodes$group)) {
    return(ggplot2::geom_point(
      shape = 21, size = size, fill = ink, colour = "white", stroke = 0.3
    ))
  }
  list(
    ggplot2::geom_point(
      ggplot2::aes(fill = .data$group),
      shape = 21, size = size, colour = ink, stroke = 0.2
    ),
    group_fill(nodes$group),
    ggplot2::guides(fill = ggplot2::guide_legend(override.aes = list(size = 3)))
  )
}
