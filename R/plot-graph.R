# The graph as nodes and straight lines.

draw_graph <- function(fit, layout = NULL, groups = NULL, labels = NULL,
                       max_edges = NULL, lag = NULL) {
  guide <- if (count_lags(fit) > 0) layout_edges(fit)
  graph_panels(step_graphs(fit, lag), layout, groups, labels, max_edges, guide)
}

# A named list of graphs on one layout and one scale. `guide` holds the edges
# that place the nodes, if those are not the first graph's.
graph_panels <- function(graphs, layout, groups, labels, max_edges,
                         guide = NULL) {
  edges <- lapply(graphs, drawn_edges, max_edges)
  scene <- panel_scene(graphs, guide %||% edges[[1]], layout, groups, labels)
  lines <- stack_panels(edges)
  directed <- vapply(graphs, is_directed, TRUE)[as.integer(lines$panel)]
  mapping <- aes(
    linewidth = .data$weight, colour = .data$weight, linetype = .data$sure
  )
  layers <- list(
    edge_layer(lines[!directed, ], scene, mapping),
    if (any(directed)) arrow_layer(lines[directed, ], scene, mapping),
    edge_scales(lines, weight_title(graphs), scene$widest)
  )
  graph_picture(scene, layers, edge_caption(graphs, edges), graphs)
}

# One scene for all of `graphs`, with the width of the `widest` line.
panel_scene <- function(graphs, edges, layout, groups, labels) {
  columns <- panel_columns(length(graphs))
  strength <- Reduce(`+`, lapply(graphs, function(x) colSums(abs(x$weights))))
  scene <- graph_scene(strength, edges, layout, groups, labels, columns)
  scene$widest <- min(max(18 / sqrt(length(strength)), 1.2), 4) / columns^0.8
  scene$loops <- any(vapply(graphs, is_directed, TRUE))
  scene
}

# Lines between the scene's nodes, which `mapping` gives their looks.
edge_layer <- function(edges, scene, mapping) {
  layer <- geom_segment(end_mapping(mapping), with_ends(edges, scene))
  sized_lines(layer, scene$columns)
}

with_ends <- function(edges, scene) {
  edges[c("x", "y")] <- scene$nodes[edges$from, c("x", "y")]
  edges[c("xend", "yend")] <- scene$nodes[edges$to, c("x", "y")]
  edges
}

end_mapping <- function(mapping) {
  mapping[c("xend", "yend")] <- aes(xend = .data$xend, yend = .data$yend)
  mapping
}

# The scene's nodes above the `layers` of edges, with a panel for each of
# `graphs`, and `notes` in the caption.
graph_picture <- function(scene, layers, notes, graphs = list(graph = NULL)) {
  ggplot(panel_nodes(scene$nodes, graphs), aes(.data$x, .data$y)) +
    layers +
    scene_layers(scene) +
    panel_facets(length(graphs)) +
    caption(notes, scene$caption, absent_caption(graphs)) +
    theme_canvas() +
    if (length(graphs) > 1) {
      theme(
        panel.border = element_rect(fill = NA, colour = "grey85"),
        aspect.ratio = if (!scene$fixed) 1
      )
    }
}

# The placed `nodes`, their `radius` as a share of the layout's width, and
# whether their names are `inside`. `strength` has the nodes' names, and says
# which to name first where not all can be.
graph_scene <- function(strength, edges, layout, groups, labels, columns = 1) {
  count <- length(strength)
  nodes <- plotted_nodes(names(strength), groups, labels)
  place <- node_positions(layout, edges, nodes)
  letters <- max(nchar(nodes$label, "width"))
  # Long names need larger nodes, above all in small panels.
  wanted <- (0.23 + 0.012 * min(max(letters - 3, 0), 5)) / sqrt(count)
  wanted <- min(wanted, 0.074) * columns^(if (letters > 3) 0.25 else 0.05)
  radius <- min(wanted, 0.46 * nearest_distance(place))
  # A lone panel is about 400 points wide, and a letter 0.55 of the font size.
  font <- 1.8 * radius * 400 / columns / sqrt((0.55 * letters)^2 + 0.6)
  inside <- font >= (if (columns == 1) 6 else 4.5)
  room <- if (inside) count else label_room(count, letters, columns)
  nodes <- plotted_nodes(nodes$name, groups, labels, room, order(-strength))
  nodes[c("x", "y")] <- place[c("x", "y")]
  list(
    nodes = nodes, inside = inside, fixed = place$fixed, columns = columns,
    radius = if (inside) radius else min(0.09 / sqrt(count), 0.02),
    caption = if (is.null(labels) && count > room) {
      sprintf("The %d nodes of highest degree are named.", room)
    }
  )
}

# How many names stay readable beside their nodes.
label_room <- function(count, letters, columns) {
  if (count <= max(40 / columns^2, 12)) {
    return(count)
  }
  short <- columns == 1 && letters <= 4 && count <= 120
  if (short) count else max(12 %/% columns, 2)
}

# Between two nodes, as a share of the side of the drawn layout.
nearest_distance <- function(place) {
  spans <- layout_spans(place$x, place$y, place$fixed)
  min(stats::dist(cbind(place$x / spans[1], place$y / spans[2])), 1)
}

# The width and height that a layout is given: never zero, and equal if its
# proportions are `fixed`.
layout_spans <- function(x, y, fixed) {
  spans <- c(span_of(x), span_of(y))
  longest <- max(spans) + all(spans == 0)
  if (fixed) rep(longest, 2) else ifelse(spans > longest / 1e6, spans, longest)
}

# The `limits` of x and y, and the nodes' `radius` as a share of the panel.
scene_frame <- function(scene) {
  nodes <- scene$nodes
  margin <- if (scene$inside) scene$radius + 0.015 else 0.08
  if (scene$columns > 1) margin <- margin + 0.02
  if (isTRUE(scene$loops) && scene$inside) {
    margin <- margin + loop_reach * scene$radius
  }
  spans <- layout_spans(nodes$x, nodes$y, scene$fixed)
  sides <- c(span_of(nodes$x), span_of(nodes$y)) / spans
  sides <- (if (scene$fixed) pmax(sides, 0.2) else c(1, 1)) + 2 * margin
  limits <- Map(function(x, side) mean(range(x)) + c(-0.5, 0.5) * side,
                nodes[c("x", "y")], sides * spans)
  list(limits = limits, radius = scene$radius / min(sides))
}

scene_layers <- function(scene) {
  nodes <- scene$nodes
  frame <- scene_frame(scene)
  limits <- frame$limits
  coord <- if (scene$fixed) coord_equal else coord_cartesian
  list(
    node_layers(nodes, frame$radius, scene$inside),
    if (!scene$inside) {
      size <- if (nrow(nodes) <= 40) 3.2 else 2.6
      repelled_labels(nodes, size / scene$columns^0.35)
    },
    coord(xlim = limits$x, ylim = limits$y, expand = FALSE, clip = "off")
  )
}
