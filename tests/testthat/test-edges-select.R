f_score <- function(fit, sim) graph_accuracy(fit, sim$laplacian)[["f_score"]]

test_that("the sampler agrees with numerical integration on a triangle", {
  spread <- c(1, 1.3, 2.1)
  grid <- seq(0.025, 5, by = 0.05)
  values <- c(0, grid)
  prior <- c(1, 0.5 * 0.05 * dgamma(grid, 3, 3 / 0.8))
  cell <- as.matrix(expand.grid(rep(list(seq_along(values)), 3)))
  w <- matrix(values[cell], ncol = 3)
  # By the matrix-tree theorem, the determinant is a sum over spanning trees.
  trees <- w[, 1] * w[, 2] + w[, 1] * w[, 3] + w[, 2] * w[, 3]
  mass <- trees^6 * exp(-6 * c(w %*% spread)) *
    prior[cell[, 1]] * prior[cell[, 2]] * prior[cell[, 3]]
  mass <- mass / sum(mass)

  chain <- cpp_edge_chain(
    list(spread = spread, freedom = 12),
    nodes = 3, odds = 0.5, shape = 3, mean = 0.8, sweeps = 1e5
  )
  expect_lt(max(abs(chain$probability - colSums(mass * (w > 0)))), 0.01)
  expect_lt(max(abs(chain$weight - colSums(mass * w))), 0.01)
})

test_that("plenty of rows give the true graph, weights and covariance", {
  set.seed(1)
  sim <- simulate_sites(nodes = 25, sources = 0, n_target = 2e4, noise = 0)
  fit <- select_edges(quick_fit(NULL, sim$target), sweeps = 200)
  expect_equal(f_score(fit, sim), 1)
  expect_lt(relative_error(laplacian(fit), sim$laplacian), 0.03)
  truth <- matrix_power(sim$laplacian, -1)
  expect_lt(relative_error(fit$details$selection$covariance, truth), 0.03)
})

test_that("the result is an ordinary fit that is optimal on its edges", {
  set.seed(2)
  sim <- simulate_sites(nodes = 12, density = 0.3, n_target = 60)
  colnames(sim$target) <- sprintf("%02d", 1:12)
  dense <- mswdro(lapply(sim$sources, unname), sim$target)
  fit <- select_edges(dense)
  expect_laplacian(laplacian(fit))
  expect_identical(adjacency(fit) > 0, fit$probability > 0.5)
  expect_identical(fit$probability, t(fit$probability))
  expect_true(all(fit$probability >= 0 & fit$probability <= 1))
  expect_true(all(edge_table(fit)$from %in% colnames(sim$target)))
  expect_named(edge_table(fit), c("from", "to", "weight", "probability"))
  expect_identical(fit$covariance, dense$covariance)
  kkt <- reference_kkt(
    laplacian(fit), fit$details$selection$covariance,
    mask = adjacency(fit) > 0
  )
  expect_lt(kkt, 1e-6)
  expect_match(described(fit), "above probability 0.5")
})

test_that("selection beats the dense fit, and its probabilities are honest", {
  set.seed(3)
  runs <- replicate(12, {
    sim <- simulate_sites(n_target = 1020)
    dense <- mswdro(sim$sources, sim$target[1:20, ])
    fit <- select_edges(dense, connect = TRUE, sweeps = 300)
    test <- sim$target[-(1:20), ]
    strict <- probable_edges(fit$probability, 0.1)
    c(
      graph_accuracy(fit, sim$laplacian) - graph_accuracy(dense, sim$laplacian),
      loss = heldout_loss(fit, test) - heldout_loss(dense, test),
      fdr = mean(sim$laplacian[strict] == 0),
      edges = sum(fit$probability) / sum(sim$laplacian < 0)
    )
  })
  means <- rowMeans(runs)
  expect_gt(means[["f_score"]], 0.2)
  expect_lt(means[["relative_error"]], 0)
  expect_lt(means[["loss"]], 0)
  expect_lt(abs(means[["fdr"]] - 0.1), 0.05)
  expect_lt(abs(means[["edges"]] - 1), 0.12)
})

test_that("sources that agree only with each other do no harm", {
  set.seed(4)
  harm <- replicate(6, {
    sim <- simulate_sites(n_target = 100)
    strangers <- simulate_sites(rewire = 0)$sources
    f_score(select_edges(quick_fit(NULL, sim$target), sweeps = 400), sim) -
      f_score(select_edges(quick_fit(strangers, sim$target), sweeps = 400), sim)
  })
  expect_lt(mean(harm), 0.02)
})

