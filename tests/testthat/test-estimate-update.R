made <- every_fit()
sources <- made$sim$sources
target <- made$sim$target
other <- sources[[1]][1:20, ] + sources[[2]][1:20, ]

test_that("an update without changes gives the same fit", {
  for (fit in Filter(function(x) !inherits(x, "mswdro_sparse"), made$fits)) {
    expect_identical(update(fit), fit)
  }
})

test_that("an update is the fit with those arguments, and keeps given ones", {
  fit <- mswdro(sources, target, epsilon = 0.1, fusion = "linear")
  expect_identical(
    update(fit, model = "signed", rho = 0.2),
    mswdro(sources, target, NULL, 0.1, 0.2, NULL, "linear", model = "signed")
  )
  expect_identical(
    update(fit, epsilon = NULL, fusion = "barycenter"), made$fits$dense
  )
  expect_equal(
    laplacian(update(fit, radius = 0.01)),
    laplacian(mswdro(sources, target, fusion = "linear", radius = 0.01))
  )
})

test_that("an update takes new sources or a new target", {
  fit <- made$fits$dense
  expect_identical(update(fit, target = other), mswdro(sources, other))
  expect_identical(update(fit, target = NULL), mswdro(sources))
  fewer <- sources[-1]
  expect_identical(update(fit, sources = fewer), mswdro(fewer, target))
  expect_identical(update(fit, sources = NULL), mswdro(NULL, target))
  expect_identical(
    update(fit, target = "source2"),
    mswdro(c(sources, list(target = target)), "source2")
  )
  expect_identical(update(mswdro(sources), target = target), fit)
})

test_that("an update takes a formula, with or without data", {
  fit <- function(...) mswdro(..., target = "setosa", model = "signed")
  whole <- fit(iris, site = "Species")
  even <- iris[c(FALSE, TRUE), ]
  expect_identical(
    update(whole, ~ . | Species, data = even), fit(~ . | Species, data = even)
  )
  expect_identical(
    update(whole, sources = even, site = "Species"), fit(even, site = "Species")
  )
  picks <- ~ . - Petal.Width | Species
  expect_identical(
    update(update(fit(picks, data = iris), rho = 0.1), data = even),
    fit(picks, data = even, rho = 0.1)
  )
  mask <- with_nodes(1 - diag(4), names(iris)[1:4])
  mask[1, 3] <- mask[3, 1] <- 0
  expect_identical(
    update(update(whole, mask = mask), ~ . - Sepal.Width),
    fit(iris[-2], site = "Species", mask = mask[-2, -2])
  )
})

test_that("weights given by position stay with their sites", {
  for (weights in list(1:3, 1:2)) {
    fit <- mswdro(sources, "source1", weights = weights)
    expect_equal(weights(update(fit)), weights(fit))
  }
  fit <- mswdro(sources, "source1", weights = 1:3)
  expect_equal(unname(weights(update(fit, target = NULL))), 2:3 / 5)
  expect_equal(weights(update(fit, target = other))[["target"]], 1 / 6)
})

test_that("subjects, summaries, gaps and folds survive an update", {
  sources[[1]] <- site_summary(sources[[1]])
  target[c(1, 9), 2] <- NA
  target <- site_subjects(target, rep(1:5, 5))
  fit <- function(...) mswdro(sources, target, ..., folds = rep(1:5, each = 5))
  passed <- fit(na.action = na.pass, model = "signed")
  expect_identical(update(passed), passed)
  suppressMessages({
    omitted <- fit(na.action = na.omit, model = "signed")
    expect_identical(update(omitted), omitted)
    expect_identical(update(passed, na.action = na.omit), omitted)
  })
  expect_input_error(update(omitted, na.action = na.pass), "lost 2 incomplete")
})

test_that("a sparse fit repeats its selection, or both steps", {
  # Only the repetition is at stake, and not how well short chains mix.
  seeded <- function(x) {
    suppressWarnings(
      withr::with_seed(1, edge_table(x, all = TRUE)),
      classes = "mswdro_convergence_warning"
    )
  }
  sparse <- made$fits$sparse
  select <- function(...) select_edges(..., connect = TRUE, sweeps = 400)
  expect_identical(
    seeded(update(sparse, fdr = 0.3)), seeded(select(made$fits$dense, 0.3))
  )
  expect_identical(
    seeded(update(sparse, target = other, fdr = 0.3)),
    seeded(select(mswdro(sources, other), 0.3))
  )
  signed <- mswdro(sources, target, model = "signed")
  expect_identical(
    seeded(update(sparse, model = "signed")), seeded(select(signed))
  )
  expect_identical(
    seeded(update(made$fits$signed_sparse, connect = TRUE, target = other)),
    seeded(select(mswdro(sources, other, model = "signed")))
  )
  expect_input_error(update(sparse, steps = 2), "`steps`.*fdr.*sources")
})

test_that("a trained method is applied again, and not trained again", {
  unrolled <- made$fits$unrolled
  expect_identical(
    laplacian(update(unrolled, target = other)),
    laplacian(predict(unrolled$details$network, sources, other))
  )
  expect_input_error(update(unrolled, steps = 5), "`steps`.*mswdro_unrolled")
  expect_identical(
    update(made$fits$baseline, target = other),
    fit_baseline("gle_admm", sources, other, rho = 0.01)
  )
  expect_input_error(update(made$fits$baseline, rho = 1), "`rho`.*fit_baseline")
})

test_that("a fit to one covariance is updated", {
  for (solve in list(wdro_laplacian, wdro_precision)) {
    fit <- solve(cov(target), epsilon = 0.1)
    expect_identical(update(fit, rho = 0.1), solve(cov(target), 0.1, 0.1))
    expect_identical(update(fit, sigma = cov(other)), solve(cov(other), 0.1))
    expect_input_error(update(fit, target = other), "`target`.*sigma")
  }
})

test_that("saved fits of format 1 are updated", {
  saved <- readRDS(test_path("fixtures", "fit1-network1.rds"))
  fresh <- function(...) mswdro(saved$sim$sources, saved$sim$target, ...)
  expect_equal(coef(update(saved$fit, rho = 0.1)), coef(fresh(rho = 0.1)))
  expect_s3_class(update(saved$fit, model = "signed"), "mswdro_signed")
  expect_s3_class(update(saved$sparse, fdr = 0.2, sweeps = 20), "mswdro_sparse")
  expect_length(update(saved$sparse, ~ . - V1, sweeps = 20)$nodes, 5)
})

test_that("a summary that the fit did not keep is rebuilt", {
  fit <- mswdro(
    lapply(sources, site_summary),
    center = FALSE, standardize = TRUE, model = "laplacian"
  )
  bare <- fit
  bare$sites <- lapply(fit$sites, function(site) site[names(site) != "summary"])
  expect_equal(update(bare), fit)
})

test_that("a faulty update is explained", {
  fit <- made$fits$dense
  expect_input_error(update(fit, 0.1), "own name")
  expect_input_error(update(fit, eps = 0.1), "cannot change `eps`")
  expect_input_error(update(fit, subject = "id"), "new `sources`")
  expect_input_error(update(fit, target = "nowhere"), "nowhere")
  expect_input_error(update(bare_fit(fit)), "cannot be repeated")
})
