ring_sites <- function(changed) {
  ring <- igraph::make_ring(10)
  list(
    sources = simulate_sites(graph = ring, rewire = 0)$sources,
    target = simulate_sites(graph = changed(ring), n_target = 200)$target
  )
}

test_that("planted differences are listed, and no others", {
  set.seed(1)
  sites <- ring_sites(function(ring) {
    igraph::add_edges(igraph::delete_edges(ring, 1), c(3, 8))
  })
  mask <- matrix(TRUE, 10, 10)
  mask[1, 3] <- mask[3, 1] <- FALSE
  for (mask in list(NULL, mask)) {
    table <- edge_differences(mswdro(sites$sources, sites$target, mask = mask))
    expect_setequal(
      paste(table$from, table$to, table$difference),
      c("V1 V2 lost", "V3 V8 gained")
    )
    expect_identical(table$weight > 0, table$difference == "gained")
    expect_identical(table$sources < 0.5, table$difference == "gained")
  }
})

test_that("a target like its sources has no differences", {
  set.seed(2)
  sites <- ring_sites(identity)
  fit <- select_edges(mswdro(sites$sources, sites$target))
  expect_equal(dim(edge_differences(fit)), c(0, 7))
  listed <- edge_differences(fit, threshold = 0)
  expect_gt(nrow(listed), 0)
  expect_false(is.unsorted(-listed$probability))
})

test_that("a majority's probability is binomial for equal sources", {
  for (count in 1:4) {
    expect_equal(
      majority_probability(matrix(c(0.2, 0.7), 2, count)),
      pbinom(count %/% 2, count, c(0.2, 0.7), lower.tail = FALSE)
    )
  }
})

test_that("differences need both a target and sources", {
  set.seed(3)
  sim <- simulate_sites(nodes = 5)
  expect_input_error(edge_differences(mswdro(sim$sources)), "no target")
  expect_input_error(edge_differences(mswdro(NULL, sim$target)), "no sources")
})

test_that("a signed target's gains, losses and changes of sign are listed", {
  set.seed(4)
  sources <- gaussian_sites(path_precision(c(0.4, -0.4, 0.4, 0.4, 0)), 3, 400)
  target <- precision_rows(path_precision(c(-0.4, 0.4, 0.4, 0, -0.4)), 400)
  fit <- select_edges(quick_fit(sources, target, model = "signed"))
  table <- edge_differences(fit, fdr = 0.05)
  table <- table[order(table$from), ]
  expect_identical(
    paste(table$from, table$to, table$difference),
    c("V1 V2 reversed", "V2 V3 reversed", "V4 V5 lost", "V5 V6 gained")
  )
  expect_identical(sign(table$weight), c(-1, 1, 0, -1))
})
