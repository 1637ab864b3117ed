set.seed(1)
sim <- simulate_subjects(8, c(4, 4, 6), rows = 25)
quick <- function(sources, target) {
  mswdro(sources, target, epsilon = 0.05, rho = 0, fusion = "pooled")
}
alone <- function(sources, target) {
  wdro_laplacian(stats::cov(as.matrix(target)), epsilon = 0.05)
}
methods <- list(quick = quick, alone = alone)
errors <- study_reconstruction(methods, sim$sources, sim$target)

# A method that also records the targets that it is given.
spy <- function(log) {
  list(spy = function(sources, target) {
    log$sources <- names(sources)
    log$targets <- c(log$targets, list(target))
    alone(sources, target)
  })
}

test_that("the error is that of the neighbours' mean on held-out subjects", {
  expect_identical(errors$method, rep(names(methods), each = 6))
  expect_identical(errors$fold, rep(1:6, 2))
  expect_true(all(errors$size == 5 & errors$seconds >= 0 & errors$converged))
  for (fold in 1:6) {
    centre <- colMeans(as.matrix(sim$target[-fold]))
    test <- t(t(sim$target[[fold]]) - centre)
    weights <- prop.table(adjacency(quick(sim$sources, sim$target[-fold])), 2)
    expect_equal(
      errors$nmse[fold], sum((test - test %*% weights)^2) / sum(test^2)
    )
  }
})

test_that("a standardized fit is scored as predict() would", {
  scaled <- function(sources, target) {
    mswdro(NULL, target, epsilon = 0.1, rho = 0, standardize = TRUE)
  }
  x <- t(t(as.matrix(sim$target)) * 1:8 + 8:1)
  found <- study_reconstruction(list(a = scaled), NULL, x, folds = 2)
  test <- x[1:75, ]
  residual <- test - predict(scaled(NULL, x[76:150, ]), test)
  expect_equal(
    found$nmse[1], sum(residual^2) / sum((t(test) - colMeans(x[76:150, ]))^2)
  )
})

test_that("methods see whole subjects, and never the held-out ones", {
  log <- new.env()
  sites <- c(list(mine = sim$target), sim$sources)
  study_reconstruction(spy(log), sites, "mine", folds = 3)
  expect_identical(log$sources, names(sim$sources))
  expect_identical(
    log$targets, list(sim$target[3:6], sim$target[-(3:4)], sim$target[1:4])
  )
})

test_that("sites without subjects are held out in blocks of rows", {
  log <- new.env()
  x <- as.matrix(sim$target)[1:30, ]
  table <- data.frame(where = rep(c("a", "b"), each = 30), rbind(x + 1, x))
  found <- study_reconstruction(spy(log), table, "b", 3, site = "where")
  expect_identical(unique(found$unit), "rows")
  expect_equal(log$targets[[2]], x[-(11:20), ], ignore_attr = TRUE)
})

test_that("the sweep's training sets are nested, and miss the fold", {
  log <- new.env()
  found <- study_scarcity(spy(log), NULL, sim$target, c(3, 1), folds = 2)
  expect_identical(found$size, c(1L, 3L, 1L, 3L))
  seen <- lapply(log$targets, names)
  expect_identical(seen[c(2, 4)], unname(split(names(sim$target), 6:1 > 3)))
  expect_true(seen[[1]] %in% seen[[2]] && seen[[3]] %in% seen[[4]])

  log <- new.env()
  x <- cbind(as.matrix(sim$target), row = 1:150)
  study_scarcity(spy(log), NULL, x, c(10, 40), folds = 2)
  rows <- lapply(log$targets, function(x) x[, "row"])
  expect_true(all(rows[[1]] %in% rows[[2]]) && all(rows[[2]] > 75))
  expect_true(all(diff(rows[[2]]) == 1) && all(rows[[4]] <= 75))
})

test_that("the full sweep is the reconstruction, and fewer subjects do worse", {
  sweep <- study_scarcity(methods["alone"], sim$sources, sim$target)
  expect_equal(sweep$nmse[sweep$size == 5], errors$nmse[7:12])
  expect_gt(mean(sweep$nmse[sweep$size == 1]), mean(errors$nmse[7:12]))
})

