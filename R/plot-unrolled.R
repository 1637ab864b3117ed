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

# One row per cell of `columns`, beside the first column `x` of `table`.
long_table <- function(table, columns) {
  data.frame(
    x = table[[1]], value = unlist(table[columns], use.names = FALSE),
    series = rep(names(table)[columns], each = nrow(table))
  )
}

series_plot <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(
    .data$x, .data$value,
    colour = factor(.data$series, unique(.data$series))
  )) +
    ggplot2::geom_line() +
    ggplot2::geom_point(size = 1) +
    ggplot2::scale_colour_manual(
      NULL,
      values = mswdro_colours(length(unique(data$series)))
    ) +
    theme_mswdro()
}

loss_plot <- function(network) {
  series_plot(stats::na.omit(long_table(network$history, 2:3))) +
    ggplot2::labs(x = "Step", y = paste("Loss,", network$loss))
}

schedule_plot <- function(network) {
  values <- coef(network)
  by_position <- network$weighting == "position"
  panels <- c(
    "epsilon", "rho", "ADMM penalty",
    if (by_position) "Site weights" else "Coefficients of the site weights"
  )
  scalars <- long_table(values, 2:4)
  scalars$panel <- factor(rep(panels[1:3], each = nrow(values)), panels)
  sites <- long_table(values, seq(length(layer_parameters) + 2, ncol(values)))
  sites$panel <- factor(panels[4], panels)
  series_plot(sites) +
    ggplot2::geom_line(data = scalars, colour = "grey20") +
    ggplot2::geom_point(data = scalars, colour = "grey20", size = 1) +
    ggplot2::facet_wrap(ggplot2::vars(.data$panel), scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = unique(round(pretty(values$layer)))) +
    ggplot2::labs(x = "Layer", y = NULL)
}
