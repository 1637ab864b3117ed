test_that("evidence needs a factor of ten against even and fitted odds", {
  sparse <- c(0.95, 0.85, 0.05, rep(0.001, 97))
  expect_identical(
    edge_evidence(sparse, sparse)[1:4],
    c("present", "undecided", "undecided", "absent")
  )
  dense <- c(0.05, 0.95, rep(0.9999, 98))
  expect_identical(
    edge_evidence(dense, dense)[1:3], c("absent", "undecided", "present")
  )
  # An edge of unknown sign is not absent.
  expect_identical(edge_evidence(0.04, 0.08 + 0.4), "undecided")
})

test_that("few rows leave pairs undecided, and many decide them rightly", {
  evidence <- function(rows) {
    sim <- withr::with_seed(1, simulate_signed(12, 0, n_target = rows))
    fit <- select_edges(mswdro(NULL, sim$target, model = "signed"))
    split(
      sim$precision[lower.tri(sim$precision)] != 0,
      factor(
        edge_table(fit, all = TRUE)$evidence,
        c("present", "absent", "undecided")
      )
    )
  }
  set.seed(1)
  expect_gt(length(evidence(8)$undecided), 60)
  many <- evidence(3000)
  expect_lt(length(many$undecided), 20)
  expect_true(all(many$present))
  expect_false(any(many$absent))
})

test_that("a small target learns whether it is the graph that sources copy", {
  set.seed(2)
  belief <- replicate(4, {
    sim <- simulate_signed(n_source = c(rep(200, 5), 40), n_target = 40)
    shared <- sim$precision != 0 & lower.tri(sim$precision)
    vapply(list(sim$target, sim$sources[[6]]), function(target) {
      fit <- mswdro(
        sim$sources[1:5], target,
        model = "signed", weights = rep(1, 6), rho = 0.1, epsilon = 0
      )
      median(select_edges(fit, sweeps = 100)$probability[shared])
    }, 1)
  })
  expect_gt(mean(belief[1, ]), 0.95)
  expect_lt(mean(belief[2, ]), 0.9)
})

test_that("graphs of few nodes do not fill up with faint edges", {
  set.seed(3)
  excess <- replicate(6, {
    sim <- simulate_signed(8, 12, 30, rewire = 0, density = 0.3)
    joint <- mswdro_joint(sim$sources, model = "signed", sweeps = 300)
    edges <- sum(sim$precision[lower.tri(sim$precision)] != 0)
    sum(joint$shared$details$posterior$probability) / edges
  })
  expect_lt(mean(excess), 1.15)
})