test_that("a seed fixes the study", {
  run <- function() {
    set.seed(2)
    study_scarcity(methods["alone"], NULL, sim$target, 2, folds = 2)$nmse
  }
  expect_identical(run(), run())
})

test_that("the tests pair the folds, in whatever order they come", {
  found <- study_significance(errors[c(1:6, 12:7), ])
  gaps <- errors$nmse[7:12] - errors$nmse[1:6]
  expect_equal(found$p_value, stats::wilcox.test(gaps)$p.value)
  expect_equal(found$difference, mean(gaps))

  table <- data.frame(
    method = rep(c("worse", "ours", "same"), each = 8), fold = 1:8,
    nmse = c(1:8 * 1.1, 1:8, 1:8), seconds = 0
  )
  found <- study_significance(table, "ours")
  expect_equal(found$p_value, c(2 / 2^8, 1))
  expect_equal(found$p_holm, c(4 / 2^8, 1))
  expect_identical(found$wins, c(8L, 0L))
  expect_input_error(study_significance(table[-1, ]), "one row for each")
})

test_that("features are the log shares of variance in the graph's bands", {
  fit <- quick(sim$sources, sim$target)
  vectors <- eigen(laplacian(fit), symmetric = TRUE)$vectors[, 8:1]
  energy <- apply(sim$target[[3]] %*% vectors, 2, stats::var)
  features <- spectral_features(fit, sim$target, bands = 4)
  shares <- colSums(matrix(energy, 2)) / sum(energy)
  expect_equal(unname(features[3, ]), log(shares))
  expect_identical(rownames(features), names(sim$target))
  moved <- 7 * sim$target[[3]][, 8:1] + 1
  expect_equal(spectral_features(fit, moved, 4)[1, ], features[3, ])
})

test_that("equal eigenvalues share their energy", {
  complete <- new_fit(with_nodes(8 * centering(8), paste0("V", 1:8)), "test")
  features <- spectral_features(complete, sim$target[1], bands = 8)
  expect_equal(unname(features[1, 3:8]), rep(features[[1, 2]], 6))
})

test_that("a subject's own diagnosis cannot reach its score", {
  scores <- function(diagnosis, method = methods["alone"]) {
    target <- site_subjects(unclass(sim$target), diagnosis = diagnosis)
    attr(study_classification(method, NULL, target, replicates = 2), "scores")
  }
  log <- new.env()
  before <- scores(c(1, 2, 1, 2, 1, 2), spy(log))
  expect_identical(
    lapply(log$targets, names), lapply(1:6, function(i) names(sim$target)[-i])
  )
  expect_identical(scores(c(2, 2, 1, 2, 1, 2))$score[1], before$score[1])
  expect_identical(scores(c(NA, 2, 1, 2, 1, 2))$subject, before$subject[-1])
})

test_that("a score comes from the other subjects' graph and scaling", {
  found <- study_classification(methods["alone"], NULL, sim$target, bands = 3)
  features <- spectral_features(alone(NULL, sim$target[-1]), sim$target, 3)
  train <- scale(features[-1, ])
  new <- scale(features, colMeans(features[-1, ]), attr(train, "scaled:scale"))
  case <- attr(sim$target, "diagnosis")[-1] == "case"
  within <- crossprod(stats::residuals(stats::lm(train ~ case))) / 3
  shrunk <- within / 2 + diag(3) * mean(diag(within)) / 2
  distance <- function(group) {
    stats::mahalanobis(new[1, ], colMeans(train[group, ]), shrunk)
  }
  scores <- attr(found, "scores")
  expect_equal(scores$score[1], (distance(!case) - distance(case)) / 2)
  groups <- split(scores$score, scores$diagnosis)
  expect_equal(found$auc, mean(outer(groups$case, groups$control, `>`)))
})

test_that("the AUC finds a planted difference, and not a shuffled one", {
  set.seed(3)
  target <- simulate_subjects(12, 16, difference = 0.5)$target
  fit <- alone(NULL, simulate(alone(NULL, target), 500))
  classify <- function(diagnosis) {
    site <- site_subjects(unclass(target), diagnosis = unname(diagnosis))
    study_classification(list(a = function(...) fit), NULL, site, 5, 400)
  }
  diagnosis <- attr(target, "diagnosis")
  expect_gt(classify(diagnosis)$auc, 0.85)
  shuffled <- replicate(8, classify(sample(diagnosis)), simplify = FALSE)
  shuffled <- do.call(rbind, shuffled)
  expect_lt(mean(shuffled$auc), 0.55)
  # The standard error of Mann and Whitney's statistic without a difference.
  expect_equal(mean(shuffled$se), sqrt(17 / (12 * 64)), tolerance = 0.25)
})

