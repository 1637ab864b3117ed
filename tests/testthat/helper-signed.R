# Plain R references for the signed model, and ways to damage rows.

signed_kkt <- function(fit, sigma, epsilon = 0, rho = 0, mask = TRUE) {
  k <- precision(fit)
  units <- tcrossprod(sqrt(diag(k)))
  g <- sigma - solve(k / units) / units + epsilon * k / norm(k, "F")
  gaps <- ifelse(k != 0, abs(g + rho * sign(k)), pmax(abs(g) - rho, 0)) * mask
  diag(gaps) <- abs(diag(g))
  max(gaps / tcrossprod(sqrt(diag(sigma))))
}

fit_signed <- function(...) mswdro(..., model = "signed")

with_gaps <- function(x, share = 0.2) {
  replace(x, stats::runif(length(x)) < share, NA)
}

with_column <- function(x, j, values) {
  x[, j] <- values
  x
}

# Matches the message however the console wraps it.
expect_said <- function(code, class, pattern) {
  said <- expect_warning(code, class = paste0("mswdro_", class, "_warning"))
  expect_match(gsub("\\s+", " ", conditionMessage(said)), pattern)
}

# A precision matrix whose `pairs`, a row each, have the partial correlations
# `values`.
precision_with <- function(nodes, pairs, values) {
  partials <- matrix(0, nodes, nodes)
  partials[pairs] <- values
  k <- diag(nodes) - partials - t(partials)
  `dimnames<-`(k, rep(list(paste0("V", seq_len(nodes))), 2))
}

# A path, whose edges have the partial correlations `values` in turn.
path_precision <- function(values) {
  steps <- seq_along(values)
  precision_with(length(values) + 1, cbind(steps, steps + 1), values)
}

precision_rows <- function(precision, rows) {
  white <- matrix(stats::rnorm(rows * ncol(precision)), rows)
  white %*% chol(solve(precision))
}

gaussian_sites <- function(precision, count, rows, prefix = "site") {
  sites <- replicate(count, precision_rows(precision, rows), simplify = FALSE)
  stats::setNames(sites, paste0(prefix, seq_len(count)))
}

# Nothing is tuned, for tests of what follows a fit.
quick_fit <- function(sources, target = NULL, ..., model = "laplacian") {
  count <- length(sources) + !is.null(target)
  mswdro(
    sources, target,
    epsilon = 0.01, rho = 0, weights = rep(1, count), model = model, ...
  )
}

signed_score <- function(fit, truth) graph_accuracy(fit, truth)[["f_score"]]