test_that("the target finds its relatives among a majority of strangers", {
  set.seed(5)
  sim <- simulate_sites(sources = 2, rewire = 0, n_target = 60)
  strangers <- simulate_sites(sources = 4, rewire = 0)$sources
  fit <- select_edges(quick_fit(unname(c(sim$sources, strangers)), sim$target))
  expect_gt(f_score(fit, sim), 0.9)
  rates <- fit$details$selection$sources
  gap <- rates$hit_rate - rates$false_alarm_rate
  expect_true(all(gap[1:2] > 0.7) && all(gap[3:6] < 0.3))
})

test_that("a dense graph's sources keep their true number of edges", {
  set.seed(6)
  sim <- simulate_sites(nodes = 60, density = 0.3)
  fit <- select_edges(quick_fit(sim$sources), sweeps = 200)
  ratio <- fit$details$selection$sources$edges / sum(sim$laplacian < 0) * 2
  expect_lt(max(abs(ratio - 1)), 0.35)
})

test_that("a false discovery rate keeps the largest set that it allows", {
  probability <- matrix(0, 4, 4)
  probability[lower.tri(probability)] <- c(1, 0.9, 0.6, 0.6, 0.2, 0)
  probability <- probability + t(probability)
  kept <- function(fdr) sum(probable_edges(probability, fdr)) / 2
  expect_equal(sapply(c(0.01, 0.06, 0.2, 0.23, 0.99), kept), c(1, 2, 2, 4, 5))

  set.seed(7)
  sim <- simulate_sites(nodes = 10)
  fit <- select_edges(quick_fit(sim$sources, sim$target), fdr = 0.3)
  expect_equal(
    fit$details$selection$expected_fdr, mean(1 - edge_table(fit)$probability)
  )
  expect_lte(fit$details$selection$expected_fdr, 0.3)
  expect_gt(fit$details$selection$expected_fdr, 0.2)
})

test_that("units, summaries and threads change nothing", {
  set.seed(8)
  sim <- simulate_sites(threaded_nodes, sources = 3, density = 0.08)
  run <- function(sources, target, threads = 1) {
    fit <- suppressWarnings(quick_fit(sources, target, fusion = "linear"))
    withr::with_seed(1, select_edges(fit, sweeps = 30, threads = threads))
  }
  fit <- run(sim$sources, sim$target)
  threaded <- run(sim$sources, sim$target, threads = 2)
  expect_identical(threaded, fit)
  shared <- run(lapply(sim$sources, site_summary), site_summary(sim$target))
  expect_equal(laplacian(shared), laplacian(fit))
  scaled <- run(Map(`*`, sim$sources, c(1e-3, 7, 1e5)), 1e3 * sim$target)
  expect_equal(scaled$probability, fit$probability, tolerance = 1e-5)
  expect_equal(1e6 * laplacian(scaled), laplacian(fit), tolerance = 1e-5)
})

test_that("it works without a target, with one source and from any fit", {
  set.seed(9)
  sim <- simulate_sites(nodes = 12, density = 0.3, rewire = 0, n_source = 500)
  bare <- new_fit(sim$laplacian, "other", collect_sites(sim$sources))
  fits <- list(
    quick_fit(sim$sources), quick_fit(sim$sources[1:2]), bare,
    quick_fit(sim$sources[1]), quick_fit(sim$sources[1], sim$target)
  )
  for (fit in lapply(fits, select_edges, sweeps = 200)) {
    expect_gt(f_score(fit, sim), 0.9)
    expect_identical(adjacency(fit) > 0, fit$probability > 0.5)
  }
})

test_that("a mask's pairs are the only candidates", {
  set.seed(10)
  sim <- simulate_sites(nodes = 10, density = 0.4)
  mask <- abs(row(diag(10)) - col(diag(10))) %in% 1:2
  dim(mask) <- c(10, 10)
  fit <- select_edges(quick_fit(sim$sources, sim$target, mask = mask), 0.9)
  expect_identical(unname(fit$probability > 0), mask)
  expect_true(all(adjacency(fit)[!mask] == 0))

  # Every edge of a tree is a bridge, with the weight 1 / z.
  path <- igraph::make_ring(10, circular = FALSE)
  rows <- simulate_sites(graph = path, n_target = 500)$target
  fit <- select_edges(quick_fit(NULL, rows, mask = path))
  expect_equal(edge_table(fit)$probability, rep(1, 9))
  edges <- adjacency(fit) > 0
  product <- adjacency(fit) * pair_differences(cov(rows))
  expect_lt(max(abs(product[edges] - 1)), 0.03)
})

