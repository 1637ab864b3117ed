members <- function(fit) {
  table <- site_clusters(fit)
  unname(split(table$site, table$cluster, drop = TRUE))
}
true_members <- list(c("a1", "a2", "target"), paste0("b", 1:4))

test_that("unlike sources change nothing in a convex fit, in either model", {
  set.seed(1)
  for (model in c("signed", "laplacian")) {
    sim <- clustered_sites(signed = model == "signed")
    fit <- function(sources, ...) {
      mswdro(sources, sim$target, model = model, ...)
    }
    all <- expect_silent(fit(sim$sources))
    like <- fit(sim$sources[1:2])
    expect_identical(members(all), true_members)
    expect_true(all(site_clusters(all)$probability > 0.9))
    expect_equal(weights(all)[names(weights(like))], weights(like))
    expect_equal(adjacency(all), adjacency(like), tolerance = 1e-4)
    one <- fit(sim$sources, clusters = 1)
    expect_identical(site_clusters(one)$probability, rep(1, 7))
    expect_length(members(one), 1)
    expect_gt(sum(weights(one)[3:6]), 0)
  }
})

test_that("the edges follow the target's cluster, and not the majority", {
  set.seed(2)
  sim <- clustered_sites(c(2, 5))
  sparse <- function(...) select_edges(fit_signed(sim$sources, sim$target, ...))
  found <- sparse()
  expect_gt(
    signed_score(found, sim$truth),
    signed_score(sparse(clusters = 1), sim$truth) + 0.2
  )
  differences <- edge_differences(found)
  expect_lt(nrow(differences), 5)
  expect_identical(attr(differences, "between")[1], "the sources like it")
})

test_that("summaries give the clusters that their rows give", {
  set.seed(3)
  sim <- clustered_sites()
  fit <- fit_signed(lapply(sim$sources, site_summary), site_summary(sim$target))
  expect_identical(members(fit), true_members)
})

test_that("copies of one graph are one cluster, and no seed is used", {
  set.seed(4)
  sim <- simulate_signed()
  before <- .Random.seed
  fit <- expect_silent(fit_signed(sim$sources, sim$target))
  expect_length(members(fit), 1)
  expect_identical(.Random.seed, before)
})

test_that("a target that fits no cluster is told so, and leans on none", {
  set.seed(5)
  sim <- clustered_sites(c(1, 4), n_target = 100, nodes = 20)
  expect_message(
    fit <- fit_signed(sim$sources[-1], sim$target), "its own rows|none of the",
    class = "mswdro_cluster_message"
  )
  expect_equal(adjacency(fit), adjacency(fit_signed(NULL, sim$target)))
  expect_message(
    given <- fit_signed(sim$sources[-1], sim$target, weights = rep(1, 5)),
    "80%", class = "mswdro_cluster_message"
  )
  expect_equal(unname(weights(given)), rep(0.2, 5))
})

test_that("a graph without a target says when it averages unlike clusters", {
  set.seed(6)
  sources <- clustered_sites()$sources
  expect_said(fit_signed(sources), "cluster", "2 unlike clusters, of 4 and 2")
  expect_silent(fit_signed(sources, clusters = 1))
  expect_silent(fit_signed(sources, weights = c(1, 1, 0, 0, 0, 0)))
})

test_that("given clusters are kept, and a target left out is placed", {
  set.seed(7)
  sim <- clustered_sites()
  labels <- rep(c("ours", "theirs"), c(2, 4))
  names(labels) <- names(sim$sources)
  fit <- function(clusters) {
    fit_signed(sim$sources, sim$target, clusters = clusters)
  }
  placed <- site_clusters(fit(rev(labels)))
  expect_identical(as.character(placed$cluster), c(unname(labels), "ours"))
  forced <- fit(c(labels, target = "theirs"))
  expect_identical(unname(weights(forced)[1:2]), c(0, 0))
  fewer <- update(forced, sources = sim$sources[-1])
  expect_identical(members(fewer)[[2]], c(paste0("b", 1:4), "target"))
  again <- update(select_edges(forced, sweeps = 100), standardize = TRUE)
  expect_identical(site_clusters(again), site_clusters(forced))
  expect_error(fit(2), "number cannot be set", class = "mswdro_error")
  expect_error(fit(labels[-1]), "no cluster for the site \"a1\"")
  expect_error(fit(c(labels, c1 = "x")), "names \"c1\"")
})

test_that("refits find the clusters again, and the bootstrap keeps them", {
  set.seed(8)
  sim <- clustered_sites()
  fit <- fit_signed(sim$sources, sim$target)
  moved <- update(fit, target = "b1")
  expect_identical(unname(weights(moved)[c("a1", "a2", "target")]), c(0, 0, 0))
  expect_length(members(update(fit, clusters = 1)), 1)
  ends <- function(fit) edge_intervals(fit, replicates = 30)[1:5, ]
  all <- ends(fit)
  like <- ends(fit_signed(sim$sources[1:2], sim$target))
  expect_lt(max(abs(all$lower - like$lower), abs(all$upper - like$upper)), 0.1)
})

test_that("a fit that knows of no clusters has them found", {
  set.seed(9)
  sim <- clustered_sites(signed = FALSE)
  rival <- fit_baseline("gle_admm", sim$sources, sim$target, rho = 0.01)
  fit <- mswdro(sim$sources, sim$target)
  fit$clusters <- NULL
  expect_identical(members(fit), true_members)
  expect_identical(site_clusters(rival)$site, names(rival$sites))
  expect_error(site_clusters(wdro_precision(diag(3))), "has no\\s+sites")
})
