#' @rdname autoplot.mswdro_intervals
#' @export
autoplot.mswdro_differences <- function(object, type = "list", ...,
                                        max_edges = NULL, layout = NULL,
                                        groups = NULL, labels = NULL) {
  check_dots_empty(...)
  check_limit(max_edges, 1)
  table <- plotted_table(object, c("from", "to", "difference", "probability"))
  table$difference <- as.factor(table$difference)
  drawers <- list(list = draw_difference_list, graph = draw_difference_graph)
  picture <- draw_type(table, type, drawers, list(
    max_edges = max_edges, layout = layout, groups = groups, labels = labels
  ))
  # "Gained" and "higher" mean nothing without their direction.
  between <- attr(object, "between")
  picture + labs(subtitle = if (!is.null(between)) {
    sprintf("From %s to %s", between[1], between[2])
  })
}

#' @rdname autoplot.mswdro_intervals
#' @export
plot.mswdro_differences <- function(x, ...) show_plot(autoplot(x, ...))

no_differences <- function() {
  empty_plot("No difference was found.\nThat does not show that there is none.")
}

# Not blue and vermilion, which mean a sign.
difference_scales <- function(kinds, ...) {
  colours <- mswdro_colours(8)[c(3, 4, 7, 5, 6, 8)]
  key_scales(kinds, colour = colours, ..., name = "Difference")
}

draw_difference_list <- function(table, max_edges = NULL) {
  if (nrow(table) == 0) {
    return(no_differences())
  }
  shown <- leading_pairs(
    table, table$probability, max_edges, "most probable differences"
  )
  table <- shown$table
  ggplot(table, aes(.data$probability, .data$pair, colour = .data$difference)) +
    geom_linerange(
      aes(xmin = 0, xmax = .data$probability),
      show.legend = FALSE
    ) +
    geom_point(aes(shape = .data$difference), size = 2.5) +
    difference_scales(levels(table$difference), shape = c(16, 17, 15, 18)) +
    expand_limits(x = 0:1) +
    labs(
      x = "Probability of the difference", y = NULL, caption = shown$caption
    ) +
    theme_rows(nlevels(table$pair))
}

draw_difference_graph <- function(table, max_edges = NULL, layout = NULL,
                                  groups = NULL, labels = NULL) {
  if (nrow(table) == 0) {
    return(no_differences())
  }
  shown <- leading_pairs(
    table, table$probability, max_edges %||% Inf, "most probable differences"
  )
  edges <- shown$table
  nodes <- unique(c(
    if (inherits(layout, c("mswdro_fit", "mswdro_joint"))) layout$nodes,
    as.character(edges$from), as.character(edges$to)
  ))
  edges$from <- match(edges$from, nodes)
  edges$to <- match(edges$to, nodes)
  edges$weight <- rep(1, nrow(edges))
  degree <- tabulate(c(edges$from, edges$to), length(nodes))
  scene <- graph_scene(
    stats::setNames(degree, nodes), edges, layout, groups, labels
  )
  graph_picture(scene, notes = shown$caption, list(
    edge_layer(edges, scene, aes(
      colour = .data$difference, linewidth = .data$probability
    )),
    difference_scales(levels(edges$difference)),
    scale_linewidth(
      "Probability",
      range = c(0.2, min(10 / sqrt(length(nodes)), 2.4)),
      limits = c(min(edges$probability, 0.5), 1)
    ),
    guides(colour = guide_legend(override.aes = list(linewidth = 1.5)))
  ))
}
