test_that("differences print as they should, also when there are none", {
  apart <- abs(outer(1:5, 1:5, `-`))
  site <- function(edges, scale) {
    covariance <- matrix_power(laplacian_of(scale * edges), -1)
    site_summary(covariance = covariance, n = 5000)
  }
  ring <- apart == 1 | apart == 4
  differences <- function(edges) {
    set.seed(1)
    sources <- list(a = site(ring, 1.01), b = site(ring, 0.99))
    fit <- mswdro(sources, site(edges, 1), model = "laplacian")
    edge_differences(select_edges(fit, sweeps = 100))
  }
  expect_printed(differences(apart == 1), digits = FALSE)
  expect_printed(differences(ring))
})
