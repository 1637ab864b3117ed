#' The paper's risk bounds, beside the exact value
#'
#' Bounds on the risk \eqn{E[x' L x] - \log\det(L + J)} of a target within
#' `radius` of the centre. [worst_case_risk()] is exact; the others are looser,
#' and some rest on constants that the paper leaves open. At a large radius even
#' the exact value is vacuous: see below. For a signed fit, read its precision
#' matrix for \eqn{L} and for \eqn{L + J}.
#'
#' Write \eqn{R} for the [truncation_radius()], \eqn{\epsilon} for \eqn{2 R}
#' times `radius`, \eqn{B} for `norm_bound`, \eqn{K} for `lipschitz` and
#' \eqn{\delta} for 1 - `level`. Of the \eqn{M} sites with weight, the smallest
#' has \eqn{n} effective rows. \eqn{D} is \eqn{2 R^2}, with \eqn{R} taken at
#' \eqn{\delta / 2}.
#' \describe{
#'   \item{Frobenius}{The risk at the centre plus \eqn{\epsilon |L|_F}.}
#'   \item{Rademacher complexity}{\eqn{C = B \sum_m \lambda_m E |\sum_i \sigma_i
#'     x_i x_i'|_F / n_m} over random signs, by Monte Carlo. It is widened by
#'     the root of rows per effective row, and Gaussian rows stand in for a
#'     summary's. Its bound is \eqn{B D \sum_m \lambda_m / \sqrt{n_m}}.}
#'   \item{Out of sample}{The Frobenius bound plus
#'     \eqn{\Delta = 2 K C + B K D (2 \log(M / \delta) / n)^{1/2}}.}
#'   \item{Excess}{Over the risk of the best Laplacian of norm at most \eqn{B}
#'     in the mask: \eqn{2 \Delta + 2 \epsilon B}, plus the amount by which the
#'     fit misses the least Frobenius bound at this radius.}
#'   \item{Sample complexity}{The effective rows that every site needs for an
#'     excess risk of `excess`, if the domain gap vanishes as they grow:
#'     \eqn{(C_1 B (K + 1) D)^2 \log(M / \delta)} over its square.}
#' }
#' A fit from [wdro_laplacian()] has no rows, so it gets only the worst case and
#' the Frobenius bound.
#'
#' @section Vacuous bounds:
#' The `reference` is the worst-case risk of the best complete graph with equal
#' weights, or for a signed fit of independent nodes, which needs no edge to be
#' learned. A bound on the risk is *vacuous*
#' if it is not below that. A bound on the excess is vacuous if it is not below
#' the difference between the reference and the fit's risk at the centre.
#'
#' @section Where the paper is corrected:
#' * It has \eqn{D^2} for \eqn{D}. Its bounds then change with the units of the
#'   data, and that on the Rademacher complexity is false in small units.
#' * Its out-of-sample and excess bounds use the radius itself for
#'   \eqn{\epsilon}, and the latter counts \eqn{\epsilon B} once where its proof
#'   needs it twice.
#' * Its Frobenius bound assumes that no law in the ball has rows longer than
#'   \eqn{R}, which is true of no Wasserstein ball. The bound holds all the same
#'   if \eqn{R \ge (tr S)^{1/2}} + `radius` / 2. Beyond that it can fall below
#'   the exact value, and is then marked as not `valid`. The paper calls it
#'   tight, but it is usually far above the exact value.
#'
#' @inheritParams worst_case_risk
#' @inheritParams ambiguity_radius
#' @param level A number between 0 and 1: the confidence. `NULL` means that of
#'   `radius` if it has one, or else 0.9.
#' @param norm_bound A number, at least the Frobenius norm of the fit's
#'   Laplacian. The theory wants it fixed in advance; `NULL` means that norm.
#' @param lipschitz A positive number: the Lipschitz constant of the barycenter
#'   in the sites' covariances. It is 1 for one site and for the linear fusions.
#' @param truncation A positive number for \eqn{R}, or `NULL` to estimate it.
#' @param excess A positive number: the excess risk that the sample complexity
#'   aims at.
#' @param c_sample A positive number: the sample complexity's constant
#'   \eqn{C_1}.
#' @param draws A whole number of Monte Carlo draws.
#' @return A list of class `mswdro_bounds`:
#' * `bounds`, a data frame with `bound`, `value`, and the logicals `vacuous`
#'   and `valid`;
#' * the numbers `nominal` (the risk at the centre), `reference`, `radius`,
#'   `epsilon`, `truncation` and `level`;
#' * `reference_graph`, a string that names the reference;
#' * for a fit with sites, the numbers `rademacher`, `rademacher_bound`,
#'   `sample_complexity`, `excess` and `rows` (\eqn{n});
#' * `curve`, a data frame of the risk against the radius, for
#'   [plot()][autoplot.mswdro_radius].
#' @family diagnostics and certificates
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target)
#' risk_bounds(fit, radius = 0.1, draws = 20)
#' @export
risk_bounds <- function(fit, radius, level = NULL, ..., norm_bound = NULL,
                        lipschitz = 1, truncation = NULL, excess = 1,
                        c_sample = 1, draws = 100) {
  check_dots_empty(...)
  fit <- as_fit(fit)
  level <- level %||% radius_level(radius)
  check_level(level)
  radius <- as_radius(radius)
  density <- model_density(fit)
  size <- norm(density$precision, "F")
  check_number(norm_bound, min = size, allow_null = TRUE)
  check_number(lipschitz, min = 0, open = TRUE)
  check_number(truncation, min = 0, open = TRUE, allow_null = TRUE)
  check_number(excess, min = 0, open = TRUE)
  check_number(c_sample, min = 0, open = TRUE)
  check_number(draws, min = 1, whole = TRUE)
  norm_bound <- norm_bound %||% size

  centre <- ball_centre(fit)
  longest <- truncation %||% longest_row(fit, level)
  epsilon <- 2 * longest * radius
  nominal <- exact_risk(density, centre, 0)
  values <- c(
    "worst case" = exact_risk(density, centre, radius),
    "Frobenius" = nominal + epsilon * size
  )
  sampling <- NULL
  if (!is.null(fit$sites)) {
    diameter <- 2 * (truncation %||% longest_row(fit, (1 + level) / 2))^2
    sampling <- sampling_terms(fit, level, norm_bound, diameter, draws)
    correction <- lipschitz *
      (2 * sampling$rademacher + sqrt(2 / sampling$rows) * sampling$deviation)
    values[["out of sample"]] <- values[["Frobenius"]] + correction
    values[["excess"]] <- 2 * correction + 2 * epsilon * norm_bound +
      max(values[["Frobenius"]] - least_objective(fit, centre, epsilon), 0)
    sampling$sample_complexity <- ceiling(
      (c_sample * (lipschitz + 1) * sampling$deviation / excess)^2
    )
    sampling$excess <- excess
    sampling$deviation <- NULL
  }

  reference <- uniform_risk(fit, centre, radius)
  radii <- seq(0, max(1.5 * radius, signal_size(centre) / 20), length.out = 50)
  rlang::exec(
    new_result, "mswdro_bounds",
    bounds = judge_bounds(values, nominal, reference), nominal = nominal,
    reference = reference, radius = radius, epsilon = epsilon,
    truncation = longest, level = level, !!!sampling,
    reference_graph = if (on_contrasts(fit)) uniform_graph else empty_graph,
    curve = data.frame(
      radius = radii, worst_case = exact_risk(density, centre, radii),
      frobenius = nominal + 2 * longest * radii * size,
      reference = uniform_risk(fit, centre, radii)
    )
  )
}

