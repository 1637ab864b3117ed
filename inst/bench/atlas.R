# The time and peak memory of whole jobs on two threads, beside what a user
# would run instead; writes atlas.csv. Peers that are not installed are left
# out.
#   Rscript atlas.R [output folder] [--quick]
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("bench", "processes.R", package = "mswdro"))
seed <- 1
fastest <- names(libraries)[length(libraries)]

target_steps <- function(model) {
  force(model)
  list(
    fit = function(sim) mswdro::mswdro(sim$sources, sim$target, model = model),
    selection = function(fit) mswdro::select_edges(fit)
  )
}
joint_steps <- function(model) {
  force(model)
  list("joint fit" = function(sim) {
    sites <- c(sim$sources, target = list(sim$target))
    mswdro::mswdro_joint(sites, model = model)
  })
}

pool <- function(sim) {
  do.call(rbind, lapply(c(sim$sources, list(sim$target)), scale))
}
peers <- list(
  # Ten penalties down to a tenth of the largest, as in huge, with warm starts.
  glassoFast = list("five-fold path" = function(rows) {
    whole <- stats::cor(rows)
    penalties <- max(abs(whole[lower.tri(whole)])) * 0.1^(0:9 / 9)
    fold <- rep_len(1:5, nrow(rows))
    losses <- sapply(1:5, function(k) {
      train <- stats::cov(rows[fold != k, ])
      test <- stats::cov(rows[fold == k, ])
      fit <- glassoFast::glassoFast(train, penalties[1])
      sapply(penalties, function(rho) {
        fit <<- glassoFast::glassoFast(
          train, rho,
          start = "warm", w.init = fit$w, wi.init = fit$wi
        )
        sum(test * fit$wi) - determinant(fit$wi)$modulus
      })
    })
    glassoFast::glassoFast(whole, penalties[which.min(rowSums(losses))])
  }),
  huge = list("path and EBIC" = function(rows) {
    path <- huge::huge(rows, method = "glasso", verbose = FALSE)
    huge::huge.select(path, "ebic", verbose = FALSE)
  })
)
peers <- installed(peers)

eigen_seconds <- function(nodes) {
  calls <- ceiling(1000 / nodes)^2
  decompose <- function(x) {
    for (i in seq_len(calls)) eigen(x, symmetric = TRUE)
    x
  }
  environment(decompose) <- list2env(list(calls = calls), parent = globalenv())
  steps <- stats::setNames(rep(list(decompose), 7), 1:7)
  x <- crossprod(matrix(stats::rnorm(2 * nodes^2), ncol = nodes))
  stats::median(time_steps(fastest, steps, x, 1)$seconds) / calls
}

at_size <- function(nodes) {
  set.seed(seed + nodes)
  shape <- list(nodes, 7, 300, 60, density = max(0.02, 6 / nodes))
  sims <- list(
    laplacian = do.call(mswdro::simulate_sites, shape),
    signed = do.call(mswdro::simulate_signed, shape)
  )
  unit <- eigen_seconds(nodes)
  measure <- function(method, blas, steps, input) {
    table <- data.frame(nodes, method, blas, time_steps(blas, steps, input))
    table$eigens <- table$seconds / unit
    print(table, row.names = FALSE)
  }
  rows <- list()
  for (model in names(sims)) {
    sim <- sims[[model]][c("sources", "target")]
    rows <- c(
      rows, lapply(if (nodes < 1000) names(libraries) else fastest, measure,
                   method = model, steps = target_steps(model), input = sim),
      list(measure(model, fastest, joint_steps(model), sim))
    )
  }
  pooled <- list(pool(sims$signed))
  do.call(rbind, c(rows, Map(measure, names(peers), fastest, peers, pooled)))
}

sizes <- if (script$quick) 20 else c(116, 400, 1000)
script$save(do.call(rbind, lapply(sizes, at_size)), "atlas", seed)
