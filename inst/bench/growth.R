# What gaps and heavy tails cost as the rows grow, and joint fits as the
# subjects do, on two threads; writes growth.csv.
#   Rscript growth.R [output folder] [--quick]
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("bench", "processes.R", package = "mswdro"))
seed <- 1
set.seed(seed)
nodes <- if (script$quick) 12 else 116
simulators <- list(
  laplacian = mswdro::simulate_sites, signed = mswdro::simulate_signed
)

measure <- function(job, model, sites, run) {
  input <- list(sites = sites, model = model)
  steps <- stats::setNames(list(run), job)
  print(row.names = FALSE, data.frame(
    model,
    nodes = ncol(sites[[1]]), sites = length(sites), rows = nrow(sites[[1]]),
    time_steps(names(libraries)[length(libraries)], steps, input)
  ))
}
draw <- function(model, count, rows) {
  simulators[[model]](nodes, count, rows, density = 6 / nodes)$sources
}
fit <- function(family) {
  force(family)
  function(x) {
    mswdro::mswdro(
      x$sites[-1], x$sites[[1]],
      model = x$model, family = family, na.action = stats::na.pass
    )
  }
}

by_rows <- function(model, rows) {
  sites <- draw(model, 8, rows)
  gapped <- lapply(sites, function(x) {
    replace(x, stats::runif(length(x)) < 0.05, NA)
  })
  tailed <- lapply(sites, function(x) x / sqrt(stats::rchisq(rows, 4) / 4))
  rbind(
    measure("Gaussian", model, sites, fit("gaussian")),
    measure("5% of cells missing", model, gapped, fit("gaussian")),
    measure("Student, t with 4 df", model, tailed, fit("student"))
  )
}

by_subjects <- function(count) {
  sites <- draw("signed", count, 150)
  rbind(
    measure("joint fit", "signed", sites, function(x) {
      mswdro::select_edges(mswdro::mswdro_joint(x$sites, model = x$model))
    }),
    measure("one target's fit and selection", "signed", sites, function(x) {
      dense <- mswdro::mswdro(x$sites[-1], x$sites[[1]], model = x$model)
      mswdro::select_edges(dense)
    })
  )
}

small_sites <- function(count) {
  sites <- mswdro::simulate_signed(20, count, 60, rewire = 0.2)$sources
  measure("joint fit", "signed", sites, function(x) {
    mswdro::mswdro_joint(x$sites, model = x$model)
  })
}

rows <- if (script$quick) 100 else c(1000, 10000)
script$save(do.call(rbind, c(
  Map(by_rows, rep(names(simulators), each = length(rows)), rows),
  lapply(if (script$quick) 3 else c(20, 200), by_subjects),
  lapply(if (script$quick) 3 else c(30, 1000), small_sites)
)), "growth", seed)
