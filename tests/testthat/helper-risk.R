# Fits to known moments, in which nothing is left to chance or to the search.

fit_moments <- function(covariances, weights = rep(1, length(covariances)),
                        means = list(NULL), n = 100, ...) {
  sites <- Map(function(covariance, mean) {
    site_summary(covariance = covariance, n = n, mean = mean)
  }, covariances, means)
  fit_untuned(sites, weights = weights, clusters = 1, ...)
}

fit_untuned <- function(sites, ..., model = "laplacian") {
  mswdro(sites, epsilon = 0.01, rho = 0, ..., model = model)
}

in_contrasts <- function(x) centering(ncol(x)) %*% x %*% centering(ncol(x))

contrast_basis <- function(nodes) {
  qr.Q(qr(cbind(1, matrix(stats::rnorm(nodes * (nodes - 1)), nodes))))[, -1]
}

reference_bures <- function(a, b) {
  root <- matrix_power(a, 0.5)
  sqrt(sum(diag(a + b - 2 * matrix_power(root %*% b %*% root, 0.5))))
}

printed <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}

# Only a graph and its sites. The first `isolated` nodes are cut off.
bare_fit <- function(fit, isolated = 0) {
  weights <- adjacency(fit)
  weights[seq_len(isolated), ] <- weights[, seq_len(isolated)] <- 0
  new_fit(laplacian_of(weights), "Bare", fit)
}
