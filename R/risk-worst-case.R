#' The exact worst-case risk of a fit
#'
#' The supremum of the risk \eqn{E[x' L x] - \log\det(L + J)} over the laws in
#' the fit's ambiguity ball. Any population in the ball has at most this risk,
#' which is \eqn{N} times its [heldout_loss()].
#'
#' For a centre with second moment \eqn{S}, the supremum of \eqn{E[x' L x]} is
#' \deqn{\min_{\gamma > \lambda_{max}(L)} \gamma (r^2 - tr S) +
#'   \gamma^2 tr((\gamma I - L)^{-1} S).}
#' It needs no bound on the rows, and no constants. A disconnected graph has no
#' density, and its risk is infinite.
#'
#' @inheritSection ambiguity_radius The ball
#' @param fit A fit, of class [mswdro_fit].
#' @param radius A number, zero or more, or the result of [ambiguity_radius()].
#' @return A number.
#' @seealso [risk_bounds()] sets it beside the paper's bounds.
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target)
#' worst_case_risk(fit, radius = 0)
#' worst_case_risk(fit, radius = 0.2)
#' @export
worst_case_risk <- function(fit, radius) {
  check_fit(fit)
  exact_risk(fit$laplacian, ball_centre(fit), as_radius(radius))
}

exact_risk <- function(laplacian, centre, radii) {
  cpp_worst_case_energy(laplacian, centre, radii) - cpp_log_det(laplacian)
}

# The least worst-case risk of a complete graph with equal weights, c (I - J),
# whose energy is at most c (signal + radius)^2.
uniform_risk <- function(centre, radii) {
  dimension <- ncol(centre) - 1
  dimension * (1 + log((signal_size(centre) + radii)^2 / dimension))
}
