test_that("differences print as they should, also when there are none", {
  ring <- laplacian_of(1 * (abs(outer(1:5, 1:5, `-`)) %in% c(1, 4)) + diag(0, 5))
  path <- laplacian_of(1 * (abs(outer(1:5, 1:5, `-`)) == 1))
  site <- function(x) site_summary(covariance = matrix_power(x, -1), n = 5000)
  differences <- function(target) {
    set.seed(1)
    fit <- mswdro(list(a = site(ring), b = site(ring)), site(target), model = "laplacian")
    edge_differences(select_edges(fit, sweeps = 100))
  }
  expect_printed(differences(path), digits = FALSE)
  expect_printed(differences(ring))
})
