# The convex problem over Laplacians.

# Returns `laplacian` and `convergence`, for checked arguments.
solve_laplacian <- function(sigma, epsilon = 0, rho = 0, mask = NULL,
                            start = NULL, settings = solver_settings(),
                            place = "The fused covariance") {
  unit <- mean(diag(sigma)) + epsilon + rho
  if (unit == 0) abort_unbounded(column_labels(sigma)[1:2], place)
  settings$admm_penalty <- settings$admm_penalty / unit^2
  result <- cpp_solve(
    sigma / unit, epsilon / unit, rho / unit, mask,
    if (!is.null(start)) start * unit, settings, core_control(1)
  )
  if (!is.null(result$unbounded)) {
    abort_unbounded(column_labels(sigma)[result$unbounded], place)
  }
  offset <- (ncol(sigma) - 1) * log(unit)
  convergence <- c(result$status, solver = settings$solver)
  convergence$objective <- convergence$objective + offset
  if (!is.null(result$admm)) {
    convergence$trace <- data.frame(
      iteration = seq_len(convergence$iterations),
      primal_residual = result$admm$primal_residual / unit,
      dual_residual = result$admm$dual_residual * unit,
      objective = result$admm$objective + offset,
      admm_penalty = result$admm$admm_penalty * unit^2
    )
  }
  warn_unconverged(convergence, settings)
  list(
    laplacian = with_nodes(result$laplacian / unit, colnames(sigma)),
    convergence = convergence
  )
}

abort_unbounded <- function(pair, place) {
  abort(c(
    "{place} has duplicated columns, {.val {pair}}: their difference never
     varies, so the weight of their edge is unbounded.",
    i = "Drop one of them, mask their edge, or set {.arg epsilon} above zero."
  ), class = "mswdro_unbounded_error")
}

# With columns that are equal at every site, the held-out loss has no minimum.
check_duplicates <- function(sites, mask) {
  same <- mask %||% !diag(ncol(sites[[1]]$covariance))
  for (site in sites) {
    spread <- difference_variances(site$covariance)
    same <- same & spread <= 2e-14 * diag(site$covariance)
    if (!any(same)) {
      return(invisible())
    }
  }
  abort_unbounded(
    colnames(site$covariance)[sort(which(same, arr.ind = TRUE)[1, ])],
    paste0(site_place(site$name), if (length(sites) > 1) ", like all others,")
  )
}
