# From the radius of a ball to the penalty `epsilon`.

as_radius <- function(radius) {
  if (inherits(radius, "mswdro_radius")) {
    check_format(radius$format, result_format, "radius")
    radius <- radius$radius
  }
  check_number(radius, min = 0)
  as.numeric(radius)
}

radius_level <- function(radius) {
  if (inherits(radius, "mswdro_radius")) radius$level else 0.9
}

# `data` is a fit, or comes from model_sites().
longest_row <- function(data, level, model = data) {
  moments <- lapply(data$sites, site_moments, data$center, on_contrasts(model))
  if (length(moments) == 0) {
    moments <- list(list(mean = 0, covariance = ball_centre(data)))
  }
  rows <- max(sum(vapply(data$sites, `[[`, 1, "n")), 1)
  max(vapply(moments, function(site) {
    sqrt(sum(site$mean^2)) + signal_size(site$covariance) +
      sqrt(2 * max(top_variance(site$covariance), 0) * log(rows / (1 - level)))
  }, 1))
}

# What mswdro() makes of a `radius`: its `epsilon`, and the fit's `details`.
radius_penalty <- function(data, model, radius) {
  truncation <- longest_row(data, radius_level(radius), model)
  radius <- as_radius(radius)
  list(epsilon = 2 * truncation * radius, details = list(
    radius = radius, truncation = truncation,
    notes = sprintf(
      "epsilon is 2 R times the radius %s, with R = %s",
      number(radius), number(truncation)
    )
  ))
}
