#' Plot the intervals of edges, or their differences
#'
#' Intervals get a row for each edge, from the most positive weight to the most
#' negative. Colour shows the sign, and a hollow point an interval that holds
#' zero. Differences get a row for each pair, with its probability and the kind
#' of difference; or are drawn as a graph.
#'
#' @param object,x A data frame from [edge_intervals()] or
#'   [edge_differences()], or some of its rows.
#' @param type A string: `"list"` for a row for each pair, or `"graph"`.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @param max_edges A whole number, or `Inf`: the strongest or most probable so
#'   many are drawn, and the caption says so. `NULL` draws 50 rows, or a whole
#'   graph.
#' @param layout,groups,labels For a graph, as in [autoplot.mswdro_fit()]. The
#'   graph has the nodes of a fit that is given as its `layout`, and otherwise
#'   only those with a difference.
#' @return A ggplot object; invisibly for `plot()`.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 8, n_target = 100)
#' fit <- select_edges(mswdro(sim$sources, sim$target))
#' plot(edge_intervals(fit, replicates = 20))
#' plot(edge_differences(fit))
#' plot(edge_differences(fit), "graph", layout = fit)
#' @export
autoplot.mswdro_intervals <- function(object, ..., max_edges = NULL) {
  check_dots_empty(...)
  check_limit(max_edges, 1)
  table <- plotted_table(object, c("from", "to", "weight", "lower", "upper"))
  if (nrow(table) == 0) {
    return(empty_plot("There are no edges."))
  }
  shown <- leading_pairs(table, abs(table$weight), max_edges, "strongest edges")
  table <- shown$table
  table$pair <- stats::reorder(table$pair, table$weight)
  table$sign <- factor(sign(table$weight), c(1, -1, 0))
  colours <- c(sign_colours["negative"], "grey45", sign_colours["positive"])
  table$clear <- table$lower > 0 | table$upper < 0
  ggplot(table, aes(.data$weight, .data$pair, colour = .data$sign)) +
    geom_vline(xintercept = 0, colour = "grey50") +
    geom_linerange(
      aes(xmin = .data$lower, xmax = .data$upper),
      linewidth = 0.6
    ) +
    geom_point(
      aes(shape = .data$clear),
      fill = "white", size = min(2.2, max(90 / nlevels(table$pair), 0.6))
    ) +
    key_scales(-1:1, colour = colours, guide = "none") +
    key_scales(c(TRUE, FALSE), shape = c(19, 21), guide = "none") +
    labs(x = "Edge weight, with its interval", y = NULL) +
    caption(
      if (!all(table$clear)) "A hollow point's interval holds zero.",
      shown$caption
    ) +
    theme_rows(nlevels(table$pair))
}

#' @rdname autoplot.mswdro_intervals
#' @export
plot.mswdro_intervals <- function(x, ...) show_plot(autoplot(x, ...))

# A plain data frame. Picking columns keeps a table's class, so some that are
# `needed` may be gone.
plotted_table <- function(table, needed) {
  lacking <- setdiff(needed, names(table))
  if (length(lacking) > 0) {
    abort(c(
      "The table lacks the column{?s} {.val {lacking}}, which its plot needs.",
      i = "Plot it with all of its columns."
    ))
  }
  as.data.frame(table)
}

# The `table` of the `count` pairs with the highest `score`, with their labels
# as `pair`, and a `caption` that calls them `what` if others are left out.
leading_pairs <- function(table, score, count, what) {
  table$pair <- pair_labels(table$from, table$to)
  pairs <- unique(table$pair[order(-score)])
  kept <- utils::head(pairs, count %||% 50)
  table$pair <- factor(table$pair, rev(kept))
  list(
    table = table[!is.na(table$pair), ],
    caption = if (length(kept) < length(pairs)) {
      sprintf("The %d %s of %d are drawn.", length(kept), what, length(pairs))
    }
  )
}
