#' Plot a comparison of methods
#'
#' A panel for each measure, with means and bars of one standard error. Settings
#' that differ in one number are joined by lines. A mean that is infinite or
#' missing cannot be drawn: the caption names the methods that have one.
#'
#' @param object,x A comparison, from [compare_methods()].
#' @param measures A character vector of measures, or `NULL` for all that were
#'   measured.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @return A ggplot object, which `plot()` also draws.
#' @family plots
#' @examples
#' set.seed(1)
#' instances <- replicate(3, simulate_sites(8, 2), simplify = FALSE)
#' result <- compare_methods(c("mswdro", "select_edges"), instances)
#' plot(result, measures = c("f_zero", "relative_error"))
#' @export
autoplot.mswdro_comparison <- function(object, measures = NULL, ...) {
  check_dots_empty(...)
  check_format(object$format, comparison_format, "object")
  table <- object$summary
  measured <- unique(table$measure[table$trials > 0])
  if (length(measured) == 0) abort("Every fit failed, so nothing is drawn.")
  for (one in measures) check_choice(one, measured, "measures")
  table <- table[table$measure %in% (measures %||% measured), ]
  hidden <- unique(table$method[!is.finite(table$mean)])
  axis <- comparison_axis(table)
  table <- data.frame(
    x = axis$values, table[c("method", "mean")],
    se = pmax(table$se, 0, na.rm = TRUE),
    measure = factor(comparison_measures[table$measure], comparison_measures)
  )
  lines <- is.numeric(table$x)
  ggplot(table[is.finite(table$mean), ], aes(
    .data$x, .data$mean,
    ymin = .data$mean - .data$se, ymax = .data$mean + .data$se,
    colour = .data$method, shape = .data$method
  )) +
    (if (lines) geom_line()) +
    geom_pointrange(
      size = 0.35,
      position = if (lines) "identity" else position_dodge(0.6)
    ) +
    guides(x = guide_axis(angle = if (!lines) 45 else 0)) +
    facet_wrap(ggplot2::vars(.data$measure), scales = "free_y") +
    method_scales(table$method) +
    labs(
      x = axis$name, y = NULL,
      caption = if (length(hidden) > 0) {
        paste("Infinite or missing means:", toString(hidden))
      }
    ) +
    theme_mswdro()
}

method_scales <- function(methods) {
  key_scales(
    levels(methods),
    colour = mswdro_colours(8), shape = c(16, 17, 15, 1, 2)
  )
}

# What varies between the settings, or the methods if nothing does.
comparison_axis <- function(table) {
  varied <- Filter(function(x) length(unique(x)) > 1, setting_columns(table))
  if (length(varied) == 0) {
    return(list(values = table$method))
  }
  if (length(varied) == 1 && is.numeric(varied[[1]])) {
    return(list(values = varied[[1]], name = names(varied)))
  }
  labels <- setting_labels(varied)
  list(values = factor(labels, unique(labels)))
}

#' @rdname autoplot.mswdro_comparison
#' @export
plot.mswdro_comparison <- function(x, ...) show_plot(autoplot(x, ...))
