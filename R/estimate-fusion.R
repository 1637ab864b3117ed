# From several covariances to one.

# Beyond this many nodes, a fit spends less on what hardly changes it. Each
# fold's loss is then a mean over so many nodes that it is precise.
is_large <- function(nodes) length(nodes) > 200

# With `contrasts`, of the covariances as a Laplacian sees them: without the
# part along the constant vector.
barycenter <- function(covariances, weights, contrasts = TRUE, threads = NULL,
                       tolerance = 1e-8, max_iterations = 5000) {
  used <- weights > 0
  result <- cpp_barycenter(
    covariances[used], weights[used], contrasts, tolerance, max_iterations,
    core_control(threads)
  )
  if (!result$converged) {
    warn(
      "The barycenter did not converge in {result$iterations} iteration{?s}: its
       residual is {signif(result$residual, 2)}, above {tolerance}.",
      class = "mswdro_convergence_warning"
    )
  }
  dimnames(result$covariance) <- dimnames(covariances[[1]])
  result
}

# The covariance that the solver sees, for any of mswdro()'s fusions.
fuse_covariances <- function(covariances, weights, fusion, threads = NULL,
                             model = as_model("laplacian"), tolerance = 1e-8) {
  fused <- if (fusion == "barycenter") {
    barycenter(covariances, weights, on_contrasts(model), threads, tolerance)
  } else {
    mean <- weighted_sum(covariances, weights)
    list(
      covariance = model_view(model, mean), converged = TRUE, iterations = 0L
    )
  }
  fused$covariance <- model_fused(model, fused$covariance)
  fused
}

contrast_distance <- function(a, b) cpp_bures_distance(a, b, contrasts = TRUE)

# The second moment on which the fit's ball is centred.
ball_centre <- function(fit, threads = NULL) {
  if (is.null(fit$sites) && is.null(fit$covariance)) {
    abort("This fit keeps neither sites nor a covariance to centre a ball on.")
  }
  # Other kinds may keep a covariance that is not the fusion of their sites.
  if (is.null(fit$sites) || inherits(fit, "mswdro_fused")) {
    return(model_view(fit, fit$covariance))
  }
  fuse_covariances(
    site_covariances(fit$sites), fit_weights(fit), fit$fusion %||% "barycenter",
    threads, fit
  )$covariance
}
