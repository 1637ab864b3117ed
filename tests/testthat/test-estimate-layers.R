chain_precision <- function(nodes, weight = 0.4) {
  k <- diag(nodes) - weight * (abs(row(diag(nodes)) - col(diag(nodes))) == 1)
  solve(cov2cor(solve(k)))
}

chain_rows <- function(rows, nodes) {
  with_names <- function(x) `colnames<-`(x, letters[seq_len(nodes)])
  with_names(draw_gaussian(chain_precision(nodes), rows))
}

in_series <- function(noise, effects) {
  for (t in 2:nrow(noise)) noise[t, ] <- noise[t, ] + noise[t - 1, ] %*% effects
  noise
}

# In the units of the data.
fitted_effects <- function(fit, site = fit$target) {
  observed <- fit$sites[[site]]$observed
  t(t(observed$explained$effects) * observed$scale)
}

test_that("truncated draws follow their law on every kind of interval", {
  intervals <- list(
    c(-Inf, Inf), c(-0.4, Inf), c(1.5, Inf), c(-Inf, -6), c(-0.3, 0.5),
    c(2, 2.4), c(-3, -0.5), c(0.2, 3)
  )
  for (ends in intervals) {
    x <- unique(cpp_truncated_draws(4000, ends[1], ends[2]))
    share <- (pnorm(x) - pnorm(ends[1])) / diff(pnorm(ends))
    expect_true(all(x >= ends[1] & x <= ends[2]))
    expect_gt(ks.test(share, "punif")$p.value, 0.001)
  }
})

test_that("binary items give the latent correlations, not the attenuated", {
  set.seed(1)
  z <- chain_rows(3000, 4)
  items <- 1 * t(t(z) > c(-0.5, 0, 0.6, 1))
  fit <- mswdro(NULL, items, family = "ordinal")
  expect_lt(max(abs(fit$covariance - cor(z))), 0.07)
  expect_gt(max(abs(cor(items) - cor(z))), 0.15)
})

test_that("covariates' effects and residuals are those of least squares", {
  set.seed(2)
  u <- cbind(age = rnorm(1000), dose = rnorm(1000))
  x <- chain_rows(1000, 5) + u %*% matrix(runif(10, -1, 1), 2)
  fit <- mswdro(
    NULL, cbind(x, u),
    covariates = colnames(u), model = "signed", family = "gaussian"
  )
  used <- fit$sites$target$observed$covariates
  plain <- lm(x ~ used)
  expect_lt(max(abs(fitted_effects(fit) - coef(plain)[-1, ])), 0.03)
  expect_lt(max(abs(fit$covariance - cor(residuals(plain)))), 0.01)
})

test_that("lags are found through gaps, which must heed the later rows", {
  set.seed(3)
  effects <- diag(0.5, 4)
  effects[1, 3] <- 0.4
  x <- in_series(chain_rows(2000, 4), effects)
  for (rows in list(x, with_gaps(x, 0.3))) {
    fit <- mswdro(NULL, rows, lags = 1, na.action = na.pass)
    found <- fitted_effects(fit) / fit$sites$target$observed$scale
    expect_lt(max(abs(found - effects)), 0.06)
  }
})

test_that("a missed step is drawn, so that the row after it counts", {
  set.seed(12)
  x <- data.frame(var_rows(900), beep = 1:900)
  # Of every three steps, the last is missed; and once five in a row.
  seen <- x$beep %% 3 != 0 & !x$beep %in% 100:101
  fit <- mswdro(NULL, x[seen, ], lags = 1, time = "beep")
  site <- observed_site(fit$sites[[1]])
  beeps <- x$beep[seen]
  bridged <- match(beeps - 2, beeps)
  bridged[(beeps - 1) %in% beeps] <- NA
  expect_identical(site$across, bridged)
  x[!seen, 1:5] <- NA
  emptied <- mswdro(NULL, x, lags = 1, time = "beep")
  expect_identical(observed_site(emptied$sites[[1]])$across, bridged)

  evidence <- layered_evidence(fit$sites[[1]], candidate_pairs(fit), fit)
  drawn <- is.infinite(evidence$lower[, 1])
  expect_identical(sum(drawn), sum(!is.na(bridged)))
  expect_identical(sum(evidence$earlier < 0), 2L)
  expect_lt(max(abs(lag_effects(select_edges(fit)) - true_lags())), 0.15)
})

