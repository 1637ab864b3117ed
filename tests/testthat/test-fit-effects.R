test_that("loadings are the standardised ones, with a positive sum", {
  set.seed(1)
  sites <- list(one = factor_rows(400), two = factor_rows(400))
  truth <- true_loadings / sqrt(1 + true_loadings^2)
  fit <- mswdro(sites, 100 * factor_rows(300), hidden = 1)
  joint <- mswdro_joint(sites, hidden = 1, sweeps = 100)
  for (each in list(
    fit, select_edges(fit, sweeps = 100), mswdro(sites, hidden = 1),
    joint[["two"]], joint$shared
  )) {
    loadings <- factor_loadings(each)
    expect_identical(dimnames(loadings), list(letters[1:10], "factor1"))
    expect_lt(max(abs(loadings - truth)), 0.1)
  }
  expect_identical(factor_loadings(joint)$two, factor_loadings(joint[["two"]]))
})

test_that("several factors come as orthogonal axes, the largest first", {
  set.seed(2)
  x <- factor_rows(800) + outer(rnorm(800), rep(c(1, -1), 5))
  loadings <- factor_loadings(mswdro(NULL, x, hidden = 2))
  squares <- crossprod(loadings)
  expect_equal(squares[1, 2], 0)
  expect_gt(squares[1, 1], squares[2, 2])
  expect_true(all(colSums(loadings) > 0))
  reference <- unclass(factanal(x, 2)$loadings)
  expect_lt(max(abs(tcrossprod(loadings) - tcrossprod(reference))), 0.12)
})

test_that("a fit without lags or factors says so", {
  set.seed(3)
  fit <- mswdro(NULL, chain_rows(60), model = "signed")
  expect_error(factor_loadings(fit), "hidden", class = "mswdro_layer_error")
  expect_error(lag_effects(fit), "lags = 1", class = "mswdro_layer_error")
  expect_error(edge_table(fit, lag = 1), class = "mswdro_layer_error")
  expect_error(edge_table(fit, lag = -1), "`lag` must be")
  expect_error(edge_table(fit, lags = 1), "Unknown argument")
  expect_error(lag_effects(diag(2)), "must be a fit")
})

test_that("evidence is listed for all pairs, and a masked one is absent", {
  set.seed(4)
  mask <- matrix(TRUE, 5, 5)
  mask[1, 3] <- mask[3, 1] <- FALSE
  sparse <- select_edges(
    mswdro(NULL, chain_rows(200), model = "signed", mask = mask)
  )
  kinds <- rep(c("present", "undecided", "absent"), 3)
  sparse$details$selection$evidence <- kinds
  expect_identical(
    edge_table(sparse, all = TRUE)$evidence, append(kinds, "absent", 1)
  )
  expect_named(
    edge_table(sparse), c("from", "to", "weight", "probability", "sign")
  )
  sparse$details$selection$evidence <- NULL
  expect_false("evidence" %in% names(edge_table(sparse, all = TRUE)))
})

test_that("lagged effects are those of a regression of standardised rows", {
  set.seed(5)
  second <- replace(0 * diag(5), cbind(5, 1), 0.3)
  x <- var_rows(1500, second)
  z <- embed(scale(x), 3)
  reference <- unname(coef(lm(z[, 1:5] ~ z[, 6:15]))[-1, ])
  dense <- mswdro(NULL, x, lags = 2)
  sparse <- select_edges(dense, sweeps = 200)
  for (fit in list(dense, sparse)) {
    found <- rbind(lag_effects(fit), lag_effects(fit, 2))
    expect_lt(max(abs(found - reference)), 0.08)
  }
  expect_identical(dimnames(lag_effects(dense)), dimnames(chain_precision()))
  expect_equal(unname(sign(lag_effects(sparse))), sign(true_lags()))
  expect_equal(unname(lag_effects(sparse, 2) != 0), second + diag(5) != 0)
  expect_error(lag_effects(dense, 3), "at most 2")

  table <- edge_table(sparse, lag = 2)
  expect_identical(unlist(table[1, 1:2]), c(from = "e", to = "a"))
  expect_gt(table$probability[1], 0.99)
  all <- edge_table(sparse, all = TRUE, lag = 1)
  expect_equal(all$weight, lag_effects(sparse)[cbind(all$from, all$to)])
  expect_identical(all$probability > 0.5, all$weight != 0)
  expect_equal(all$sign[all$weight != 0], sign(all$weight[all$weight != 0]))
  expect_true(all(c("a->c", "d->b", "e->e") %in% tidy(sparse, lag = 1)$term))
  expect_error(tidy(sparse, conf.int = TRUE, lag = 1), "no intervals")
  graph <- as.igraph(sparse, lag = 1)
  expect_true(igraph::is_directed(graph))
  expect_equal(as.matrix(graph[]), lag_effects(sparse))
  expect_equal(nrow(edge_table(sparse)), count_edges(sparse))
})

test_that("a kept effect is its mean given that it is there", {
  set.seed(6)
  joint <- mswdro_joint(replicate(4, var_rows(40), FALSE), lags = 1)
  sparse <- select_edges(joint, fdr = 0.3)
  between <- diag(5) == 0
  for (name in c(names(joint)[1], "shared")) {
    kept <- lag_effects(sparse[[name]])
    mean <- lag_effects(joint[[name]])
    presence <- joint[[name]]$details$posterior$lags$probability
    expect_equal(
      kept[between] * presence, (mean * (kept != 0))[between]
    )
    expect_equal(diag(kept), diag(mean))
    expect_true(any(kept == 0) && any(kept[between] != 0))
  }
  expect_equal(Reduce(`+`, lag_effects(joint)) / 4, lag_effects(joint$shared))
  expect_setequal(tidy(sparse, lag = 1)$site, names(joint))
})