test_that("isolated nodes and components are reported, and can be joined", {
  set.seed(11)
  rows <- simulate_sites(nodes = 15, n_target = 300)$target
  dense <- quick_fit(NULL, cbind(rows, stray = rnorm(300, sd = 30)))
  expect_warning(fit <- select_edges(dense), "scale of column \"stray\"")
  expect_identical(fit$details$selection$isolated, "stray")
  expect_equal(unname(fit$details$selection$component), rep(1:2, c(15, 1)))
  expect_output(print(fit), "in 2 parts")
  expect_match(described(fit), "2 components.*Isolated nodes \\(1\\): stray")
  suppressWarnings(
    expect_warning(joined <- select_edges(dense, connect = TRUE), "stray"),
    classes = "mswdro_chain_warning"
  )
  expect_equal(sum(adjacency(joined)["stray", ] > 0), 1)
  expect_true(is.finite(heldout_loss(joined, dense$sites$target$rows)))

  empty <- select_edges(quick_fit(NULL, rows[1:3, ]), fdr = 1e-6)
  expect_equal(nrow(edge_table(empty)), 0)
  expect_length(empty$details$selection$isolated, 15)
})

test_that("autocorrelated rows count at their effective number", {
  set.seed(12)
  sim <- simulate_sites(n_target = 1500)
  rows <- apply(sim$target, 2, stats::filter, 0.97, "recursive")
  false_share <- function(site) {
    fit <- select_edges(quick_fit(NULL, site), fdr = 0.1, sweeps = 300)
    1 - graph_accuracy(fit, sim$laplacian)[["precision"]]
  }
  expect_lt(false_share(rows), 0.2)
  overrated <- suppressWarnings(
    false_share(site_summary(rows, n_effective = 1500)),
    classes = "mswdro_chain_warning"
  )
  expect_gt(overrated, 0.35)
})

test_that("a near or exact copy of a column leaves the other edges alone", {
  set.seed(13)
  sim <- simulate_sites(nodes = 12, density = 0.3, n_target = 1000)
  for (noise in c(0, 0.01)) {
    copy <- sim$target[, 1] + rnorm(1000, sd = noise)
    expect_warning(
      fit <- quick_fit(NULL, cbind(sim$target, copy)), "copies of each other"
    )
    fit <- select_edges(fit)
    expect_gt(fit$probability["V1", "copy"], 0.99)
    others <- fit$probability[2:12, 2:12] > 0.5
    truth <- sim$laplacian[-1, -1] < 0
    expect_gt(edge_scores(others, truth)[["f_score"]], 0.9)
  }
})

test_that("the smallest problems give finite answers", {
  set.seed(14)
  for (nodes in 2:4) {
    for (sources in 0:2) {
      sim <- simulate_sites(nodes, sources, n_source = 2, n_target = 2)
      fit <- select_edges(quick_fit(sim$sources, sim$target), connect = TRUE)
      expect_true(all(is.finite(c(fit$probability, laplacian(fit)))))
      expect_gte(nrow(edge_table(fit)), nodes - 1)
    }
  }
})

test_that("bad input names its cause", {
  set.seed(15)
  sim <- simulate_sites(nodes = 5, sources = 2)
  fit <- quick_fit(sim$sources, sim$target)
  expect_input_error(select_edges(sim$target), "must be a fit")
  expect_input_error(select_edges(wdro_laplacian(diag(3))), "site_summary")
  expect_input_error(select_edges(fit, fdr = 1), "`fdr`")
  expect_input_error(select_edges(fit, sweeps = 3), "`sweeps`")
  expect_input_error(select_edges(fit, connect = NA), "`connect`")
  expect_input_error(select_edges(fit, threshold = 0.3), "Unknown argument")
  flat <- list(flat = matrix(rnorm(20), 20, 5))
  expect_warning(fit <- quick_fit(flat, sim$target), "copies of each other")
  expect_input_error(select_edges(fit), "flat.*says nothing about edges")
})

test_that("the fit says how many edges it expects to have missed", {
  set.seed(1)
  sim <- simulate_sites(12, 2, 15, 6, density = 0.4)
  sparse <- select_edges(mswdro(sim$sources, sim$target))
  pairs <- edge_table(sparse, all = TRUE)
  missed <- sum(pairs$probability[pairs$weight == 0])
  expect_equal(sparse$details$selection$expected_missed, missed)
  expect_match(described(sparse), sprintf("other pairs: %.0f", missed))
})
