test_that("a comparison prints as it should", {
  set.seed(1)
  ring <- function() simulate_sites(sources = 2, graph = igraph::make_ring(5))
  alone <- function(sources, target) wdro_laplacian(cov(target), 0.05)
  result <- compare_methods(list(alone = alone), list(ring(), ring()))
  expect_printed(result, digits = FALSE)
})
