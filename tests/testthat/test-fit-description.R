test_that("a dense fit says how it was made", {
  sites <- stock_sites()
  expect_described(despite_crash(mswdro(sites, "d", model = "laplacian")))
  expect_described(mswdro(sites, model = "signed", fusion = "linear"))
  expect_described(mswdro(NULL, site_summary(sites$a), model = "signed"))
  expect_described(wdro_laplacian(cov(sites$a), epsilon = 0.1))
  expect_described(wdro_precision(cor(swiss), rho = 0.2))
})

test_that("the choice of model is explained", {
  fit <- function(x, model) {
    mswdro(NULL, x, epsilon = 0, rho = 0.1, model = model)
  }
  expect_described(fit(quakes, "auto"))
  expect_warning(rejected <- fit(quakes, NULL), class = "mswdro_model_warning")
  expect_described(rejected)
  set.seed(1)
  sim <- simulate_sites(sources = 1, graph = igraph::make_ring(8))
  expect_match(
    described(fit(sim$sources[[1]], "auto")), "Laplacian, chosen because it"
  )
})

test_that("a count of iterations reads well, however small", {
  line <- function(n) convergence_line(list(converged = TRUE, iterations = n))
  expect_identical(
    vapply(0:2, line, ""),
    paste(
      "Converged",
      c("at its start", "after 1 iteration", "after 2 iterations")
    )
  )
})

test_that("gaps and ranks are mentioned", {
  sites <- stock_sites()
  sites$a[3, 2] <- NA
  sites$d <- sites$d[, -4]
  expect_described(mswdro(
    sites, "d",
    epsilon = 0, rho = 0.1, weights = rep(1, 4), model = "signed",
    family = "rank", na.action = na.pass
  ))
})

test_that("a sparse fit says what made it, and not the dense fusion", {
  set.seed(1)
  # So many rows of a path leave the sampler no doubt.
  path <- function(weights, n) {
    graph <- matrix(0, 5, 5)
    graph[cbind(1:4, 2:5)] <- weights
    covariance <- matrix_power(laplacian_of(graph + t(graph)), -1)
    site_summary(covariance = covariance, n = n)
  }
  sources <- list(near = path(1:4, 2000), far = path(4:1, 2000))
  dense <- mswdro(sources, path(1:4 + 0.2, 1000), model = "laplacian")
  sparse <- select_edges(dense, sweeps = 100)
  expect_described(sparse, digits = FALSE)
  expect_false(grepl("fusion|weight", described(sparse)))
  found <- summary(sparse)
  expect_false(any(grepl("fus|weight", c(found$findings, names(found$sites)))))
  expect_identical(
    found$sites$hit_rate, c(sparse$details$selection$sources$hit_rate, NA)
  )
  expect_printed(found, digits = FALSE)
})
