# The graph on a circle.

draw_connectogram <- function(fit, compare = NULL, relative = FALSE,
                              groups = NULL, labels = NULL, max_edges = NULL) {
  graphs <- panel_graphs(fit, compare, relative)
  columns <- panel_columns(length(graphs))
  crowd <- length(fit$nodes) * columns
  width <- max(nchar(short_names(fit$nodes), "width"))
  legible <- crowd <= 130 && (columns == 1 || width * columns <= 30)
  nodes <- plotted_nodes(fit$nodes, groups, labels %||% legible)
  angle <- circle_angles(nodes)
  nodes$x <- sin(angle)
  nodes$y <- cos(angle)
  nodes$angle <- ifelse(angle < pi, 90, 270) - angle * 180 / pi
  nodes$hjust <- as.numeric(angle >= pi)
  edges <- lapply(graphs, drawn_edges, max_edges)
  # A letter of text size 1 is about 0.55 mm wide, and a lone panel has about
  # 70 mm from its middle to its edge. Names may take up to half of that.
  letters <- 0.55 * max(nchar(nodes$label, "width")) * columns / 70
  size <- max(min(3.2, 230 / crowd, 0.48 / letters), 1.5)
  reach <- 1.1 / (1 - min(size * letters, 0.6))
  radius <- min(0.04 * sqrt(columns), 0.06, 2.4 / nrow(nodes))
  curves <- chords(stack_panels(edges), nodes)
  ggplot(panel_nodes(nodes, graphs), aes(.data$x, .data$y)) +
    chord_layers(
      curves, nodes, weight_title(graphs, relative),
      max(min(2.6, 65 / crowd), 1), columns,
      by_group = !is.null(nodes$group) && !any_signed(graphs)
    ) +
    node_layers(nodes, radius / (2 * reach), FALSE) +
    geom_text(
      aes(
        (1.035 + radius) * .data$x, (1.035 + radius) * .data$y,
        label = .data$label, angle = .data$angle, hjust = .data$hjust
      ),
      size = size
    ) +
    panel_facets(length(graphs)) +
    coord_equal(
      xlim = c(-reach, reach), ylim = c(-reach, reach), expand = FALSE,
      clip = "off"
    ) +
    caption(edge_caption(graphs, edges), absent_caption(graphs)) +
    theme_canvas()
}

# Chords have their sign's colour. `by_group`, those within a group have its
# colour, and those between groups are grey.
chord_layers <- function(curves, nodes, title, widest, columns, by_group) {
  mapping <- aes(
    group = .data$edge, linewidth = .data$weight, linetype = .data$sure,
    colour = .data$weight
  )
  if (by_group) {
    curves$within <- nodes$group[curves$from]
    curves$within[curves$within != nodes$group[curves$to]] <- NA
    mapping[c("colour", "alpha")] <- aes(
      colour = .data$within, alpha = .data$weight
    )
  }
  list(
    sized_lines(geom_path(mapping, curves), columns),
    edge_scales(curves, title, widest, if (by_group) "alpha" else "colour"),
    if (by_group) group_scale(nodes$group, "colour", "none")
  )
}

# Quadratic Bezier curves, which bend the nearer to the middle the further
# apart their ends are.
chords <- function(edges, nodes) {
  steps <- seq(0, 1, length.out = 21)
  edge <- rep(seq_len(nrow(edges)), each = length(steps))
  along <- rep(steps, nrow(edges))
  from <- complex(real = nodes$x, imaginary = nodes$y)[edges$from[edge]]
  to <- complex(real = nodes$x, imaginary = nodes$y)[edges$to[edge]]
  bend <- (from + to) / 2 * 0.8 * (1 - Mod(from - to) / 2.5)
  point <- (1 - along)^2 * from + 2 * along * (1 - along) * bend + along^2 * to
  data.frame(
    edges[edge, ], edge = edge, x = Re(point), y = Im(point), row.names = NULL
  )
}
