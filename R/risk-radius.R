#' The radius of the ambiguity ball
#'
#' A radius at which the ball about a fit's fused covariance holds the fusion
#' of the sites' populations, with probability `level`. Adding a domain `gap`
#' makes it hold the target's population too, even if the fit had no target.
#'
#' @section The ball:
#' It holds the laws within 2-Wasserstein distance `radius` of the zero-mean
#' Gaussian with the fused covariance: the barycenter of the sites at the fit's
#' weights, target included; their mean for the other fusions; or the `sigma` of
#' [wdro_laplacian()]. What all nodes share in a row
#' is left out, since a Laplacian cannot see it. With `center = FALSE`, second
#' moments about zero take the place of covariances; the risk depends on nothing
#' else. For a method without site weights, the centre is the barycenter at
#' equal weights.
#'
#' `radius` is in the units of the data, after any standardizing. The penalty
#' `epsilon` of [mswdro()] is in their square: it is \eqn{2 R} times `radius`,
#' where \eqn{R} is the truncation radius.
#'
#' @section The bootstrap:
#' Each replicate redraws every site and fuses them again. The radius is the
#' `level` quantile of the replicates' distances from their own population,
#' each studentized by the `noise` of [heterogeneity()].
#' * A site of several [subjects][site_subjects] is redrawn by whole subjects.
#' * Other rows are redrawn in blocks that outlast their autocorrelation.
#' * A [site_summary()] is redrawn as `n_effective` Gaussian rows.
#' * So is a site with no more rows than nodes (effective rows, unless it has
#'   subjects), after the fitted model has filled in the directions it missed.
#'
#' The coverage is approximate. It tends to be above `level` with few rows a
#' node, and can fall below it under strong autocorrelation or heavy tails.
#' The site weights, and the scales of a standardized fit, are held fixed: the
#' error of choosing them is not counted. [set.seed()] fixes the result, and
#' [future::plan()] spreads the work.
#'
#' @section The paper's radius:
#' \deqn{(C_0 / \kappa) (H^{1/2} \xi^{1/4} + \xi^{1/2}), \quad
#'   \xi = c_1 \log(2 M / \beta) \sum_m \lambda_m / n_m,}{(C0 / kappa)
#' (H^(1/2) xi^(1/4) + xi^(1/2)), xi = c1 log(2 M / beta) sum lambda_m / n_m,}
#' for \eqn{M} sites with \eqn{n_m} effective rows, [heterogeneity()] \eqn{H}
#' and \eqn{2 \beta} = 1 - `level`. The paper gives no values for the constants.
#' The defaults only give the radius the right units, and guarantee nothing.
#'
#' @section The domain gap:
#' The distance from the target's population to the fusion of the sites'.
#' `gap = "leave_one_out"` supposes that the target is like one more source. It
#' measures each source against the fusion of the others, sampling error
#' included, and takes the `level` quantile. With \eqn{M} sources even the
#' largest distance covers only about \eqn{M / (M + 1)} of new sites.
#'
#' @section The truncation radius:
#' With probability `level`, all \eqn{n} rows of Gaussian sites are shorter than
#' \deqn{R = \max_m |\mu_m| + (tr S_m)^{1/2} +
#'   (2 s_m \log(n / \delta))^{1/2},}
#' where \eqn{s_m} is the largest eigenvalue of \eqn{S_m} and \eqn{\delta} is
#' 1 - `level`. Sample moments stand in for the populations'. For a fit from
#' [wdro_laplacian()], \eqn{n} is one.
#'
#' @param fit A fit, of class [mswdro_fit]. `ambiguity_radius()` needs sites.
#' @param level A number between 0 and 1: the confidence.
#' @param method A string: `"bootstrap"` or `"paper"`.
#' @param gap A number, the domain gap in the units of the data; or the string
#'   `"leave_one_out"` to estimate it from the sources.
#' @param ... Not used. The arguments after it need their full names.
#' @param replicates A whole number of bootstrap replicates, at least
#'   `level / (1 - level)`.
#' @param c0,kappa,c1 Positive numbers: the paper's constants. `c1` is in the
#'   units of the covariance, and `NULL` means the barycenter's trace.
#' @inheritParams bures_barycenter
#' @return `truncation_radius()` gives a number. `ambiguity_radius()` gives a
#'   list of class `mswdro_radius`, which goes wherever a `radius` does:
#' * the numbers `radius`, its two parts `sampling` and `gap`, `epsilon`,
#'   `truncation`, `level`, and `signal`, the root of the centre's trace;
#' * `method`, a string;
#' * for the bootstrap, the numeric vector `distances` and the character vector
#'   `scheme`, which says how each site was redrawn;
#' * for an estimated gap, `gaps`, a numeric vector with each source's distance.
#' @seealso [worst_case_risk()], [risk_bounds()]
#' @family diagnostics and certificates
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 8, sources = 4)
#' fit <- mswdro(sim$sources)
#' radius <- ambiguity_radius(fit, gap = "leave_one_out", replicates = 50)
#' radius
#' worst_case_risk(fit, radius)
#' ambiguity_radius(fit, method = "paper", c0 = 0.5)
#' truncation_radius(fit)
#' @export
ambiguity_radius <- function(fit, level = 0.9, method = "bootstrap", gap = 0,
                             ..., replicates = 200, c0 = 1, kappa = 1,
                             c1 = NULL, threads = NULL) {
  check_dots_empty(...)
  fit <- with_sites(fit, "A radius")
  check_level(level)
  check_choice(method, c("bootstrap", "paper"))
  gaps <- NULL
  if (is.character(gap)) {
    check_choice(gap, "leave_one_out")
    gaps <- leave_one_out_gaps(fit, threads)
    gap <- upper_quantile(gaps, level)
  }
  check_number(gap, min = 0)
  sampler <- distances <- NULL
  if (method == "bootstrap") {
    if (!all(missing(c0), missing(kappa), missing(c1))) {
      abort("{.arg c0}, {.arg kappa} and {.arg c1} need
             {.code method = \"paper\"}.")
    }
    check_number(replicates, ceiling(level / (1 - level) - 1e-9), whole = TRUE)
    sampler <- centre_sampler(fit, threads)
    distances <- replicate_numbers(replicates, sampler$draw, "Resampling sites")
    sampling <- upper_quantile(distances, level)
  } else {
    sampling <- paper_radius(fit, level, c0, kappa, c1)
  }
  truncation <- truncation_radius(fit, level)
  new_result(
    "mswdro_radius",
    radius = sampling + gap, sampling = sampling, gap = gap,
    epsilon = 2 * truncation * (sampling + gap), truncation = truncation,
    level = level, signal = signal_size(ball_centre(fit)), method = method,
    distances = distances, scheme = sampler$scheme, gaps = gaps
  )
}

# The order statistic that one more exchangeable value stays below with
# probability `level`, or else the largest.
upper_quantile <- function(x, level) {
  rank <- ceiling((length(x) + 1) * level - 1e-9)
  unname(sort(x)[min(max(rank, 1), length(x))])
}

paper_radius <- function(fit, level, c0, kappa, c1) {
  check_number(c0, min = 0, open = TRUE)
  check_number(kappa, min = 0, open = TRUE)
  check_number(c1, min = 0, open = TRUE, allow_null = TRUE)
  spread <- barycenter_spread(fit)
  weights <- fit_weights(fit)
  xi <- (c1 %||% signal_size(spread$centre)^2) *
    log(4 * sum(weights > 0) / (1 - level)) *
    sum(weights / effective_rows(fit$sites))
  c0 / kappa * (sqrt(spread$heterogeneity) * xi^0.25 + sqrt(xi))
}

leave_one_out_gaps <- function(fit, threads) {
  covariances <- site_covariances(source_sites(fit))
  if (length(covariances) < 2) {
    abort(c(
      "Leaving one source out needs at least 2, but this fit has
       {length(covariances)}.",
      i = "Give {.arg gap} as a number."
    ))
  }
  weights <- fit_weights(fit)[names(covariances)]
  stats::setNames(vapply(seq_along(covariances), function(m) {
    others <- weights[-m] + all(weights[-m] == 0)
    fused <- fuse_covariances(
      covariances[-m], others / sum(others), fit$fusion %||% "barycenter",
      threads, fit
    )
    model_distance(covariances[[m]], fused$covariance, fit)
  }, 1), names(covariances))
}

#' @rdname ambiguity_radius
#' @export
truncation_radius <- function(fit, level = 0.9) {
  fit <- as_fit(fit)
  check_level(level)
  longest_row(fit, level)
}

#' @export
print.mswdro_radius <- function(x, ...) {
  sources <- length(x$gaps)
  cat_lines(c(
    paste0(
      "<ambiguity radius> ", number(x$radius), " at level ", percent(x$level),
      ", which is ", percent(x$radius / x$signal), " of a typical row's length"
    ),
    "That is how far a population may lie from the fitted covariance, in
     Wasserstein distance. It has two parts.",
    paste0("Sampling error: ", number(x$sampling), if (x$method == "paper") {
      ", by the paper's formula; its coverage rests on the constants"
    } else {
      sprintf(
        ", from %d bootstrap replicates (%s)", length(x$distances),
        toString(unique(sub(" of [0-9]+ ", " of ", x$scheme)))
      )
    }),
    paste0(
      "Gap between the sites and the target: ", number(x$gap),
      if (sources > 0) {
        ", from how far each source lies from the others"
      } else if (x$gap == 0) {
        ", so the radius is for the sites' combined population and may miss the
         target's"
      }
    ),
    if (sources > 0 && sources / (sources + 1) < x$level) {
      sprintf(
        "With %d sources, the gap covers only about %s of new sites",
        sources, percent(sources / (sources + 1))
      )
    },
    sprintf(
      "As a penalty: epsilon = %s, for rows no longer than R = %s",
      number(x$epsilon), number(x$truncation)
    ),
    if (x$radius >= x$signal) {
      "VACUOUS: even data that are always zero lie within this radius"
    }
  ))
  invisible(x)
}
