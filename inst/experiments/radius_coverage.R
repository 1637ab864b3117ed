# How often the nominal 90% bootstrap radius covers the population barycenter.
# Usage: Rscript radius_coverage.R [output folder]

library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
seed <- 1
options(mswdro.progress = FALSE, mswdro.threads = 1)

# The first two are the paper's protocol. The others each change one thing, on
# a smaller graph. `memory` is the lag-one autocorrelation of the rows, `df` the
# degrees of freedom of their t distribution, and each of the `subjects` has its
# own gain on every node.
design <- function(case, rows, nodes = 10, sites = 3, memory = 0, df = Inf,
                   subjects = 1, summaries = FALSE, center = TRUE,
                   first_rows = rows) {
  as.list(environment())
}
designs <- list(
  design("independent rows", 50, nodes = 20, sites = 5),
  design("independent rows", 500, nodes = 20, sites = 5),
  design("one site of 5 rows", 200, first_rows = 5),
  design("autocorrelation 0.8", 300, memory = 0.8),
  design("8 unlike subjects", 240, subjects = 8),
  design("t with 6 degrees of freedom", 200, df = 6),
  design("summaries", 50, summaries = TRUE),
  design("not centred", 50, center = FALSE)
)
trials <- 200
replicates <- 99
gain_sd <- 0.2

draw_site <- function(covariance, mean, rows, design) {
  nodes <- design$nodes
  x <- matrix(rnorm(rows * nodes), rows)
  if (design$memory > 0) {
    x[-1, ] <- x[-1, ] * sqrt(1 - design$memory^2)
    x[] <- stats::filter(x, design$memory, "recursive")
  }
  if (is.finite(design$df)) {
    x <- x * sqrt((design$df - 2) / rchisq(rows, design$df))
  }
  x <- x %*% chol(covariance) + rep(mean, each = rows)
  if (design$subjects > 1) {
    subject <- rep(seq_len(design$subjects), each = rows / design$subjects)
    gains <- matrix(rnorm(design$subjects * nodes, 1, gain_sd), ncol = nodes)
    return(site_subjects(x * gains[subject, ], subject))
  }
  if (design$summaries) site_summary(x) else x
}

run_trial <- function(design) {
  nodes <- design$nodes
  contrasts <- diag(nodes) - 1 / nodes
  graphs <- simulate_sites(nodes, design$sites, 2, density = 3.6 / nodes)
  covariances <- lapply(graphs$source_laplacians, function(laplacian) {
    unname(solve(laplacian + 1 / nodes)) - 1 / nodes + diag(0.05^2, nodes)
  })
  means <- lapply(covariances, function(x) rnorm(nodes, sd = !design$center))
  rows <- c(design$first_rows, rep(design$rows, design$sites - 1))
  sites <- Map(draw_site, covariances, means, rows, list(design))
  fit <- mswdro(
    sites,
    model = "laplacian", epsilon = 0.01, rho = 0, center = design$center
  )
  population <- bures_barycenter(Map(function(covariance, mean) {
    if (design$subjects > 1) {
      diag(covariance) <- diag(covariance) * (1 + gain_sd^2)
    }
    contrasts %*% (covariance + tcrossprod(mean)) %*% contrasts
  }, covariances, means))$covariance
  c(
    radius = ambiguity_radius(fit, replicates = replicates)$radius,
    distance = bures_distance(unname(fit$covariance), population)
  )
}

table <- do.call(rbind, lapply(seq_along(designs), function(i) {
  set.seed(seed + i - 1)
  design <- designs[[i]]
  found <- replicate(trials, run_trial(design))
  row <- data.frame(
    design[c("case", "nodes", "sites", "rows")],
    trials = trials, replicates = replicates,
    coverage = mean(found["distance", ] <= found["radius", ]),
    mean_radius = signif(mean(found["radius", ]), 3),
    mean_distance = signif(mean(found["distance", ]), 3)
  )
  print(row, row.names = FALSE)
  row
}))
script$save(table, "radius_coverage", seed)
