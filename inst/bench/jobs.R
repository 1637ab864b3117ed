# The timed jobs, for one BLAS and thread count; run.R calls this. Graphs are
# Erdos-Renyi with mean degree 7, and every site has 5 N rows unless stated.
library(mswdro)
arguments <- commandArgs(trailingOnly = TRUE)
threads <- as.integer(arguments[2])
seed <- as.integer(arguments[3])
quick <- "--quick" %in% arguments
options(mswdro.threads = threads, mswdro.progress = FALSE)
internal <- asNamespace("mswdro")
message("  ", extSoftVersion()[["BLAS"]])

# The median of 3 to 15 runs, as fit into a second; a job of over five seconds
# runs once.
timed <- function(job, nodes, run, residual = function(result) NA) {
  once <- function(calls) {
    start <- Sys.time()
    for (i in seq_len(calls)) result <- run()
    list(result, seconds = as.numeric(Sys.time() - start, "secs") / calls)
  }
  first <- once(1)
  seconds <- first$seconds
  if (seconds < 5 && !quick) {
    if (seconds < 0.2) seconds <- once(1)$seconds
    calls <- ceiling(0.02 / seconds)
    runs <- min(max(1 / (calls * seconds), 3), 15)
    seconds <- median(replicate(runs, once(calls)$seconds))
  }
  data.frame(
    job, nodes,
    ms = signif(1000 * seconds, 3), residual = signif(residual(first[[1]]), 2)
  )
}

differences <- function(x) outer(diag(x), diag(x), `+`) - 2 * x

laplacian_kkt <- function(l, s) {
  cost <- differences(s)
  gradient <- cost - differences(solve(l + 1 / ncol(l)))
  max(abs(pmin(-l * cost, gradient / cost))[lower.tri(l)])
}

# glasso solves another problem; this is the residual of its own conditions,
# relative to the mean variance.
glasso_kkt <- function(precision, s, penalty) {
  gradient <- s - solve(precision)
  excess <- ifelse(
    precision == 0, pmax(abs(gradient) - penalty, 0),
    abs(gradient + penalty * sign(precision))
  )
  max(excess) / mean(diag(s))
}

plain_barycenter <- function(covariances, tolerance) {
  power <- function(parts, p) {
    parts$vectors %*% (pmax(parts$values, 0)^p * t(parts$vectors))
  }
  s <- Reduce(`+`, covariances) / length(covariances)
  repeat {
    parts <- eigen(s, symmetric = TRUE)
    root <- power(parts, 0.5)
    roots <- lapply(covariances, function(x) {
      power(eigen(root %*% x %*% root, symmetric = TRUE), 0.5)
    })
    previous <- s
    s <- tcrossprod(power(parts, -0.5) %*% Reduce(`+`, roots) / length(roots))
    change <- norm(s - previous, "F") / norm(s, "F")
    if (change < tolerance) {
      return(list(covariance = s, residual = change))
    }
  }
}

peer <- function(package, name) {
  if (nzchar(system.file(package = package))) getExportedValue(package, name)
}

solver_jobs <- function(s) {
  nodes <- ncol(s)
  kkt <- function(fit) laplacian_kkt(laplacian(fit), s)
  glasso <- peer("glasso", "glasso")
  gle_admm <- peer("spectralGraphTopology", "learn_laplacian_gle_admm")
  rbind(
    timed("eigen", nodes, function() eigen(s, symmetric = TRUE)),
    timed("solve", nodes, function() wdro_laplacian(s, tolerance = 1e-6), kkt),
    # The ADMM is slow, never uses a second thread, and is asked for less.
    if (threads == 1 && (nodes <= 116 || nodes == 500)) {
      timed("admm", nodes, function() {
        wdro_laplacian(s, solver = "admm", tolerance = 1e-4)
      }, kkt)
    },
    if (!is.null(glasso)) {
      timed("glasso", nodes, function() glasso(s, 0.01), function(fit) {
        glasso_kkt(fit$wi, s, 0.01)
      })
    },
    if (!is.null(gle_admm)) {
      timed(
        "spectralGraphTopology", nodes, function() gle_admm(s, verbose = FALSE),
        function(fit) laplacian_kkt(fit$laplacian, s)
      )
    }
  )
}

barycenter_jobs <- function(covariances) {
  nodes <- ncol(covariances[[1]])
  residual <- function(result) result$residual
  rbind(
    timed("barycenter", nodes, function() {
      bures_barycenter(covariances, tolerance = 1e-8)
    }, residual),
    if (nodes <= 116) {
      timed("plain barycenter", nodes, function() {
        plain_barycenter(covariances, 1e-8)
      }, residual)
    }
  )
}

# `network` is trained, so that its layers really move the barycenter. The
# forward pass is predict(), from the rows to the fit.
network_jobs <- function(sim, network) {
  nodes <- ncol(sim$target)
  instance <- internal$prepare_corpus(list(sim), network)
  pass <- function(gradient) {
    function() {
      internal$cpp_network_loss(
        instance, network$parameters, network$training, gradient,
        internal$core_control()
      )
    }
  }
  rbind(
    timed("forward", nodes, function() {
      predict(network, sim$sources, sim$target)
    }),
    if (nodes <= 116) {
      rbind(
        timed("training forward", nodes, pass(FALSE)),
        timed("gradient", nodes, pass(TRUE))
      )
    }
  )
}

tuning_jobs <- function(sim) {
  nodes <- ncol(sim$target)
  kkt <- function(fit) fit$convergence$kkt
  tuned <- function(...) mswdro(sim$sources, sim$target, ...)
  fit <- tuned()
  rbind(
    timed("tuned fit", nodes, function() tuned(model = "laplacian"), kkt),
    timed("tuned fit, with its check", nodes, tuned, kkt),
    timed("edge selection", nodes, function() select_edges(fit))
  )
}

draw <- function(nodes, sources) {
  rows <- 5 * nodes
  simulate_sites(nodes, sources, rows, rows, density = 7 / (nodes - 1))
}

set.seed(seed)
corpus <- replicate(if (quick) 4 else 40, draw(20, 5), simplify = FALSE)
steps <- if (quick) 2 else 100
network <- train_unrolled(corpus, steps = steps)
table <- timed("training", 20, function() {
  train_unrolled(corpus, steps = steps, resume = network, patience = Inf)
})
for (nodes in if (quick) 20 else c(20, 116, 300, 500)) {
  message("  N = ", nodes)
  set.seed(seed + nodes)
  sim <- draw(nodes, 7)
  five <- replace(sim, "sources", list(sim$sources[1:5]))
  table <- rbind(
    table, solver_jobs(cov(sim$target)),
    barycenter_jobs(lapply(five$sources, cov)),
    if (nodes != 300) network_jobs(five, network),
    if (nodes <= 116) tuning_jobs(sim)
  )
}
saveRDS(table, arguments[1])
