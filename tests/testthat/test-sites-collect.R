small_sites <- function(seed = 1) {
  set.seed(seed)
  simulate_sites(6, 2, n_source = 40, n_target = 12, density = 0.5)
}

fixed_fit <- function(sources, target, ...) {
  mswdro(sources, target, epsilon = 0.1, rho = 0, weights = 1:3, ...)
}

test_that("every form of input gives the same fit", {
  sim <- small_sites()
  expected <- laplacian(fixed_fit(sim$sources, sim$target))
  all <- c(sim$sources, list(here = sim$target))
  long <- data.frame(lab = rep(names(all), c(40, 40, 12)), do.call(rbind, all))
  forms <- list(
    mswdro(all[c(3, 1, 2)], "here", NULL, 0.1, 0, weights = c(3, 1, 2)),
    fixed_fit(long, "here", site = "lab"),
    fixed_fit(long[1:80, ], long[81:92, ], site = "lab"),
    fixed_fit(lapply(sim$sources, as.data.frame), sim$target[, 6:1]),
    fixed_fit(lapply(sim$sources, site_summary), site_summary(sim$target)),
    fixed_fit(sim$sources, site_summary(covariance = cov(sim$target), n = 12)),
    fixed_fit(sim$sources, site_subjects(sim$target, rep(1:3, 4))),
    fixed_fit(lapply(sim$sources, unname), unname(sim$target))
  )
  for (fit in forms) expect_equal(laplacian(fit), expected, tolerance = 1e-6)
})

test_that("centring and standardizing do what they say", {
  sim <- small_sites()
  shifted <- sim$target + rep(1:6, each = 12)
  site <- function(...) fixed_fit(sim$sources, shifted, ...)$sites$target
  expect_equal(site()$covariance, cov(shifted))
  expect_equal(site(center = FALSE)$covariance, crossprod(shifted) / 12)
  expect_equal(site(standardize = TRUE)$covariance, cor(shifted))
})

test_that("bad columns are named with their site", {
  sim <- small_sites()
  with_column <- function(value) {
    sim$sources$source2 <- as.data.frame(sim$sources$source2)
    sim$sources$source2$V3 <- value
    mswdro(sim$sources, sim$target)
  }
  expect_input_error(with_column("a"), "\"source2\".*non-numeric.*\"V3\"")
  expect_input_error(with_column(factor(1:40)), "non-numeric.*\"V3\"")
  expect_input_error(with_column(c(1:39, Inf)), "infinite.*\"V3\", row 40")
  expect_input_error(with_column(c(NA, 1:39)), "missing.*\"V3\", row 1.*omit")
  expect_said(with_column(0.1), "column", "\"source2\".*constant.*\"V3\"")
  expect_input_error(with_column(NULL), "\"source2\".*lacks \"V3\"")
})

test_that("bad sites are named", {
  sim <- small_sites()
  fit <- function(target, ...) mswdro(sim$sources, target, ...)
  expect_input_error(fit(sim$target[1, , drop = FALSE]), "too few rows")
  expect_input_error(fit(sim$target[1:2, ]), "too few rows to choose")
  expect_input_error(fit(cor(sim$target)), "looks like a covariance")
  expect_input_error(fit(sim$target[, c(1, 1:5)]), "more than one column named")
  expect_input_error(fit("elsewhere"), "\"elsewhere\", which is not in")
  expect_input_error(fit(sim$target, weights = c(1, NA, 1)), "\"source2\"")
  expect_input_error(fit(sim$target, weights = c(a = 1, b = 1)), "names of")
  expect_input_error(fit(sim$target, site = "lab"), "column that `site` names")
  expect_input_error(fit(sim$target, lambda = 1), "Unknown argument: `lambda`")
  expect_input_error(mswdro(list()), "no sites")
})