uniform_graph <- "a complete graph with equal weights"
empty_graph <- "a graph without edges"

# The later bounds build on the Frobenius bound, and fall with it.
judge_bounds <- function(values, nominal, reference) {
  exact <- values[["worst case"]]
  limits <- ifelse(names(values) == "excess", reference - nominal, reference)
  data.frame(
    bound = names(values), value = unname(values),
    vacuous = unname(values >= limits),
    valid = names(values) == "worst case" | values[["Frobenius"]] >= exact
  )
}

least_objective <- function(fit, centre, epsilon) {
  tryCatch(
    model_solve(
      fit, centre, epsilon, 0, fit$mask, NULL, solver_settings(), "The centre"
    )$convergence$objective + log_scale(fit),
    mswdro_unbounded_error = function(error) -Inf
  )
}

# `deviation` is B D (log(M / delta))^(1/2).
sampling_terms <- function(fit, level, norm_bound, diameter, draws) {
  weights <- fit_weights(fit)
  sites <- fit$sites[weights > 0]
  weights <- weights[weights > 0]
  rows <- effective_rows(sites)
  samplers <- lapply(sites, sign_sampler, fit$center, on_contrasts(fit))
  norms <- replicate_numbers(draws, function() {
    sum(weights / sqrt(rows) * vapply(samplers, function(draw) draw(), 1))
  }, "Drawing random signs")
  list(
    rademacher = norm_bound * mean(norms),
    rademacher_bound = norm_bound * diameter * sum(weights / sqrt(rows)),
    rows = min(rows),
    deviation = norm_bound * diameter * sqrt(log(length(sites) / (1 - level)))
  )
}

