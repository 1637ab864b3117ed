set.seed(1)
# Two paths of 12 nodes that have their first 4 edges in common.
usual <- path_precision(rep(0.4, 11))
other <- precision_with(
  12, rbind(cbind(1:4, 2:5), cbind(5:10, 7:12)), rep(c(0.4, -0.4), c(4, 6))
)
sites <- c(
  gaussian_sites(usual, 5, 150, "a"), gaussian_sites(other, 4, 150, "b")
)
joint <- mswdro_joint(sites, model = "signed", sweeps = 100)
truth <- rep(c("cluster1", "cluster2"), 5:4)

test_that("a joint fit finds its clusters, and gives each one's graph", {
  table <- site_clusters(joint)
  expect_identical(table$site, names(sites))
  expect_identical(as.character(table$cluster), truth)
  expect_equal(site_clusters(joint[["b2"]]), table[7, ], ignore_attr = TRUE)
  sparse <- select_edges(joint)
  expect_identical(signed_score(sparse[["cluster1"]], usual), 1)
  expect_identical(signed_score(sparse$clusters$cluster2, other), 1)
  expect_lt(max(abs(adjacency(joint[["cluster2"]]) - partials_of(other))), 0.12)
  expect_null(mswdro_joint(sites[1:3], sweeps = 40)$clusters)
})

test_that("the edges that set a cluster apart are described", {
  table <- edge_differences(joint, between = "cluster2")
  pairs <- split(pair_names(table), table$difference)
  expect_setequal(pairs$gained, sprintf("V%d--V%d", 5:10, 7:12))
  expect_setequal(pairs$lost, sprintf("V%d--V%d", 5:11, 6:12))
  expect_match(printed(table), "cluster2 differs from cluster1.*no test")
  both <- c("cluster1", "cluster2")
  expect_identical(edge_differences(joint, between = both), table)
  expect_identical(edge_differences(select_edges(joint), between = both), table)
  expect_error(edge_differences(joint), "of the clusters")
})

test_that("clusters that were found are not tested as if they were given", {
  refused <- function(...) {
    expect_error(edge_differences(joint, ...), class = "mswdro_cluster_error")
  }
  refused(groups = site_clusters(joint)$cluster)
  refused(groups = truth)
  refused(between = "cluster1", fdr = 0.1)
  expect_message(
    edge_differences(joint, groups = rep(1:2, 5:4)),
    class = "mswdro_cluster_message"
  )
  expect_silent(edge_differences(joint, groups = rep_len(1:2, 9)))

  labels <- stats::setNames(rep(c("well", "ill"), 5:4), names(sites))
  given <- mswdro_joint(
    sites,
    model = "signed", sweeps = 100, clusters = labels
  )
  expect_named(given$clusters, c("well", "ill"))
  expect_silent(edge_differences(given, groups = site_clusters(given)$cluster))
  table <- edge_differences(given, between = "ill", fdr = 0.1)
  expect_gte(nrow(table), 13)
  expect_no_match(printed(table), "no test")
})

test_that("a Laplacian's clusters have graphs too", {
  set.seed(2)
  sim <- clustered_sites(c(3, 3), signed = FALSE)
  joint <- mswdro_joint(sim$sources, model = "laplacian", sweeps = 100)
  expect_gt(signed_score(select_edges(joint)[["cluster1"]], sim$truth), 0.85)
  table <- edge_differences(joint, between = "cluster1")
  gained <- table[table$difference == "gained", ]
  expect_gt(mean(sim$truth[cbind(gained$from, gained$to)] != 0), 0.85)
})
