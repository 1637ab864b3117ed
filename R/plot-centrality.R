#' Plot the centralities of nodes
#'
#' A panel for each measure and a row for each node, with intervals where the
#' table has them. The nodes are in the order of their strength, or else of the
#' first measure. The sites of a joint fit are told apart by colour and shape.
#'
#' @param object,x A data frame from [node_table()], or some of its rows.
#' @param measures A character vector of the table's measures, or `NULL` for all
#'   of them.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @param sites For the table of a joint fit, a character or numeric vector: the
#'   sites to draw. `NULL` draws the first four, and the caption says so.
#' @param max_nodes A whole number, or `Inf`: so many of the first nodes in that
#'   order are drawn, and the caption says so. `NULL` draws 50, or 25 if there
#'   are several sites.
#' @return A ggplot object; invisibly for `plot()`.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 8)
#' fit <- select_edges(mswdro(sim$sources, sim$target))
#' plot(node_table(fit), c("degree", "strength"))
#' @export
autoplot.mswdro_nodes <- function(object, measures = NULL, ..., sites = NULL,
                                  max_nodes = NULL) {
  check_dots_empty(...)
  check_limit(max_nodes, 1)
  table <- plotted_table(object, "node")
  held <- intersect(names(centrality_titles), names(table))
  for (one in measures) check_choice(one, held, "measures")
  measures <- unique(as.character(measures %||% held))
  if (length(measures) == 0 || nrow(table) == 0) {
    abort("The table has no nodes or no measures to plot.")
  }
  joint <- !is.null(table[["site"]])
  if (!joint && !is.null(sites)) {
    abort("{.arg sites} needs the table of a joint fit, but this has no column
           {.val site}.")
  }
  shown <- plotted_sites(sites, unique(as.character(table[["site"]])), 4)
  table$site <- if (joint) factor(table$site, shown$names) else factor("all")
  values <- centrality_values(table[!is.na(table$site), ], measures)
  all <- levels(values$node)
  room <- if (nlevels(values$site) > 1) 25 else 50
  count <- min(max_nodes %||% room, length(all))
  values <- values[values$node %in% utils::tail(all, count), ]
  dodge <- position_dodge(0.7)
  ggplot(values, aes(
    .data$value, .data$node,
    colour = .data$site, group = -as.integer(.data$site)
  )) +
    (if (!all(is.na(values$lower))) {
      geom_linerange(
        aes(xmin = .data$lower, xmax = .data$upper),
        position = dodge, orientation = "y", alpha = 0.6, na.rm = TRUE
      )
    }) +
    geom_point(
      aes(shape = .data$site),
      position = dodge, na.rm = TRUE,
      size = min(2, max(70 / count / nlevels(values$site), 0.9))
    ) +
    key_scales(
      levels(values$site),
      colour = mswdro_colours(8), shape = c(16, 17, 15, 18, 4)
    ) +
    facet_wrap("panel", nrow = 1, scales = "free_x") +
    scale_x_continuous(
      n.breaks = 4, labels = number, guide = guide_axis(check.overlap = TRUE)
    ) +
    scale_y_discrete(labels = short_names) +
    labs(x = NULL, y = NULL) +
    caption(shown$caption, if (count < length(all)) {
      sprintf("The %d most central of %d nodes are drawn.", count, length(all))
    }) +
    theme_rows(
      count,
      legend.position = if (joint) "bottom" else "none",
      panel.spacing.x = grid::unit(1, "lines"),
      panel.border = element_rect(fill = NA, colour = "grey80"),
      axis.text.x = element_text(size = 7.5)
    )
}

#' @rdname autoplot.mswdro_nodes
#' @export
plot.mswdro_nodes <- function(x, ...) show_plot(autoplot(x, ...))

centrality_titles <- c(
  degree = "Degree", strength = "Strength",
  expected_influence = "Expected\ninfluence", closeness = "Closeness",
  betweenness = "Betweenness"
)

# A row for each node, site and measure.
centrality_values <- function(table, measures) {
  lead <- table[[if ("strength" %in% measures) "strength" else measures[1]]]
  node <- stats::reorder(as_labels(table$node), replace(lead, is.na(lead), 0))
  names(measures) <- centrality_titles[measures]
  stack_panels(lapply(measures, function(measure) {
    data.frame(
      node = node, site = table$site, value = table[[measure]],
      lower = table[[paste0(measure, "_lower")]] %||% NA_real_,
      upper = table[[paste0(measure, "_upper")]] %||% NA_real_
    )
  }))
}
