test_that("every graph is connected and weighted as in the paper", {
  set.seed(1)
  for (graph in c("erdos_renyi", "barabasi_albert", "block")) {
    sim <- simulate_sites(graph = graph, rewire = c(0.3, 1))
    for (l in c(list(sim$laplacian), sim$source_laplacians)) {
      expect_laplacian(l)
      expect_gt(sort(eigen(l)$values)[2], 1e-8)
      expect_true(all(-l[l < 0] >= 0.3 & -l[l < 0] <= 1))
    }
  }
  sparse <- simulate_sites(30, 1, density = 0.01)
  expect_gt(sort(eigen(sparse$source_laplacians[[1]])$values)[2], 1e-8)
})

test_that("each source is rewired at its own rate", {
  set.seed(2)
  sim <- simulate_sites(100, rewire = c(0, 0.5, 1), density = 0.1)
  kept <- vapply(sim$source_laplacians, function(l) {
    mean(l[sim$laplacian < 0] < 0)
  }, 1)
  expect_lt(max(abs(kept - c(1, 0.53, 0.1))), 0.07)
})

test_that("signals have the pseudoinverse plus the noise as covariance", {
  set.seed(3)
  sim <- simulate_sites(6, 0, n_target = 1e5, noise = 0.3)
  expected <- matrix_power(sim$laplacian, -1) + diag(0.09, 6)
  expect_lt(relative_error(cov(sim$target), expected), 0.02)
})

test_that("a user's graph keeps its weights, and a bad one is refused", {
  ring <- igraph::set_edge_attr(igraph::make_ring(3), "weight", value = 1:3)
  l <- simulate_sites(graph = ring)$laplacian
  expect_equal(l[lower.tri(l)], -c(1, 3, 2))
  expect_input_error(simulate_sites(graph = ring + 1), "not connected")
  expect_input_error(simulate_sites(rewire = 2), "`rewire`")
  expect_input_error(simulate_sites(sources = 3, rewire = 0:1), "1 value or 3")
})
