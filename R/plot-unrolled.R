#' Plot an unrolled network
#'
#' @param object,x A network, of class [mswdro_network].
#' @param type A string: `"schedule"` for `epsilon`, `rho`, the ADMM penalty and
#'   the site weights by layer, or `"loss"` for the training and validation
#'   loss by step.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @return A ggplot object, which `plot()` also draws.
#' @family plots
#' @examples
#' corpus <- replicate(12, simulate_sites(8, 2), simplify = FALSE)
#' network <- train_unrolled(corpus, layers = 4, steps = 20)
#' plot(network)
#' plot(network, type = "loss")
#' @export
autoplot.mswdro_network <- function(object, type = "schedule", ...) {
  check_dots_empty(...)
  check_network(object)
  check_choice(type, c("schedule", "loss"))
  if (type == "loss") loss_plot(object) else schedule_plot(object)
}

#' @rdname autoplot.mswdro_network
#' @export
plot.mswdro_network <- function(x, ...) show_plot(autoplot(x, ...))

loss_plot <- function(network) {
  history <- network$history
  line_chart(stats::na.omit(as_series(history[[1]], history[2:3]))) +
    geom_point(size = 1) +
    labs(x = "Step", y = paste("Loss,", network$loss))
}

schedule_plot <- function(network) {
  values <- coef(network)
  by_position <- network$weighting == "position"
  panels <- c(
    "epsilon", "rho", "ADMM penalty",
    if (by_position) "Site weights" else "Coefficients of the site weights"
  )
  scalars <- as_series(values$layer, values[2:4])
  scalars$panel <- factor(rep(panels[1:3], each = nrow(values)), panels)
  sites <- as_series(values$layer, values[-(0:length(layer_parameters) + 1)])
  sites$panel <- factor(panels[4], panels)
  line_chart(sites) +
    geom_point(size = 1) +
    geom_line(data = scalars, colour = "grey20") +
    geom_point(data = scalars, colour = "grey20", size = 1) +
    facet_wrap(ggplot2::vars(.data$panel), scales = "free_y") +
    scale_x_continuous(breaks = unique(round(pretty(values$layer)))) +
    labs(x = "Layer", y = NULL)
}
