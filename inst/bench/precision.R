# One signed solve beside glasso and glassoFast, on one thread; writes
# precision.csv. Each gets the loosest of its tolerances that brings the KKT
# residual under 1e-6. Peers that are not installed are left out.
#   Rscript precision.R [output folder] [folder of real_data.R] [--quick]
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("bench", "processes.R", package = "mswdro"))
seed <- 1
set.seed(seed)

solvers <- list(
  mswdro = function(s, rho, tolerance) {
    fit <- mswdro::wdro_precision(s, rho = rho, tolerance = tolerance)
    mswdro::precision(fit)
  },
  glasso = function(s, rho, tolerance) {
    glasso::glasso(s, rho, thr = tolerance, penalize.diagonal = FALSE)$wi
  },
  glassoFast = function(s, rho, tolerance) {
    glassoFast::glassoFast(s, rho * (1 - diag(ncol(s))), thr = tolerance)$wi
  }
)
solvers <- installed(solvers)

residual <- function(precision, s, rho) {
  gradient <- s - solve(precision)
  penalty <- rho * (1 - diag(ncol(s)))
  max(ifelse(
    precision == 0, pmax(abs(gradient) - penalty, 0),
    abs(gradient + penalty * sign(precision))
  ))
}

measure <- function(data, s, rho, solver) {
  solve_at <- solvers[[solver]]
  for (tolerance in 10^-(4:10)) {
    kkt <- residual(solve_at(s, rho, tolerance), s, rho)
    if (kkt < 1e-6) break
  }
  calls <- if (ncol(s) < 200) 10 else 1
  step <- function(x) {
    for (i in seq_len(x$calls)) do.call(x$solver, x$arguments)
    x
  }
  environment(step) <- globalenv()
  input <- list(
    calls = calls, solver = solve_at, arguments = list(s, rho, tolerance)
  )
  steps <- stats::setNames(rep(list(step), 5), 1:5)
  do.call(rbind, lapply(names(libraries), function(blas) {
    times <- time_steps(blas, steps, input, 1)
    ms <- 1000 * stats::median(times$seconds) / calls
    data.frame(data, nodes = ncol(s), rho, solver, blas, ms, kkt)
  }))
}

sizes <- if (script$quick) 20 else c(116, 300, 1000)
samples <- c(
  real_sites(script$arguments[2])$"resting fMRI"[1],
  lapply(sizes, function(nodes) {
    sim <- mswdro::simulate_signed(nodes, 1, 2 * nodes, density = 7 / nodes)
    sim$sources[[1]]
  })
)
nodes <- vapply(samples, ncol, 1L)
cases <- expand.grid(
  solver = names(solvers), rho = c(0.05, 0.1, 0.2), sample = seq_along(samples),
  stringsAsFactors = FALSE
)
labels <- ifelse(nodes %in% sizes, "simulated", "resting fMRI")
# glasso() would take minutes on the largest.
cases <- cases[cases$solver != "glasso" | nodes[cases$sample] < 1000, ]
table <- do.call(rbind, Map(
  measure, labels[cases$sample], lapply(samples, stats::cor)[cases$sample],
  cases$rho, cases$solver
))
print(script$save(table, "precision", seed), row.names = FALSE)
