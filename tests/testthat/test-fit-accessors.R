named_fit <- function() {
  set.seed(1)
  graph <- igraph::make_ring(5)
  igraph::V(graph)$name <- c("007", "1e3", "a b", "\u00e9t\u00e9", "NA")
  sim <- simulate_sites(sources = 2, graph = graph)
  list(sim = sim, fit = mswdro(sim$sources, sim$target))
}

test_that("node names stay text in every output", {
  case <- named_fit()
  nodes <- colnames(case$sim$target)
  expect_identical(nodes[1:2], c("007", "1e3"))
  expect_identical(dimnames(adjacency(case$fit)), list(nodes, nodes))
  pairs <- edge_table(case$fit, all = TRUE)
  expect_identical(unique(c(pairs$from, pairs$to)), nodes)
  expect_identical(igraph::V(igraph::as.igraph(case$fit))$name, nodes)
  expect_identical(names(coef(case$fit))[1], "007--1e3")
})

test_that("the accessors describe one graph", {
  fit <- named_fit()$fit
  w <- adjacency(fit)
  expect_equal(laplacian(fit), diag(rowSums(w)) - w)
  edges <- edge_table(fit)
  expect_identical(edges$weight, w[cbind(edges$from, edges$to)])
  expect_identical(edges$weight, sort(w[lower.tri(w) & w > 0], TRUE))
  expect_identical(unname(coef(fit)), w[lower.tri(w)])
  expect_equal(igraph::strength(igraph::as.igraph(fit)), rowSums(w))
  expect_named(weights(fit), c("source1", "source2", "target"))
  expect_output(print(fit), "5 nodes.*20 rows")
  expect_match(described(fit), "5 nodes.*20 rows.*Converged")
})

test_that("the log-likelihood is that of the contrasts", {
  case <- named_fit()
  basis <- qr.Q(qr(cbind(1, diag(5))))[, -1]
  precision <- t(basis) %*% laplacian(case$fit) %*% basis
  rows <- scale(case$sim$target, scale = FALSE) %*% basis
  log_det <- determinant(precision)$modulus[[1]]
  energy <- sum((rows %*% precision) * rows)
  expect_equal(
    as.numeric(logLik(case$fit)),
    (20 * (log_det - 4 * log(2 * pi)) - energy) / 2
  )
  expect_equal(
    heldout_loss(case$fit, case$sim$target[, 5:1]), (energy / 19 - log_det) / 5
  )
  expect_input_error(heldout_loss(case$fit, case$sim$target[, -1]), "\"007\"")
})

test_that("a fit from a later format is refused", {
  fit <- named_fit()$fit
  fit$format <- fit$format + 1L
  expect_input_error(laplacian(fit), "Update the package")
  expect_input_error(laplacian(diag(2)), "must be a fit")
})

test_that("accuracy counts edges and measures the error", {
  path <- laplacian_of(1 * (abs(outer(1:4, 1:4, `-`)) == 1))
  full <- laplacian_of(1 - diag(4))
  expect_equal(
    graph_accuracy(full, path),
    c(
      f_score = 2 / 3, precision = 0.5, recall = 1,
      relative_error = relative_error(full, path)
    )
  )
})

test_that("no export masks a common name", {
  ours <- getNamespaceExports("mswdro")
  others <- c("base", "stats", "utils", "graphics", "igraph", "ggplot2")
  shared <- lapply(others, function(package) {
    names <- intersect(ours, getNamespaceExports(package))
    for (name in names) {
      expect_identical(
        getExportedValue("mswdro", name), getExportedValue(package, name)
      )
    }
    names
  })
  expect_identical(unlist(shared), c("as.igraph", "autoplot"))
})

test_that("a fit as a data frame is its table of edges", {
  fit <- wdro_laplacian(diag(3) + 0.5 * (abs(outer(1:3, 1:3, `-`)) == 1))
  expect_identical(as.data.frame(fit), edge_table(fit))
  expect_equal(nrow(as.data.frame(fit, all = TRUE)), 3)
  expect_input_error(plot(fit, main = "A title"), "`main`.*labs")
})
