mixed_path <- path_precision(c(0.4, -0.4, 0.4, 0.4, -0.4))

# A sparse fit with the positive edges of `mixed_path`, and a word on the rest.
expect_positive_part <- function(fit) {
  said <- expect_message(
    sparse <- select_edges(fit, sweeps = 200),
    class = "mswdro_model_message"
  )
  expect_match(plain_message(said), "signed model's.*edges left out: 2\\b")
  expect_match(printed(sparse), "Negative edges left out: 2\\b")
  expect_laplacian(laplacian(sparse))
  expect_identical(adjacency(sparse) > 0, mixed_path < 0)
  expect_lt(max(sparse$probability[mixed_path >= 0]), 0.5)
  sparse
}

test_that("data that reject the Laplacian keep their positive edges", {
  set.seed(1)
  sites <- gaussian_sites(mixed_path, 3, 400)
  expect_warning(
    fit <- mswdro(sites, "site3"),
    class = "mswdro_model_warning"
  )
  sparse <- expect_positive_part(fit)
  # Every edge of a forest has the weight 1 / var(x_i - x_j).
  edges <- adjacency(sparse) > 0
  product <- adjacency(sparse) * pair_differences(cov(sites$site3))
  expect_lt(max(abs(product[edges] - 1)), 0.1)
  expect_named(edge_table(sparse), c("from", "to", "weight", "probability"))
  expect_input_error(edge_intervals(sparse, method = "posterior"), "no draws")

  expect_positive_part(quick_fit(sites))
  expect_positive_part(quick_fit(sites[1:2], sites$site3, standardize = TRUE))
  expect_positive_part(quick_fit(NULL, site_summary(sites$site3)))
})

test_that("the weights of those edges are in the units of the data", {
  set.seed(2)
  sites <- gaussian_sites(mixed_path, 2, 400)
  run <- function(unit) {
    fit <- quick_fit(sites[1], unit * sites$site2)
    laplacian(withr::with_seed(1, expect_positive_part(fit)))
  }
  expect_equal(9 * run(3), run(1), tolerance = 1e-4)
})

test_that("a fit of format 1 whose data reject the Laplacian is no exception", {
  set.seed(3)
  old <- readRDS(test_path("fixtures", "fit1-network1.rds"))$fit
  old$sites <- lapply(old$sites, function(site) {
    rows <- precision_rows(mixed_path, 400)
    site[c("n", "n_effective", "mean", "covariance", "rows")] <-
      list(400, 400, colMeans(rows), cov(rows), rows)
    site
  })
  expect_identical(old$format, 1L)
  expect_positive_part(old)
})

test_that("data that suit the Laplacian keep its own probabilities", {
  set.seed(4)
  sim <- simulate_sites(8, 2, density = 0.4)
  expect_silent(fit <- select_edges(quick_fit(sim$sources, sim$target)))
  expect_null(fit$details$selection$negative_left_out)
})

test_that("a large site that lacks nodes does not trust small sites' noise", {
  set.seed(10)
  certain_and_false <- replicate(5, {
    sim <- simulate_signed(15, 2, 40, 3000, rewire = 0.1, density = 0.2)
    fit <- select_edges(sweeps = 200, quick_fit(
      sim$sources, sim$target[, -(1:2)],
      model = "signed", na.action = na.pass
    ))
    sum(fit$probability > 0.95 & sim$precision == 0) / 2
  })
  expect_lt(mean(certain_and_false), 0.5)
})

test_that("chains that disagree give a warning with the cure", {
  apart <- function(count) {
    list(list(
      probability = rep(0.5, 100),
      gap = rep(c(-0.9, 0.1), c(count, 100 - count))
    ))
  }
  expect_silent(warn_disagreement(apart(2), 100))
  expect_said(warn_disagreement(apart(3), 2e4), "chain", "3 pairs.*= 100000`")

  set.seed(5)
  rows <- simulate_signed(12, 0, n_target = 2000, units = 0)$target
  copies <- unname(cbind(rows, rows + rnorm(length(rows), sd = 0.03)))
  fit <- quick_fit(NULL, copies, model = "signed")
  expect_said(select_edges(fit, sweeps = 20), "chain", "sweeps = 100")
})

test_that("a posterior interval of a partial correlation is Fisher's", {
  for (r in c(0.5, -0.3)) {
    set.seed(6)
    site <- site_summary(covariance = matrix(c(1, r, r, 1), 2), n = 1e4)
    fit <- quick_fit(NULL, site, model = "signed")
    fisher <- tanh(atanh(r) + qnorm(c(0.05, 0.95)) / sqrt(1e4 - 3))
    ends <- replicate(10, c(confint(select_edges(fit), level = 0.9)))
    expect_lt(max(abs(rowMeans(ends) - fisher)), 0.002)
  }
})

test_that("a posterior interval of a Laplacian's weight is chi-squared", {
  set.seed(7)
  covariance <- matrix(c(30, -20, -20, 30), 2)
  site <- site_summary(covariance = covariance, n = 1000)
  fit <- quick_fit(NULL, site)
  # Two nodes cannot bear the model out, so the sampler is told to trust it.
  fit$choice <- list(doubted = FALSE)
  ends <- confint(select_edges(fit), level = 0.9)
  exact <- qchisq(c(0.05, 0.95), 999) / 999 / 100
  expect_lt(max(abs(ends / exact - 1)), 0.025)
})

test_that("posterior intervals hold the true weights, under a mask too", {
  set.seed(8)
  held <- replicate(6, {
    sim <- simulate_signed(10, 2, n_target = 150, density = 0.3)
    truth <- -cov2cor(sim$precision)[lower.tri(sim$precision)]
    mask <- sim$precision != 0 | row(diag(10)) + col(diag(10)) > 8
    fit <- select_edges(
      quick_fit(sim$sources, sim$target, model = "signed", mask = mask)
    )
    table <- edge_intervals(fit, 0.9, method = "posterior", all = TRUE)
    expect_true(all(table$frequency[!mask[lower.tri(mask)]] == 0))
    expect_lt(mean(abs(table$frequency - table$probability)), 0.04)
    mean((table$lower <= truth & truth <= table$upper)[truth != 0])
  })
  expect_gt(mean(held), 0.8)
  expect_lt(mean(held), 0.99)
})

test_that("confint() reads the posterior, and draws nothing", {
  set.seed(9)
  sites <- gaussian_sites(mixed_path, 2, 200)
  fit <- select_edges(quick_fit(sites[1], sites$site2, model = "signed"))
  seed <- .Random.seed
  ends <- confint(fit, level = 0.8)
  expect_identical(.Random.seed, seed)
  expect_identical(
    dimnames(ends), list(sprintf("V%d--V%d", 1:5, 2:6), c("10 %", "90 %"))
  )
  table <- edge_intervals(fit, 0.8, method = "posterior")
  expect_equal(
    unname(ends[paste0(table$from, "--", table$to), ]),
    cbind(table$lower, table$upper)
  )
  expect_identical(confint(fit, "V2--V3", 0.8), ends[2, , drop = FALSE])
  expect_identical(confint(fit, 6, 0.8), ends[2, , drop = FALSE])
  expect_input_error(confint(fit, "V3--V9"), "`parm`.*V3--V9")

  resampled <- confint(fit, level = 0.8, method = "bootstrap", replicates = 20)
  expect_lt(max(abs(resampled - ends)), 0.08)
  shared <- select_edges(quick_fit(sites, model = "signed"))
  expect_input_error(edge_intervals(shared, method = "posterior"), "no draws")
})