test_that("a study that cannot run says why", {
  run <- function(methods, target = sim$target, ...) {
    study_reconstruction(methods, sim$sources, target, ...)
  }
  expect_input_error(run(list(quick)), "named list of functions")
  expect_input_error(run(list(a = function(...) 1)), "\"a\" must return a fit")
  expect_input_error(
    run(list(a = function(...) stop("No licence"))), "fold 1.*No licence"
  )
  expect_input_error(run(methods, site_summary(sim$target)), "is a summary")
  expect_input_error(run(methods, folds = 1:3), "6 subjects")
  expect_input_error(
    study_scarcity(methods, NULL, sim$target, sizes = 6), "only 5"
  )
  expect_input_error(
    study_classification(methods, NULL, sim$target[[1]]), "with diagnoses"
  )
  expect_input_error(
    study_classification(methods, NULL, sim$target[1:3]), "2 control and 1 case"
  )
})

test_that("each plot shows its table's values", {
  drawn <- function(table, layer, ...) {
    ggplot2::layer_data(ggplot2::autoplot(table, ...), layer)
  }
  means <- c(mean(errors$nmse[1:6]), mean(errors$nmse[7:12]))
  expect_equal(drawn(errors, 2)$x, means)
  expect_equal(drawn(errors, 1, type = "time")$y, means)
  tests <- study_significance(errors)
  expect_equal(drawn(tests, 1)$x, -log10(tests$p_value))
  sweep <- study_scarcity(methods[2], NULL, sim$target, 1:2, folds = 2)
  expect_equal(drawn(sweep, 1)$y, c(tapply(sweep$nmse, sweep$size, mean)),
    ignore_attr = TRUE
  )
  auc <- study_classification(methods[2], NULL, sim$target, replicates = 20)
  expect_equal(drawn(auc, 2)$x, auc$auc)
})

test_that("simulated subjects have the stated memory and covariance", {
  set.seed(4)
  long <- simulate_subjects(
    5, c(A = 1, B = 2), c(10, 20000),
    difference = 1, autocorrelation = 0.7, variation = 0, noise = 0, shared = 0
  )
  expect_identical(dim(long$sources$A$A_1), c(10L, 5L))
  control <- long$target$B_1
  expect_equal(stats::cor(control[-1, 1], control[-20000, 1]), 0.7,
    tolerance = 0.03
  )
  expected <- matrix_power(long$laplacian, -1)
  expect_lt(relative_error(stats::cov(control), expected), 0.05)
  # All pairs alike, with the same total weight.
  expected <- centering(5) * 4 / sum(diag(long$laplacian))
  expect_lt(relative_error(stats::cov(long$target$B_2), expected), 0.05)
  x <- simulate_subjects(5, 1, 20000, shared = 2)$target[[1]]
  expect_equal(
    stats::sd(rowMeans(x)) / stats::sd(x - rowMeans(x)), 2,
    tolerance = 0.05
  )
  expect_input_error(simulate_subjects(rows = 1:2), "one per site")
})

test_that("a study takes methods by name, and trained ones", {
  set.seed(1)
  sim <- simulate_sites(6, 2, 30, 12)
  network <- train_unrolled(list(sim), layers = 2, steps = 2)
  run <- function(methods) {
    study_reconstruction(methods, sim$sources, sim$target, folds = 2)
  }
  given <- run(list("mswdro", net = network))
  wrapped <- run(list(
    "MS-WDRO" = mswdro,
    net = function(sources, target) predict(network, sources, target)
  ))
  expect_equal(given[c("method", "nmse")], wrapped[c("method", "nmse")])
  expect_input_error(run("ridge"), "Element 1 of `methods`")
})

test_that("a study refuses a target that is also a source", {
  set.seed(1)
  sites <- simulate_subjects(6, c(A = 3, B = 3, C = 4), rows = 20)$sources
  expect_input_error(
    study_reconstruction(list(ours = mswdro), sites, sites$B[1:2]),
    "also in the source \"B\""
  )
})
