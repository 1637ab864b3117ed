# Solves convex problems with the installed package. `--write FILE` saves the
# solutions, and `--compare FILE` fails unless they agree with those saved.
library(mswdro)
options(mswdro.progress = FALSE, warn = 2)
arguments <- commandArgs(trailingOnly = TRUE)

# Two solvers that stop at different points within their tolerance may differ by
# that much times the problem's condition, so it is set close to rounding.
tolerance <- 1e-11
allowed <- 1e-9

solutions <- function(nodes, rows) {
  sim <- simulate_signed(nodes, 3, rows, rows)
  sites <- lapply(sim$sources, stats::cov)
  sigma <- stats::cov(sim$target)
  penalised <- function(solver, ...) {
    precision(solver(sigma, epsilon = 0.05, tolerance = tolerance, ...))
  }
  found <- list(
    distance = bures_distance(sites[[1]], sigma),
    barycenter = bures_barycenter(sites, tolerance = tolerance)$covariance,
    laplacian = penalised(wdro_laplacian, rho = 0.01),
    ridge = penalised(wdro_precision, rho = 0),
    lasso = penalised(wdro_precision, rho = 0.02)
  )
  stats::setNames(found, paste0(names(found), " ", nodes, " x ", rows))
}

set.seed(1)
found <- c(solutions(20, 200), solutions(60, 40), solutions(150, 400))
if (arguments[1] == "--write") {
  saveRDS(found, arguments[2])
} else {
  saved <- readRDS(arguments[2])
  stopifnot(identical(names(found), names(saved)))
  errors <- mapply(function(x, y) max(abs(x - y)) / max(abs(y)), found, saved)
  same_zeros <- mapply(function(x, y) all((x == 0) == (y == 0)), found, saved)
  print(data.frame(error = signif(errors, 1), same_zeros))
  stopifnot(errors <= allowed, same_zeros)
}
