#' The exact worst-case risk of a fit
#'
#' The supremum of the risk \eqn{E[x' L x] - \log\det(L + J)} over the laws in
#' the fit's ambiguity ball. Any population in the ball has at most this risk,
#' which is \eqn{N} times its [heldout_loss()]. For a signed fit, read its
#' precision matrix for \eqn{L} and for \eqn{L + J}.
#'
#' For a centre with second moment \eqn{S}, the supremum of \eqn{E[x' L x]} is
#' \deqn{\min_{\gamma > \lambda_{max}(L)} \gamma (r^2 - tr S) +
#'   \gamma^2 tr((\gamma I - L)^{-1} S).}
#' It needs no bound on the rows, and no constants. A disconnected graph has no
#' density, and its risk is infinite.
#'
#' @section When it is vacuous:
#' The value is exact, but grows with the square of the radius. Once it reaches
#' the worst-case risk of a graph that needs no data (a complete graph with
#' equal weights, or for a signed fit one without edges), it is no evidence for
#' the fitted edges. That is common with few rows, or a radius that includes the
#' gap between unlike sites. [risk_bounds()] makes this comparison.
#'
#' @inheritSection ambiguity_radius The ball
#' @param fit A fit, of class [mswdro_fit].
#' @param radius A number, zero or more, or the result of [ambiguity_radius()].
#' @return A number.
#' @seealso [risk_bounds()] sets it beside the paper's bounds.
#' @family diagnostics and certificates
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target)
#' worst_case_risk(fit, radius = 0)
#' worst_case_risk(fit, radius = 0.2)
#' @export
worst_case_risk <- function(fit, radius) {
  fit <- as_fit(fit)
  exact_risk(model_density(fit), ball_centre(fit), as_radius(radius))
}

exact_risk <- function(density, centre, radii) {
  cpp_worst_case_energy(density$precision, centre, radii) - density$log_det
}

# The least worst-case risk of a multiple c of the identity, as the model sees
# it, whose energy is at most c (signal + radius)^2.
uniform_risk <- function(fit, centre, radii) {
  dimension <- ncol(centre) - on_contrasts(fit)
  dimension * (1 + log((signal_size(centre) + radii)^2 / dimension)) +
    log_scale(fit)
}
