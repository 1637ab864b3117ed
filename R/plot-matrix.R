# The graph as a heat map.

draw_adjacency <- function(fit, compare = NULL, relative = FALSE, groups = NULL,
                           labels = NULL) {
  graphs <- panel_graphs(fit, compare, relative)
  # A few very heavy edges would leave all others white.
  top <- max(vapply(graphs, function(weights) {
    heavy <- utils::head(sort(weights[lower.tri(weights)], TRUE), ncol(weights))
    min(heavy[1], 3 * stats::median(heavy[heavy > 0]), na.rm = TRUE)
  }, 1))
  heat_maps(graphs, weight_title(relative), top + (top == 0), groups, labels) +
    ggplot2::labs(caption = if (max(unlist(graphs, use.names = FALSE)) > top) {
      sprintf("Weights above %s have the darkest colour.", number(top))
    })
}

draw_probability <- function(fit, groups = NULL, labels = NULL) {
  if (is.null(fit$probability)) {
    abort(c(
      "This fit has no edge probabilities to plot.",
      i = "{.fn select_edges} gives a fit that has them."
    ))
  }
  graphs <- list(probability = with_nodes(fit$probability, fit$nodes))
  heat_maps(graphs, "Edge\nprobability", 1, groups, labels)
}

heat_maps <- function(graphs, title, top, groups, labels) {
  nodes <- plotted_nodes(colnames(graphs[[1]]), groups, labels)
  count <- nrow(nodes)
  order <- order(nodes$group %||% seq_len(count))
  nodes <- nodes[order, ]
  cells <- stack_panels(lapply(graphs, function(values) {
    data.frame(
      x = rep(seq_len(count), each = count), y = seq_len(count),
      from = rep(nodes$name, each = count), to = nodes$name,
      value = as.vector(values[order, order])
    )
  }))
  axis <- matrix_axis(nodes, panel_columns(length(graphs)), is.null(labels))
  borders <- which(diff(as.integer(nodes$group)) != 0) + 0.5
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y, fill = .data$value)) +
    ggplot2::geom_raster() +
    (if (length(borders) > 0) {
      list(
        ggplot2::geom_hline(yintercept = borders, linewidth = 0.15),
        ggplot2::geom_vline(xintercept = borders, linewidth = 0.15)
      )
    }) +
    panel_facets(length(graphs)) +
    ggplot2::scale_fill_gradientn(
      title,
      colours = c("white", mswdro_colours(6)[c(6, 1)], "#002338"),
      limits = c(0, top), oob = function(x, range) pmin(x, range[2])
    ) +
    ggplot2::scale_x_continuous(NULL, axis$at, labels = axis$text) +
    ggplot2::scale_y_reverse(NULL, axis$at, labels = axis$text) +
    ggplot2::coord_equal(expand = FALSE) +
    theme_mswdro() +
    ggplot2::theme(
      panel.grid = ggplot2::element_blank(),
      panel.border = ggplot2::element_rect(fill = NA, colour = "grey60"),
      axis.ticks = ggplot2::element_line(colour = "grey60", linewidth = 0.25),
      axis.text = ggplot2::element_text(size = axis$size, colour = ink),
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
    )
}

# Where the names would collide, the groups are named, or else every so many
# nodes. An axis holds about 45 names, shared between the columns of panels.
matrix_axis <- function(nodes, columns, thin) {
  room <- 45 %/% columns
  at <- which(nodes$label != "")
  text <- nodes$label[at]
  if (thin && length(at) > room) {
    if (is.null(nodes$group)) {
      at <- seq(1, length(at), by = ceiling(length(at) / max(0.7 * room, 1)))
      text <- text[at]
    } else {
      at <- as.vector(tapply(at, nodes$group, mean))
      text <- short_names(levels(nodes$group))
    }
  }
  size <- min(10 - columns, 270 / (length(at) * columns))
  list(at = at, text = text, size = max(size, 3))
}
