#' The robust Laplacian of one covariance
#'
#' Minimises
#' \deqn{tr(S L) - \log\det(L + J) + \rho |L|_1 + \epsilon |L|_F}
#' over the Laplacians \eqn{L} whose edges lie in `mask`, where \eqn{J = 11'/N}.
#'
#' Both penalties shrink the weights and *add* edges. On Laplacians
#' \eqn{|L|_1} is twice the trace, so `rho` does not make the graph sparse.
#' Multiplying `sigma`, `epsilon` and `rho` by one number divides the result by
#' it.
#'
#' @section Solvers:
#' `"newton"`, which `"auto"` picks, is a preconditioned Newton method on a
#' working set of edge weights. `"admm"` is the paper's algorithm, with one
#' correction: its C-update projects on the sign cone first and then shrinks.
#' It is slower, and may not converge if the nodes' scales differ widely.
#'
#' Both stop on the KKT residual \eqn{\max_e |\min(w_e d_e, g_e / d_e)|}, where
#' \eqn{w_e} is an edge's weight, \eqn{g_e} the objective's gradient in it and
#' \eqn{d_e} that gradient without the log-determinant. It is free of units, and
#' zero only at the optimum.
#'
#' @param sigma A positive semi-definite numeric matrix, or a [site_summary()].
#' @param epsilon A number, zero or more, in the units of the covariance: the
#'   robustness penalty.
#' @param rho A number, zero or more, in the same units: the l1 penalty.
#' @param mask The candidate edges: a symmetric logical or 0/1 matrix, or an
#'   igraph graph, matched to the nodes by name. It must connect them. `NULL`
#'   allows every pair.
#' @param solver A string: `"auto"`, `"newton"` or `"admm"`.
#' @param start A warm start: a fit or a Laplacian matrix. `NULL` starts cold.
#' @param tolerance A number: the KKT residual to reach. `NULL` means 1e-7, or
#'   1e-6 for the ADMM.
#' @param max_iterations A whole number. `NULL` means 500, or 20000 for the
#'   ADMM. Reaching it gives a warning.
#' @param admm_penalty A positive number that fixes the ADMM's penalty, or
#'   `NULL` to adapt it to the residuals.
#' @return A fit: a list of class [mswdro_fit].
#' @family building blocks
#' @examples
#' sim <- simulate_sites(nodes = 10, n_target = 200)
#' fit <- wdro_laplacian(cov(sim$target), epsilon = 0.05)
#' fit
#' paper <- wdro_laplacian(cov(sim$target), epsilon = 0.05, solver = "admm")
#' tail(paper$convergence$trace, 3)
#' @export
wdro_laplacian <- function(sigma, epsilon = 0, rho = 0, mask = NULL,
                           solver = "auto", start = NULL, tolerance = NULL,
                           max_iterations = NULL, admm_penalty = NULL) {
  fit_covariance(as_model("laplacian"), sigma, start, list(
    epsilon = epsilon, rho = rho, mask = mask, solver = solver,
    tolerance = tolerance, max_iterations = max_iterations,
    admm_penalty = admm_penalty
  ))
}

fit_covariance <- function(model, sigma, start, arguments) {
  check_memory("A solve", NCOL(sigma), 20, "Use fewer nodes.")
  sigma <- as_covariance(sigma, "`sigma`")
  if (ncol(sigma) < 2) abort("{.arg sigma} must have at least 2 nodes.")
  epsilon <- check_number(arguments$epsilon, min = 0, arg = "epsilon")
  rho <- check_number(arguments$rho, min = 0, arg = "rho")
  nodes <- colnames(sigma) %||% default_nodes(ncol(sigma))
  sigma <- with_nodes(sigma, nodes)
  mask <- as_mask(arguments$mask, nodes, on_contrasts(model))
  arguments["mask"] <- list(mask)
  solution <- model_solve(
    model, sigma, epsilon, rho, mask, as_start(start, nodes, model),
    settings_among(arguments), "`sigma`"
  )
  new_fit(
    solution$precision, "WDRO",
    covariance = sigma, epsilon = epsilon, rho = rho, mask = mask,
    convergence = solution$convergence, kind = "single", model = model,
    arguments = arguments
  )
}

as_start <- function(start, nodes, model) {
  if (is.null(start)) {
    return(NULL)
  }
  start <- model_matrix(model, start, "`start`")
  match_nodes(start, nodes, "`start`", "The data")
  align_square(start, nodes)
}

#' The robust precision matrix of one covariance
#'
#' The signed model's counterpart of [wdro_laplacian()]. It minimises
#' \deqn{tr(S K) - \log\det K + \rho \sum_{i \ne j} |K_{ij}| +
#'   \epsilon |K|_F}
#' over the positive definite \eqn{K} whose edges lie in `mask`. Here `rho` does
#' give exact zeros, and at `epsilon = 0` this is the graphical lasso with an
#' unpenalised diagonal. `sigma` is taken as it is given, and may be singular if
#' a penalty is positive. Where no optimum exists, the error says why. Without a
#' penalty, a singular `sigma` has an optimum only under a mask sparse enough.
#'
#' With \eqn{G = S - K^{-1} + \epsilon K / |K|_F}, the KKT residual is the
#' largest of \eqn{|G_{ij} + \rho\, sign(K_{ij})|} on the edges,
#' \eqn{|G_{ij}| - \rho} on the other candidates and \eqn{|G_{ii}|}, each over
#' \eqn{(S_{ii} S_{jj})^{1/2}}. It is computed from the matrix returned.
#' A singular `sigma` with a penalty below about 1e-4 of its variances is so
#' ill-conditioned that the solver may stop short, with a warning.
#'
#' @inheritParams wdro_laplacian
#' @param mask The candidate edges: a symmetric logical or 0/1 matrix, or an
#'   igraph graph, matched to the nodes by name. `NULL` allows every pair.
#' @param ... Not used. The arguments after it need their full names.
#' @param start A warm start: a fit or a precision matrix. `NULL` starts cold.
#' @param tolerance A number: the KKT residual to reach. `NULL` means 1e-7.
#' @param max_iterations A whole number of rounds of sweeps, and then of
#'   Newton steps. `NULL` means 500. Reaching it gives a warning.
#' @return A fit: a list of class [mswdro_fit].
#' @family building blocks
#' @examples
#' fit <- wdro_precision(cor(mtcars), rho = 0.2)
#' fit
#' round(partial_correlations(fit)[1:4, 1:4], 2)
#' @export
wdro_precision <- function(sigma, epsilon = 0, rho = 0, mask = NULL, ...,
                           start = NULL, tolerance = NULL,
                           max_iterations = NULL) {
  check_dots_empty(...)
  fit_covariance(as_model("signed"), sigma, start, list(
    epsilon = epsilon, rho = rho, mask = mask, tolerance = tolerance,
    max_iterations = max_iterations
  ))
}
