#' Plots of a study
#'
#' Each result of the study functions has a plot.
#' * [study_reconstruction()]: each method's NMSE on every fold, and its mean;
#'   or the mean against the time of a fit.
#' * [study_scarcity()]: the mean NMSE against the size of the target.
#' * [study_classification()]: the AUC, with one standard error either way.
#' * [study_significance()]: the p-values, coloured by which method errs less.
#'
#' @param object,x A data frame from one of those functions.
#' @param type A string, `"error"` or `"time"`.
#' @param ... For `plot()`, arguments of `autoplot()`. Otherwise not used.
#' @return A ggplot object. `plot()` also draws it.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_subjects(nodes = 8, subjects = c(4, 3), rows = 20)
#' methods <- list(
#'   "MS-WDRO" = mswdro,
#'   "Target alone" = function(sources, target) mswdro(NULL, target)
#' )
#' plot(study_reconstruction(methods, sim$sources, sim$target))
#' @export
autoplot.mswdro_reconstruction <- function(object, type = "error", ...) {
  check_dots_empty(...)
  check_choice(type, c("error", "time"))
  table <- by_method(object)
  means <- stats::aggregate(cbind(nmse, seconds) ~ method, table, mean)
  if (type == "time") {
    return(time_plot(means))
  }
  ggplot(table, aes(.data$nmse, .data$method)) +
    geom_point(colour = "grey55", shape = "|", size = 3) +
    geom_point(data = means, colour = mswdro_colours(1), size = 3) +
    geom_text(
      aes(label = sprintf("%.3f", .data$nmse)), means,
      vjust = -1.2, size = 3.2
    ) +
    coord_cartesian(clip = "off") +
    method_rows(
      "NMSE (lower is better)", "Held-out reconstruction",
      "Each fold, and the mean of the folds"
    )
}

# A plain data frame whose methods keep their order.
by_method <- function(table) {
  table <- as.data.frame(table)
  table$method <- factor(table$method, unique(table$method))
  table
}

# The frame of a plot with a row for each method, the first on top.
method_rows <- function(x, title, subtitle) {
  list(
    scale_y_discrete(limits = rev),
    labs(title = title, subtitle = subtitle, x = x, y = NULL),
    theme_mswdro()
  )
}

time_plot <- function(means) {
  # The clock counts milliseconds.
  means$seconds <- pmax(means$seconds, 1e-3)
  means$label <- as.character(means$method)
  ggplot(means, aes(.data$seconds, .data$nmse)) +
    geom_point(colour = mswdro_colours(1), size = 3) +
    repelled_labels(means, 3.2) +
    scale_x_log10() +
    labs(title = "Error against time", x = "Seconds per fit", y = "Mean NMSE") +
    theme_mswdro()
}

#' @rdname autoplot.mswdro_reconstruction
#' @export
autoplot.mswdro_scarcity <- function(object, ...) {
  check_dots_empty(...)
  means <- stats::aggregate(nmse ~ method + size, by_method(object), mean)
  ggplot(means, aes(.data$size, .data$nmse, colour = .data$method)) +
    (if (anyDuplicated(means$method)) geom_line()) +
    geom_point(aes(shape = .data$method), size = 2.5) +
    scale_x_log10(breaks = unique(means$size)) +
    method_scales(means$method) +
    labs(
      title = "Reconstruction as the target grows",
      x = paste("Target", object$unit[1], "learned from"), y = "Mean NMSE"
    ) +
    theme_mswdro()
}

#' @rdname autoplot.mswdro_reconstruction
#' @export
autoplot.mswdro_classification <- function(object, ...) {
  check_dots_empty(...)
  ggplot(by_method(object), aes(.data$auc, .data$method)) +
    geom_vline(xintercept = 0.5, linetype = "dashed") +
    geom_pointrange(
      aes(
        xmin = pmax(.data$auc - .data$se, 0),
        xmax = pmin(.data$auc + .data$se, 1)
      ),
      colour = mswdro_colours(1)
    ) +
    expand_limits(x = 0:1) +
    method_rows(
      "Leave-one-out AUC", "Diagnosis from graph spectra",
      "With one bootstrap standard error; the dashed line is chance"
    )
}

#' @rdname autoplot.mswdro_reconstruction
#' @export
autoplot.mswdro_significance <- function(object, ...) {
  check_dots_empty(...)
  table <- by_method(object)
  sides <- paste(table$reference[1], c("has less error", "has no less error"))
  table$side <- sides[2 - (table$difference > 0)]
  ggplot(table, aes(-log10(.data$p_value), .data$method, fill = .data$side)) +
    geom_col(width = 0.6, orientation = "y") +
    geom_vline(xintercept = -log10(0.05), linetype = "dashed") +
    key_scales(sides, fill = mswdro_colours(2)) +
    method_rows(
      quote(-log[10] ~ p), paste("Each method against", table$reference[1]),
      "Paired Wilcoxon tests; the dashed line is p = 0.05"
    ) +
    theme(legend.position = "bottom")
}

#' @rdname autoplot.mswdro_reconstruction
#' @export
plot.mswdro_study <- function(x, ...) show_plot(autoplot(x, ...))
