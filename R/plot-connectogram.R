# The graph on a circle.

draw_connectogram <- function(fit, compare = NULL, relative = FALSE,
                              groups = NULL, labels = NULL, max_edges = NULL) {
  graphs <- panel_graphs(fit, compare, relative)
  columns <- panel_columns(length(graphs))
  crowd <- length(fit$nodes) * columns
  width <- max(nchar(short_names(fit$nodes), "width"))
  legible <- crowd <= 130 && (columns == 1 || width * columns <= 30)
  nodes <- plotted_nodes(fit$nodes, groups, labels %||% legible)
  angle <- circle_angles(nodes$group %||% rep(1L, nrow(nodes)))
  nodes$x <- sin(angle)
  nodes$y <- cos(angle)
  nodes$angle <- ifelse(angle < pi, 90, 270) - angle * 180 / pi
  nodes$hjust <- as.numeric(angle >= pi)
  edges <- lapply(graphs, drawn_edges, max_edges)
  # A letter of text size 1 is about 0.55 mm wide, and a lone panel has about
  # 70 mm from its middle to its edge. Names may take up to half of that.
  letters <- 0.55 * max(nchar(nodes$label, "width")) * columns / 70
  size <- max(min(3.2, 230 / crowd, 0.48 / letters), 1.5)
  reach <- 1.08 / (1 - min(size * letters, 0.6))
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_path(
      ggplot2::aes(
        group = .data$edge,
        linewidth = sqrt(.data$weight), alpha = sqrt(.data$weight)
      ),
      data = stack_panels(lapply(edges, chords, nodes)),
      colour = edge_colour(nodes)
    ) +
    edge_scales(weight_title(relative), max(min(1.8, 45 / crowd), 0.6)) +
    node_points(nodes, max(min(3.5, 230 / crowd / reach * 1.5), 1)) +
    ggplot2::geom_text(
      ggplot2::aes(
        1.07 * .data$x, 1.07 * .data$y,
        label = .data$label, angle = .data$angle, hjust = .data$hjust
      ),
      size = size
    ) +
    panel_facets(length(graphs)) +
    ggplot2::coord_equal(
      xlim = c(-reach, reach), ylim = c(-reach, reach), expand = FALSE,
      clip = "off"
    ) +
    ggplot2::labs(caption = join_lines(edge_caption(graphs, edges))) +
    theme_canvas()
}

# Clockwise from the top, with a gap between groups.
circle_angles <- function(groups) {
  gap <- max(length(groups) / 60, 0.5) * (length(unique(groups)) > 1)
  place <- rank(groups, ties.method = "first") + gap * as.integer(groups)
  2 * pi * (place - (1 + gap) / 2) / max(place)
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
    edge = edge, x = Re(point), y = Im(point), weight = edges$weight[edge]
  )
}
