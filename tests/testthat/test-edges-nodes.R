test_that("a path's centralities have closed forms", {
  truth <- precision_with(5, cbind(1:3, 2:4), c(0.5, -0.25, 0.4))
  fit <- wdro_precision(solve(truth), mask = truth != 0)
  expect_equal(
    as.data.frame(node_table(fit)),
    data.frame(
      node = paste0("V", 1:5), degree = c(1, 2, 2, 1, 0),
      strength = c(0.5, 0.75, 0.65, 0.4, 0),
      expected_influence = c(0.5, 0.25, 0.15, 0.4, 0),
      closeness = c(1 / c(16.5, 12.5, 12.5, 17.5), 0),
      betweenness = c(0, 2, 2, 0, 0)
    ),
    tolerance = 1e-5
  )
})

test_that("centralities are igraph's, for every kind of fit", {
  for (fit in every_fit()$fits) {
    graph <- as.igraph(fit)
    weights <- igraph::E(graph)$weight
    table <- node_table(fit)
    expect_identical(table$node, fit$nodes)
    expected <- cbind(
      igraph::degree(graph), igraph::strength(graph, weights = abs(weights)),
      igraph::strength(graph),
      igraph::closeness(graph, weights = 1 / abs(weights)),
      igraph::betweenness(graph, weights = 1 / abs(weights))
    )
    expected[is.na(expected)] <- 0
    expect_equal(unname(as.matrix(table[2:6])), unname(expected))
    expect_identical(ncol(table) > 6, inherits(fit, "mswdro_sparse"))
  }
})

test_that("a posterior's intervals hold the true strengths", {
  set.seed(1)
  sim <- simulate_signed(12, 0, n_target = 1000, density = 0.3)
  fit <- select_edges(quick_fit(NULL, sim$target, model = "signed"))
  table <- node_table(fit)
  truth <- rowSums(abs(cov2cor(sim$precision))) - 1
  held <- table$strength_lower < truth & truth < table$strength_upper
  expect_gt(mean(held), 0.8)
  expect_lt(max(table$strength_upper - table$strength_lower), 0.4)
  narrow <- node_table(fit, 0.5)
  expect_true(all(narrow$strength_lower > table$strength_lower))
  expect_input_error(node_table(fit, 95), "`level`")
})

test_that("a graph without edges has centralities of zero", {
  set.seed(2)
  site <- site_summary(covariance = diag(4), n = 1e4)
  table <- node_table(select_edges(quick_fit(NULL, site, model = "signed")))
  expect_identical(unique(unlist(table[2:6])), 0)
  expect_false(anyNA(table))
})