# A function that draws |sum_i sign_i x_i x_i'|_F / sqrt(n). Its law settles as
# n grows, so a summary of very many rows needs only so many stand-ins.
sign_sampler <- function(site, center, contrasts) {
  if (is.null(site$rows)) {
    moments <- site_moments(site, center, contrasts)
    factor <- cpp_psd_factor(moments$covariance, contrasts)
    count <- min(site$n, 2000)
    white <- matrix(stats::rnorm(ncol(factor) * count), ncol = count)
    rows <- t(factor %*% white + moments$mean)
  } else {
    rows <- working_rows(site, center)
    rows <- rows - contrasts * rowMeans(rows)
  }
  origin <- numeric(ncol(rows))
  total <- cpp_scatter(rows, origin)
  function() {
    positive <- rows[stats::runif(nrow(rows)) < 0.5, , drop = FALSE]
    norm(2 * cpp_scatter(positive, origin) - total, "F") / sqrt(nrow(rows))
  }
}

#' @export
print.mswdro_bounds <- function(x, ...) {
  cat_lines(c(
    sprintf(
      "<risk bounds> radius %s, so epsilon = %s; level %s",
      number(x$radius), number(x$epsilon), percent(x$level)
    ),
    "Risk is the expected loss of a row, so lower is better. The bounds are for
     any population within the radius of the fitted covariance; \"excess\" is
     over the risk of the best graph.",
    paste("Risk at the fitted covariance itself:", number(x$nominal)),
    if (is.infinite(x$nominal)) "The graph is disconnected: it has no density."
  ))
  table <- x$bounds[c("bound", "value")]
  table$value <- number(table$value)
  table$verdict <- ifelse(x$bounds$vacuous, "VACUOUS", "informative")
  table$verdict[!x$bounds$valid] <- "NOT VALID"
  print_table(table)
  cat_lines(c(
    if (any(table$verdict == "VACUOUS")) {
      sprintf(
        "A vacuous bound promises no more than %s does, whose worst-case risk is
         %s.", x$reference_graph %||% uniform_graph, number(x$reference)
      )
    },
    if (x$bounds$vacuous[1] && is.finite(x$nominal)) {
      "Even the exact worst case is vacuous: at this radius, nothing shows that
       the fitted edges help."
    },
    if (!all(x$bounds$valid)) {
      "The Frobenius bound is below the exact value: it assumes a limit on the
       length of a row, which populations this far away exceed."
    },
    if (is.null(x$rademacher)) {
      "The other bounds need rows, and this fit has none."
    } else {
      c(
        sprintf(
          "Room to fit noise (Rademacher complexity): %s, and in theory at most
           %s",
          number(x$rademacher), number(x$rademacher_bound)
        ),
        sprintf(
          "For an excess risk of %s, the theory asks for %s rows a site; the
           smallest has %.0f.",
          number(x$excess), number(x$sample_complexity), x$rows
        )
      )
    }
  ))
  invisible(x)
}
