small_corpus <- function(size = 20, ...) {
  lapply(seq_len(size), function(i) {
    simulate_sites(10, n_source = 100, n_target = 15, density = 0.3, ...)
  })
}

test_that("constant layers converge to the solver's optimum", {
  set.seed(1)
  sim <- simulate_sites(12, 3, n_target = 6)
  network <- train_unrolled(
    list(sim), 1500,
    steps = 0, init = c(epsilon = 0.05, rho = 0.02)
  )
  fit <- predict(network, sim$sources, sim$target)
  optimum <- mswdro(
    sim$sources, sim$target,
    epsilon = fit$epsilon, rho = fit$rho, weights = weights(fit)
  )
  expect_equal(laplacian(fit), laplacian(optimum), tolerance = 1e-4)
})

test_that("training improves unseen graphs and finds the related sources", {
  set.seed(2)
  corpus <- small_corpus(30, rewire = c(0.1, 0.9))
  unseen <- small_corpus(10, rewire = c(0.1, 0.9))
  error <- function(network) {
    mean(vapply(unseen, function(sim) {
      fit <- predict(network, sim$sources, sim$target)
      graph_accuracy(fit, sim$laplacian)[["relative_error"]]
    }, 1))
  }
  network <- train_unrolled(corpus, 5, steps = 60)
  expect_equal(dim(network$parameters), c(5, 5 + 3))
  expect_lt(error(network), error(train_unrolled(corpus, 5, steps = 0)) - 0.02)
  last <- coef(network)[5, ]
  expect_gt(last$source1, 2 * last$source2)

  sim <- unseen[[1]]
  fit <- predict(network, sim$sources, sim$target)
  expect_laplacian(laplacian(fit))
  pairs <- edge_table(fit, all = TRUE)
  real <- sim$laplacian[lower.tri(sim$laplacian)] < 0
  expect_gt(edge_scores(pairs$probability > 0.5, real)[["f_score"]], 0.75)
  expect_equal(predict(network, rev(sim$sources), sim$target), fit)
  expect_input_error(predict(network, sim$sources[1], sim$target), "distance")
  expect_output(print(network), "5 layers, 40 parameters")
  for (type in c("schedule", "loss")) {
    expect_s3_class(ggplot2::ggplot_build(autoplot(network, type))$plot, "gg")
  }
})

test_that("weights by distance carry to other sources, units and sizes", {
  set.seed(3)
  corpus <- small_corpus(rewire = c(0.1, 0.9))
  network <- train_unrolled(corpus, 4, weighting = "distance", steps = 40)
  sim <- simulate_sites(25, rewire = c(1, 0, 1), n_target = 50)
  fit <- predict(network, sim$sources, sim$target)
  expect_gt(weights(fit)[[2]], max(weights(fit)[c(1, 3)]))
  scaled <- lapply(rev(sim$sources), `*`, 1e3)
  moved <- predict(network, scaled, 1e3 * sim$target)
  expect_equal(1e6 * laplacian(moved), laplacian(fit), tolerance = 1e-4)
  expect_equal(moved$probability, fit$probability, tolerance = 1e-4)
})

test_that("a network remembers its centring", {
  set.seed(4)
  corpus <- small_corpus(2, sources = 1)
  sim <- corpus[[1]]
  change <- function(center) {
    network <- train_unrolled(corpus, 3, center, steps = 0)
    shifted <- sim$target + rep(1:10 / 5, each = 15)
    relative_error(
      laplacian(predict(network, sim$sources, shifted)),
      laplacian(predict(network, sim$sources, sim$target))
    )
  }
  expect_lt(change(TRUE), 1e-8)
  expect_gt(change(FALSE), 0.01)
})

test_that("threads, resuming and interrupts do not change the training", {
  set.seed(5)
  corpus <- small_corpus(10, sources = 2)
  train <- function(...) {
    set.seed(6)
    train_unrolled(corpus, 3, batch_size = 3, ...)
  }
  # A batch is shared among the threads at any size.
  whole <- train(steps = 30, threads = 1)
  expect_identical(train(steps = 30, threads = 2), whole)
  expect_identical(train(steps = 10, resume = train(steps = 20)), whole)

  begun <- train(steps = 0)
  step <- training_step
  interrupting <- function(network, ...) {
    if (network$training$state$step == 14) rlang::interrupt()
    step(network, ...)
  }
  run <- run_training
  environment(run) <- rlang::env(environment(run), training_step = interrupting)
  expect_warning(
    stopped <- run(begun, prepare_corpus(corpus, begun), 30, Inf, 1),
    class = "mswdro_interrupt_warning"
  )
  expect_identical(stopped$parameters, train(steps = 10)$parameters)
  expect_identical(train(steps = 16, resume = stopped), whole)
})

