#' Plot a diagnostic or a certificate
#'
#' `autoplot()` returns a ggplot, and `plot()` draws it as well.
#' * [heterogeneity()]: a map of the sites and their barycenter, by
#'   multidimensional scaling of their distances.
#' * [pooling_bias()]: the bias beside its lower bounds.
#' * [ambiguity_radius()]: the radius and its parts, with the bootstrap's
#'   replicates and the sources that were left out.
#' * [risk_bounds()]: the exact worst-case risk against the radius, with the
#'   Frobenius bound and the level at which a bound is vacuous.
#'
#' @param object,x The result of one of those functions.
#' @param ... Not used.
#' @return A ggplot object; invisibly for `plot()`.
#' @family plots
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target)
#' plot(heterogeneity(fit))
#' plot(risk_bounds(fit, radius = 0.3, draws = 5))
#' @export
autoplot.mswdro_radius <- function(object, ...) {
  check_dots_empty(...)
  parts <- c("Sampling error", "Domain gap", "Radius")
  bars <- data.frame(
    part = factor(parts, rev(parts)),
    value = c(object$sampling, object$gap, object$radius)
  )
  draws <- data.frame(
    part = bars$part[rep(1:2, lengths(object[c("distances", "gaps")]))],
    value = as.numeric(c(object$distances, object$gaps))
  )
  # The golden ratio spreads the points evenly, without random numbers.
  offset <- ((seq_len(nrow(draws)) * 0.618034) %% 1 - 0.5) * 0.45
  ggplot(bars, aes(.data$value, .data$part)) +
    geom_col(fill = mswdro_colours(6)[c(6, 6, 1)], width = 0.6) +
    geom_point(
      aes(y = as.integer(.data$part) + offset),
      data = draws, size = 1.2, alpha = 0.6, colour = ink
    ) +
    labs(x = "Bures distance", y = NULL) +
    caption(
      sprintf(
        "Level %s. The signal's size is %s.",
        percent(object$level), number(object$signal)
      ),
      if (nrow(draws) > 0) "Points are replicates, or sources left out."
    ) +
    theme_mswdro()
}

#' @rdname autoplot.mswdro_radius
#' @export
autoplot.mswdro_heterogeneity <- function(object, ...) {
  check_dots_empty(...)
  sites <- object$sites
  count <- nrow(sites)
  map <- flat_map(
    rbind(cbind(object$distances, sites$distance), c(sites$distance, 0))
  )
  xy <- map$xy
  roles <- c("source", "target", "barycenter")
  colours <- c(mswdro_colours(2), ink)
  points <- data.frame(
    label = c(short_names(sites$site), "barycenter"),
    role = factor(c(sites$role, "barycenter"), roles),
    weight = c(sites$weight, max(sites$weight) / 2),
    x = xy[, 1] - xy[count + 1, 1], y = xy[, 2] - xy[count + 1, 2]
  )
  reach <- max(diff(range(xy[, 1])), diff(range(xy[, 2])), object$signal / 1e6)
  frame <- function(x) mean(range(x)) + c(-0.6, 0.6) * reach
  ggplot(points, aes(.data$x, .data$y)) +
    geom_segment(xend = 0, yend = 0, colour = "grey80") +
    geom_point(aes(
      colour = .data$role, shape = .data$role, size = .data$weight
    )) +
    repelled_labels(points, 3.2) +
    key_scales(roles, colour = colours, shape = c(16, 17, 4)) +
    scale_size("Weight", range = c(1.5, 6), limits = c(0, NA)) +
    coord_equal(xlim = frame(points$x), ylim = frame(points$y)) +
    labs(
      x = "Bures distance", y = "Bures distance",
      caption = sprintf(
        "Flattening the distances distorts them by %.0f%%.", 100 * map$stress
      )
    ) +
    theme_mswdro()
}

# Points `xy` in the plane with nearly these distances, and their relative error
# `stress`. Classical scaling alone piles up the sites that differ along its
# later axes, so Guttman's transform then fits the distances themselves.
flat_map <- function(distances) {
  count <- ncol(distances)
  parts <- cpp_spectrum(-center_matrix(distances^2) / 2)
  top <- count - 0:1
  xy <- t(t(parts$vectors[, top]) * sqrt(pmax(parts$values[top], 0)))
  for (step in 1:200) {
    drawn <- as.matrix(stats::dist(xy))
    xy <- laplacian_of(ifelse(drawn > 0, distances / drawn, 0)) %*% xy / count
  }
  error <- sum((as.matrix(stats::dist(xy)) - distances)^2)
  if (error > 0) error <- error / sum(distances^2)
  list(xy = unname(xy), stress = sqrt(error))
}

#' @rdname autoplot.mswdro_radius
#' @export
autoplot.mswdro_pooling <- function(object, ...) {
  check_dots_empty(...)
  bounds <- object$bounds
  kinds <- c("bias", "bound, assumptions met", "bound, assumptions not met")
  names <- c("pooling bias", bounds$bound)
  bars <- data.frame(
    label = factor(names, rev(names)), value = c(object$bias, bounds$value),
    fill = factor(kinds[c(1, 3 - bounds$assumptions_hold)], kinds)
  )
  bars$text <- number(bars$value)
  colours <- mswdro_colours(4)[c(1, 3, 4)]
  bar_chart(bars, colours, "Distance from the barycenter") +
    theme(legend.position = "bottom")
}

#' @rdname autoplot.mswdro_radius
#' @export
autoplot.mswdro_bounds <- function(object, ...) {
  check_dots_empty(...)
  if (is.infinite(object$nominal)) {
    abort("The graph is disconnected, so there is no finite risk to plot.")
  }
  curve <- object$curve
  kinds <- c("exact worst case", "Frobenius bound", "vacuous above this")
  risks <- curve[c("worst_case", "frobenius", "reference")]
  lines <- as_series(curve$radius, stats::setNames(risks, kinds))
  # The Frobenius bound may leave the picture; the rest would be flat otherwise.
  shown <- range(curve$worst_case, curve$reference)
  line_chart(lines, c(mswdro_colours(2), ink), linewidth = 0.8) +
    aes(linetype = .data$series) +
    key_scales(kinds, linetype = c(1, 1, 2)) +
    geom_vline(xintercept = object$radius, colour = "grey60") +
    coord_cartesian(ylim = shown + c(0, 0.3 * diff(shown))) +
    labs(x = "Radius", y = "Risk") +
    caption(paste("The upright line is the radius", number(object$radius))) +
    theme(legend.position = "bottom")
}

#' @rdname autoplot.mswdro_radius
#' @export
plot.mswdro_radius <- function(x, ...) show_plot(autoplot(x, ...))

#' @rdname autoplot.mswdro_radius
#' @export
plot.mswdro_heterogeneity <- function(x, ...) show_plot(autoplot(x, ...))

#' @rdname autoplot.mswdro_radius
#' @export
plot.mswdro_pooling <- function(x, ...) show_plot(autoplot(x, ...))

#' @rdname autoplot.mswdro_radius
#' @export
plot.mswdro_bounds <- function(x, ...) show_plot(autoplot(x, ...))