test_that("short series lose less of their memory than by their own means", {
  set.seed(4)
  people <- replicate(40, simplify = FALSE, {
    tail(in_series(chain_rows(40, 4), diag(0.5, 4)), 15, keepnums = FALSE)
  })
  joint <- mswdro_joint(people, lags = 1, family = "gaussian", sweeps = 150)
  found <- mean(sapply(joint$fits, function(fit) diag(lag_effects(fit))))
  plain <- mean(sapply(people, function(x) coef(lm(x[-1, 1] ~ x[-15, 1]))[2]))
  expect_lt(abs(found - 0.5), abs(plain - 0.5) / 2)
})

test_that("hidden factors are counted and found, from rows or summaries", {
  set.seed(5)
  loadings <- rbind(runif(16, 0.6, 1), runif(16, 0.6, 1) * c(1, 1, -1, -1))
  clean <- replicate(3, chain_rows(400, 16), simplify = FALSE)
  sites <- lapply(clean, function(x) x + matrix(rnorm(800), 400) %*% loadings)
  expect_equal(mswdro(clean, "source3", hidden = "auto")$layers$hidden, 0)
  for (given in list(sites, lapply(sites, site_summary))) {
    fit <- select_edges(mswdro(given, "source3", hidden = "auto"), sweeps = 100)
    expect_equal(fit$layers$hidden, 2)
    observed <- fit$sites$source3$observed
    added <- observed$explained$hidden * tcrossprod(observed$scale)
    expect_gt(cor(c(added), c(crossprod(loadings))), 0.95)
    truth <- chain_precision(16)
    expect_gt(graph_accuracy(fit, round(truth, 9))[["f_score"]], 0.85)
  }
})

test_that("all layers at once give one answer on any number of threads", {
  set.seed(6)
  sites <- replicate(3, simplify = FALSE, {
    x <- in_series(chain_rows(60, 8), diag(0.3, 8)) + rnorm(60)
    cbind(with_gaps(1 + (x > 0) + (x > 1), 0.05), age = rnorm(60))
  })
  run <- function(threads) {
    withr::local_seed(1)
    fit <- mswdro(
      sites, "source3",
      family = "ordinal", lags = 1, covariates = "age", hidden = 1,
      na.action = na.pass, threads = threads
    )
    suppressWarnings(
      select_edges(fit, sweeps = 40, threads = threads)$probability,
      classes = "mswdro_chain_warning"
    )
  }
  expect_identical(run(1), run(2))
})

test_that("finding no factor leaves the signed fit, with a level too", {
  set.seed(7)
  sites <- replicate(3, chain_rows(300, 16), simplify = FALSE)
  for (given in list(sites, lapply(sites, function(x) x - rowMeans(x)))) {
    fit <- mswdro(given, "source3", hidden = "auto", family = "gaussian")
    plain <- mswdro(given, "source3", model = "signed", family = "gaussian")
    expect_identical(precision(fit), precision(plain))
    expect_equal(predict(fit, given[[3]]), predict(plain, given[[3]]))
    expect_gt(nrow(edge_table(select_edges(fit, sweeps = 100))), 5)
  }
})

test_that("sites that are each alone still give their common edges", {
  set.seed(8)
  sites <- list(a = chain_rows(300, 6), b = chain_rows(300, 6))
  fit <- suppressWarnings(
    mswdro(sites, model = "signed", clusters = c(a = 1, b = 2)),
    classes = "mswdro_cluster_warning"
  )
  found <- adjacency(select_edges(fit, sweeps = 100)) != 0
  expect_equal(found, abs(row(found) - col(found)) == 1, ignore_attr = TRUE)
})