test_that("training stops when validation no longer improves", {
  set.seed(7)
  corpus <- small_corpus(5, sources = 1)
  network <- train_unrolled(corpus, 2, steps = 2000, patience = 20)
  history <- network$history
  best <- history$step[which.min(history$validation)]
  expect_equal(max(history$step), best + 20)
})

test_that("episodes never predict the rows that they were given", {
  set.seed(8)
  site <- list(n = 40, n_effective = 40, subject = factor(rep(1:8, each = 5)))
  rows <- episode_rows(site, 11)
  expect_equal(as.vector(table(droplevels(site$subject[rows]))), c(5, 5))
  expect_equal(diff(episode_rows(list(n = 40, n_effective = 9), 6)), rep(1, 5))
  corpus <- site_episodes(simulate_sites(6, 3, 30)$sources, c(5, 9), 6)
  sizes <- vapply(corpus, function(x) x$target$n, 1)
  expect_equal(sizes, rep(c(5, 9), each = 3))
  for (x in corpus) expect_equal(x$target$n + x$test$n, 30)
  expect_named(corpus[[2]]$sources, c("source1", "source3"))
})

test_that("self-supervision beats pooling and the target alone on Sachs", {
  skip_if_not_installed("gss")
  set.seed(9)
  sites <- sachs_sites()
  losses <- vapply(seq_along(sites), function(k) {
    rows <- sample(nrow(sites[[k]]), 10)
    train <- sites[[k]][rows, ]
    fits <- list(
      mswdro_unrolled(sites[-k], train, layers = 6, episodes = 32, steps = 20),
      mswdro(sites[-k], train, fusion = "pooled", model = "laplacian"),
      mswdro(NULL, train, model = "laplacian")
    )
    expect_null(fits[[1]]$probability)
    vapply(fits, heldout_loss, 1, sites[[k]][-rows, ])
  }, numeric(3))
  expect_lt(mean(losses[1, ]), min(rowMeans(losses[-1, ])))
})

test_that("a saved network predicts the same in another process", {
  set.seed(10)
  corpus <- small_corpus(4, sources = 2)
  network <- train_unrolled(corpus, 3, steps = 5)
  sim <- corpus[[1]]
  future::plan(future::cluster, workers = 1)
  withr::defer(future::plan(future::sequential))
  path <- withr::local_tempfile()
  saveRDS(network, path)
  there <- future::value(future::future(
    predict(readRDS(path), sim$sources, sim$target),
    packages = "mswdro"
  ))
  expect_identical(there, predict(network, sim$sources, sim$target))
})

test_that("a bad corpus or a diverging loss is named", {
  set.seed(11)
  corpus <- small_corpus(4, sources = 2)
  with_third <- function(...) {
    corpus[[3]][names(list(...))] <- list(...)
    train_unrolled(corpus, 2, steps = 1)
  }
  third <- corpus[[3]]
  expect_input_error(with_third(sources = third$sources[1]), "Instance 3.*2 so")
  expect_input_error(with_third(laplacian = diag(10)), "Instance 3.*Laplacian")
  expect_input_error(with_third(laplacian = NULL), "Instance 3.*no laplacian")
  expect_input_error(with_third(target = third$target[, -1]), "Instance 3.*V1")
  expect_input_error(train_unrolled(third), "list of one or more instances")
  expect_input_error(
    train_unrolled(corpus, 3, learning_rate = 1e4), "diverged at step"
  )
})

test_that("standardized training does not depend on the truth's units", {
  set.seed(12)
  corpus <- small_corpus(3, sources = 1)
  scaled <- lapply(corpus, function(x) {
    list(
      sources = lapply(x$sources, `*`, 100), target = 100 * x$target,
      laplacian = x$laplacian / 1e4
    )
  })
  loss <- function(x) {
    train_unrolled(x, 3, standardize = TRUE, steps = 0)$history$validation
  }
  expect_equal(loss(scaled), loss(corpus), tolerance = 1e-5)
})

test_that("episodes pass on the warnings about their sites", {
  set.seed(12)
  sites <- lapply(simulate_sites(5, 2, 30)$sources, cbind, id = 1:30)
  expect_warning(site_episodes(sites, 5, 2), class = "mswdro_index_warning")
})