test_that("columns duplicated at every site are refused unless penalised", {
  sim <- small_sites()
  twin <- function(x) cbind(x, copy = x[, "V2"])
  sources <- lapply(sim$sources, twin)
  copies <- function(...) mswdro(sources, twin(sim$target), ...)
  expect_warning(expect_input_error(copies(), "\"V2\" and \"copy\""), "copies")
  expect_warning(fit <- copies(epsilon = 0.1), "copies")
  expect_true(fit$convergence$converged)
})

test_that("omitted rows are counted", {
  sim <- small_sites()
  holed <- replace(sim$target, c(2, 17), NA)
  expect_message(
    fit <- fixed_fit(sim$sources, holed, na.action = na.omit), "omitted 2 of 12"
  )
  expect_equal(
    laplacian(fit), laplacian(fixed_fit(sim$sources, sim$target[-c(2, 5), ]))
  )
  expect_output(print(fit), "omitted for missing values: 2")
})

test_that("unequal scales point to standardize", {
  sim <- small_sites()
  expect_warning(fixed_fit(sim$sources, 50 * sim$target), "standardize")
  expect_silent(fixed_fit(sim$sources, 50 * sim$target, standardize = TRUE))
})

test_that("too many nodes are refused with a memory estimate", {
  wide <- matrix(0, 3, 20000)
  expect_input_error(mswdro(list(wide), wide), "20000 nodes.*GB")
})

test_that("autocorrelated rows count for less", {
  set.seed(2)
  white <- matrix(rnorm(4000 * 10), 4000)
  red <- apply(white, 2, stats::filter, 0.7, "recursive")
  expect_equal(site_summary(white)$n_effective, 4000)
  expect_equal(
    site_summary(red)$n_effective, 4000 * (1 - 0.49) / (1 + 0.49),
    tolerance = 0.05
  )
})

test_that("rows are counted as given when subjects are interleaved", {
  sim <- small_sites()
  id <- rep(c("a", "b", "c"), 4)
  trials <- function(folds) {
    target <- site_subjects(sim$target, id)
    mswdro(sim$sources, target, folds = folds)$tuning$trials
  }
  expect_equal(trials(id), trials(3))
  holed <- site_subjects(replace(sim$target, 2, NA), id)
  expect_input_error(mswdro(sim$sources, holed), "\"V1\", row 2 ")
  fit <- suppressMessages(fixed_fit(sim$sources, holed, na.action = na.omit))
  expect_equal(fit$sites$target$covariance, cov(sim$target[-2, ]))
})

test_that("square rows pass in any units, and one node does not", {
  rows <- small_sites()$target[1:6, ]
  expect_equal(site_summary((rows + 10) * 1e-9)$covariance, cov(rows) * 1e-18)
  expect_equal(site_summary(rows + 1e7)$n, 6)
  expect_input_error(site_summary(covariance = matrix(2), n = 9), "2 nodes")
})

test_that("columns too unequal for double precision point to standardize", {
  sim <- small_sites()
  loud <- function(x) x * rep(c(1e7, 1), c(1, 5) * nrow(x))
  expect_warning(
    fixed_fit(lapply(sim$sources, loud), loud(sim$target)), "V1.*standardize"
  )
})

test_that("the column of site labels may stay in split and in new rows", {
  set.seed(1)
  sites <- simulate_sites(5, 3, 20)$sources
  long <- do.call(rbind, Map(data.frame, place = names(sites), sites))
  fit <- mswdro(long, "source1", site = "place")
  parts <- split(long, long$place)
  expect_equal(
    laplacian(mswdro(parts, "source1", site = "place")), laplacian(fit)
  )
  expect_equal(heldout_loss(fit, parts[[2]]), heldout_loss(fit, sites[[2]]))
  expect_equal(
    unname(predict(fit, parts[[2]])), unname(predict(fit, sites[[2]]))
  )
  expect_input_error(heldout_loss(fit, long), "one site.*3 labels")
  expect_input_error(mswdro(parts, site = "plce"), "source1.*plce")
  expect_input_error(mswdro(long, "source2"), "name it in `site`")
})
