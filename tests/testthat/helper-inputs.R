# Sites whose graph is a path, as a list of data frames.
path_sites <- function(rows = c(north = 120, south = 120, east = 40),
                       nodes = 5) {
  truth <- path_precision(rep(0.4, nodes - 1))
  lapply(rows, function(n) as.data.frame(precision_rows(truth, n)))
}

stack_sites <- function(sites) {
  labels <- rep(names(sites), vapply(sites, nrow, 1L))
  data.frame(site = labels, do.call(rbind, unname(sites)))
}

# Answers from 1 to 5.
as_answers <- function(x) {
  x[] <- lapply(x, function(v) pmin(pmax(round(v + 3), 1), 5))
  x
}

plain_fit <- function(...) {
  mswdro(..., epsilon = 0, rho = 0.05, fusion = "pooled", model = "signed")
}

# Too few sweeps for the chains to agree, for tests of what comes before them.
briefly <- function(estimator, ...) {
  suppressWarnings(
    estimator(..., model = "signed", sweeps = 40),
    classes = "mswdro_chain_warning"
  )
}
