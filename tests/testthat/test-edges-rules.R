test_that("the F-score rule keeps the best of all sets", {
  set.seed(1)
  sets <- unname(as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), 8))))
  for (trial in 1:20) {
    probability <- runif(8)^2
    scores <- 2 * drop(sets %*% probability) /
      (rowSums(sets) + sum(probability))
    expect_identical(
      probable_edges(probability, NULL, "f_score"), sets[which.max(scores), ]
    )
  }
})

test_that("the F-score rule stays within a rate, and can keep nothing", {
  probability <- c(0.95, 0.45, 0.44, 0.43, 0.01)
  kept <- function(...) sum(probable_edges(...))
  expect_identical(kept(probability, NULL), 1L)
  expect_identical(kept(probability, NULL, "f_score"), 4L)
  expect_identical(kept(probability, 0.4, "f_score"), 3L)
  expect_identical(kept(c(0.03, 0.02, 0.01), NULL, "f_score"), 0L)
  expect_identical(kept(numeric(3), NULL, "f_score"), 0L)
})

test_that("the default rule points to the F-score where that does better", {
  set.seed(2)
  sim <- simulate_signed(30, 3, 60, 20, density = 0.3)
  dense <- quick_fit(sim$sources, sim$target, model = "signed")
  run <- function(...) {
    withr::with_seed(1, select_edges(dense, ..., sweeps = 200))
  }
  plain <- run()
  scored <- run(rule = "f_score")
  expect_identical(scored$probability, plain$probability)
  expect_match(described(plain), "most of them: rule = \"f_score\"")
  expect_match(printed(plain), "Next: rule = \"f_score\"")
  expect_match(described(scored), "kept for the best expected F-score")
  expect_no_match(described(scored), "most of them")
  expect_no_match(printed(scored), "f_score")
  scores <- vapply(list(plain, scored), signed_score, 1, sim$precision)
  expect_gt(diff(scores), 0.1)
  expect_input_error(run(rule = "best"), "`rule`")

  sim <- simulate_sites(8, 2, n_target = 200)
  settled <- select_edges(quick_fit(sim$sources, sim$target), sweeps = 100)
  expect_no_match(printed(settled), "f_score")
})
