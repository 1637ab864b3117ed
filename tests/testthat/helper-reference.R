# Plain R versions of the maths, which share no code with the package.

matrix_power <- function(x, power) {
  parts <- eigen(x, symmetric = TRUE)
  kept <- parts$values > 1e-13 * parts$values[1]
  vectors <- parts$vectors[, kept, drop = FALSE]
  vectors %*% (parts$values[kept]^power * t(vectors))
}

pair_differences <- function(x) outer(diag(x), diag(x), `+`) - 2 * x

centering <- function(n) diag(n) - 1 / n

reference_kkt <- function(laplacian, sigma, epsilon = 0, rho = 0, mask = TRUE) {
  unit <- mean(diag(laplacian))
  inverse <- solve(laplacian / unit + 1 / ncol(laplacian)) / unit
  slope <- pair_differences(sigma) + 4 * rho +
    epsilon * pair_differences(laplacian) / norm(laplacian, "F")
  gradient <- slope - pair_differences(inverse)
  max(abs(pmin(-laplacian * slope, gradient / slope))[lower.tri(sigma) & mask])
}

# How far `s` is from solving s = sum weights (s^1/2 s_m s^1/2)^1/2.
fixed_point_residual <- function(s, covariances, weights) {
  root <- matrix_power(s, 0.5)
  terms <- Map(function(covariance, weight) {
    weight * matrix_power(root %*% covariance %*% root, 0.5)
  }, covariances, weights / sum(weights))
  relative_error(Reduce(`+`, terms), s)
}

relative_error <- function(x, truth) sqrt(sum((x - truth)^2) / sum(truth^2))

random_covariance <- function(nodes, rows = 3 * nodes) {
  crossprod(matrix(stats::rnorm(rows * nodes), rows)) / rows
}

expect_laplacian <- function(x) {
  expect_identical(x, t(x))
  expect_true(all(x[lower.tri(x)] <= 0))
  expect_lt(max(abs(rowSums(x))), 1e-12 * max(x))
}

# Matches the message however the console wraps it.
expect_input_error <- function(code, pattern) {
  error <- expect_error(code, class = "mswdro_error")
  expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

sachs_sites <- function() {
  found <- new.env()
  utils::data("Sachs", package = "gss", envir = found)
  split(found$Sachs[1:11], found$Sachs$grp)
}

# Enough for threads to start, for the BLAS to be used, and for it to start
# threads of its own if it is let.
threaded_nodes <- 100
