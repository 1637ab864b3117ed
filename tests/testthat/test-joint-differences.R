usual <- path_precision(c(0.4, -0.4, 0.4, 0.4, 0))

listed <- function(table) sort(paste(table$from, table$to, table$difference))

test_that("two sites' gains, losses and changes of sign are listed", {
  set.seed(1)
  sites <- gaussian_sites(usual, 3, 400)
  sites$odd <- precision_rows(path_precision(c(-0.4, -0.4, 0.4, 0, 0.4)), 400)
  joint <- mswdro_joint(sites)
  table <- edge_differences(joint, between = c("site1", "odd"))
  expect_identical(
    listed(table), c("V1 V2 reversed", "V4 V5 lost", "V5 V6 gained")
  )
  pairs <- cbind(table$from, table$to)
  expect_identical(table$first, adjacency(joint[["site1"]])[pairs])
  expect_identical(table$second, adjacency(joint[["odd"]])[pairs])
  expect_match(printed(table), "How odd differs from site1")
  expect_identical(
    listed(edge_differences(joint, fdr = 0.05, between = c("odd", "site1"))),
    c("V1 V2 reversed", "V4 V5 gained", "V5 V6 lost")
  )
  alike <- edge_differences(joint, between = c("site1", "site2"))
  expect_identical(nrow(alike), 0L)
})

test_that("groups differ in a weight, whatever its sign", {
  set.seed(2)
  other <- path_precision(c(0.4, -0.1, 0.1, 0.4, 0))
  scans <- c(gaussian_sites(usual, 8, 150), gaussian_sites(other, 8, 150, "x"))
  labels <- rep(c("control", "case"), each = 8)
  subjects <- site_subjects(scans, diagnosis = factor(labels, unique(labels)))
  joint <- mswdro_joint(subjects, sweeps = 100)
  table <- edge_differences(joint, fdr = 0.05)
  expect_identical(listed(table), c("V2 V3 higher", "V3 V4 lower"))
  expect_lt(max(abs(abs(table$second - table$first) - 0.3)), 0.08)
  expect_identical(edge_differences(joint, fdr = 0.05, groups = labels), table)
  named <- stats::setNames(labels, names(scans))[16:1]
  expect_identical(edge_differences(joint, fdr = 0.05, groups = named), table)
  fewer <- edge_differences(joint, fdr = 0.05, groups = replace(labels, 2, NA))
  expect_identical(listed(fewer), listed(table))

  found <- replicate(40, {
    nrow(edge_differences(joint, fdr = 0.1, groups = sample(labels)))
  })
  expect_lte(mean(found > 0), 0.15)
})

test_that("partial correlations that are all positive are compared as such", {
  set.seed(3)
  scans <- function(value, name) {
    truth <- precision_with(3, lower.tri(diag(3)), value)
    gaussian_sites(truth, 5, 1000, name)
  }
  joint <- mswdro_joint(c(scans(0.2, "a"), scans(0.4, "b")), model = "signed")
  table <- edge_differences(joint, groups = rep(1:2, each = 5))
  expect_identical(as.character(table$difference), rep("higher", 3))
})

test_that("Laplacians differ in their shape, and not in their units", {
  set.seed(4)
  scans <- function(first, name) {
    ring <- igraph::make_ring(6)
    igraph::E(ring)$weight <- c(first, 1, 1, 1, 1, 1)
    rows <- replicate(6, simplify = FALSE, {
      simulate_sites(graph = ring, sources = 0, n_target = 200)$target
    })
    stats::setNames(rows, paste0(name, 1:6))
  }
  sites <- c(scans(1, "a"), lapply(scans(1, "b"), `*`, 3), scans(0.3, "c"))
  joint <- mswdro_joint(sites, model = "laplacian", sweeps = 100)
  compare <- function(...) {
    groups <- rep(c("a", "b", "c"), each = 6)
    edge_differences(joint, groups = groups, between = c(...))
  }
  expect_identical(nrow(compare("a", "b")), 0L)
  expect_identical(listed(compare("b", "c")[1, ]), "V1 V2 lower")
})

test_that("sides that cannot be compared are refused", {
  set.seed(5)
  joint <- mswdro_joint(gaussian_sites(usual, 3, 30), sweeps = 100)
  refused <- function(pattern, ...) {
    expect_input_error(edge_differences(joint, ...), pattern)
  }
  refused("`between` must name 2 of \"site1\"")
  refused("`between`", between = c("site1", "site1"))
  refused("`between`", between = c("site1", "site9"))
  refused("label for each of the 3", groups = 1:2)
  refused("\"b\" has one member", groups = c("a", "a", "b"))
  refused("`fdr`", between = c("site1", "site2"), fdr = 2)
})
