set.seed(1)
sources <- clustered_sites(c(2, 3))$sources
joint <- mswdro_joint(sources, model = "signed", sweeps = 100)

test_that("a joint fit, its sites and its clusters print briefly", {
  expect_match(expect_brief(joint), "2 clusters: cluster1 .2., cluster2 .3")
  sparse <- select_edges(joint)
  present <- sum(edge_table(sparse, all = TRUE)$evidence == "present")
  expect_match(expect_brief(sparse), sprintf(" %d present", present))
  for (fit in list(joint[[1]], joint[["cluster2"]], sparse$shared)) {
    expect_brief(fit)
  }
})

test_that("its summary has the clusters, what sets them apart, and checks", {
  found <- summary(joint)
  expect_identical(found$sites$cluster, site_clusters(joint)$cluster)
  expect_match(printed(found), "sets cluster1 apart: V.*Checks of the")
  passed <- stats::setNames(found$checks$passed, found$checks$check)
  expect_true(all(passed[c("clusters", "lags", "outliers", "chains")]))
  one <- mswdro_joint(sources, model = "signed", sweeps = 100, clusters = 1)
  expect_false(summary(one)$checks$passed[1])
  windows <- mswdro_windows(sources$a1, 100, model = "signed", sweeps = 100)
  expect_identical(summary(windows)$checks$passed[1], NA)
})

test_that("it says what its figures count", {
  text <- expect_brief(select_edges(joint))
  expect_match(text, "Summed over sites: expect .* Pairs, summed over sites")
  expect_match(printed(summary(joint)), "that of belonging to the cluster")
  lagged <- briefly(
    mswdro_joint, diary_rows(), site = "person", lags = 1, day = "day",
    time = "beep", covariates = "age"
  )
  expect_match(expect_brief(lagged), "of 50 steps.*Adjusted for: .*1 covariate")
})

test_that("it counts the improbable edges that a rate lets in", {
  loose <- select_edges(joint, fdr = 0.3)
  count <- sum(edge_table(loose)$probability < 0.5)
  expect_gt(count, 1)
  expect_match(expect_brief(loose), sprintf("than true: %d edges", count))
  expect_no_match(expect_brief(select_edges(joint)), "than true")
  expect_match(printed(summary(loose)), "Heaviest shared edges")
})
