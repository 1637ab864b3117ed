# Data with something between the graph and the rows, and the truth behind them.

# A chain of five nodes, as a precision matrix.
chain_precision <- function(partial = 0.35) {
  precision <- diag(5)
  precision[abs(row(precision) - col(precision)) == 1] <- -partial
  `dimnames<-`(precision, list(letters[1:5], letters[1:5]))
}

chain_rows <- function(rows, partial = 0.35) {
  covariance <- stats::cov2cor(solve(chain_precision(partial)))
  matrix(stats::rnorm(5 * rows), rows) %*% chol(covariance)
}

# [i, j] is the effect of node i on node j.
true_lags <- function() {
  effects <- 0.4 * diag(5)
  effects[cbind(c(1, 4), c(3, 2))] <- c(0.45, -0.4)
  effects
}

# The columns have units and means of their own.
var_rows <- function(rows, second = 0 * diag(5)) {
  x <- chain_rows(rows + 50)
  for (t in 3:nrow(x)) {
    x[t, ] <- x[t, ] + x[t - 1, ] %*% true_lags() + x[t - 2, ] %*% second
  }
  t(t(x[-(1:50), ]) * c(1, 2, 3, 0.5, 1) + 10 * 1:5)
}

true_loadings <- c(1.4, 1.2, -1.3, 1.5, 1.1, 1.2, -1.4, 1.3, 1.5, 1.2)

factor_rows <- function(rows) {
  x <- cbind(chain_rows(rows, 0.2), chain_rows(rows, 0))
  colnames(x) <- letters[1:10]
  x + outer(stats::rnorm(rows), true_loadings)
}

item_cuts <- list(0.5, c(-0.5, 0.5), 0, c(-1, 0, 1), -0.3)

item_rows <- function(rows, latent = chain_rows(rows, 0.45)) {
  for (j in 1:5) latent[, j] <- findInterval(latent[, j], item_cuts[[j]])
  latent
}
