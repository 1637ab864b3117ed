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

# A long diary of five nodes. V1 acts on the next V3, and `age` on every node.
diary_rows <- function(people = c("a", "b", "c"), days = 10, beeps = 6) {
  count <- days * beeps
  do.call(rbind, lapply(people, function(person) {
    x <- path_sites(count)[[1]]
    age <- stats::rnorm(count)
    x$V3 <- x$V3 + 0.7 * c(0, x$V1[-count])
    data.frame(
      person, day = rep(seq_len(days), each = beeps), beep = seq_len(beeps),
      age, x + 0.5 * age
    )
  }))
}

# The validated sites of mswdro(sources, target, ...), before any sampler.
read_as <- function(sources, target = NULL, ...) {
  options <- fit_options(utils::modifyList(
    list(center = TRUE, standardize = FALSE, na.action = na.fail), list(...)
  ))
  validate_sites(given_sites(sources, target, options), options)
}

# For each row as given, the one so many steps before it.
given_earlier <- function(site, lag = 1) {
  given <- given_rows(site)
  before <- rep(NA_integer_, site$n + length(site$omitted))
  replace(before, given, given[site$earlier[, lag]])
}
