#' Plot a fit
#'
#' @param object,x A fit, of class [mswdro_fit].
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @return A ggplot object.
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' plot(mswdro(sim$sources, sim$target))
#' @importFrom ggplot2 autoplot
#' @export
autoplot.mswdro_fit <- function(object, ...) {
  graph <- as.igraph(object)
  xy <- with_fixed_seed(igraph::layout_with_fr(graph))
  nodes <- data.frame(name = object$nodes, x = xy[, 1], y = xy[, 2])
  edges <- edge_table(object)
  edges[c("x", "y")] <- xy[match(edges$from, object$nodes), , drop = FALSE]
  edges[c("xend", "yend")] <- xy[match(edges$to, object$nodes), , drop = FALSE]
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(
        xend = .data$xend, yend = .data$yend, linewidth = .data$weight
      ),
      data = edges, colour = "#0072B2", alpha = 0.6
    ) +
    ggplot2::geom_label(ggplot2::aes(label = .data$name)) +
    ggplot2::scale_linewidth(range = c(0.1, 3)) +
    ggplot2::theme_void()
}

#' @rdname autoplot.mswdro_fit
#' @export
plot.mswdro_fit <- function(x, ...) autoplot(x, ...)
