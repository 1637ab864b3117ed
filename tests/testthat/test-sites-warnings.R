test_that("a target that is also a source is pointed out", {
  set.seed(1)
  sim <- simulate_sites(6, 2, 30)
  overlap <- function(target, sources = sim$sources) {
    expect_warning(
      mswdro(sources, target), "source \"source2\"",
      class = "mswdro_overlap_warning"
    )
  }
  overlap(sim$sources$source2)
  overlap(sim$sources$source2[5:14, ])
  overlap(site_summary(sim$sources$source2))
  expect_silent(mswdro(sim$sources, "source2"))
})

test_that("rows that coarse data share by chance are no overlap", {
  set.seed(2)
  draw <- function(n) matrix(stats::rbinom(3 * n, 1, 0.5), n)
  expect_silent(
    mswdro(list(draw(200), draw(200)), draw(12), model = "laplacian")
  )
})

test_that("an index among the nodes is pointed out", {
  set.seed(3)
  sites <- simulate_sites(5, 2, 30)$sources
  numbered <- lapply(sites, cbind, id = 1:30)
  expect_warning(mswdro(numbered), "\"id\"", class = "mswdro_index_warning")
  expect_silent(mswdro(lapply(sites, cbind, id = stats::rnorm(30))))
})

test_that("columns in different units are pointed out", {
  set.seed(4)
  sim <- simulate_sites(8, 2, density = 0.5)
  expect_false(any(grepl("units", summary(mswdro(sim$sources))$findings)))
  sites <- lapply(sim$sources, function(x) t(t(x) * c(30, rep(1, 7))))
  fit <- mswdro(sites)
  expect_match(summary(fit)$findings, "\"V1\" varies .* units", all = FALSE)
  expect_warning(select_edges(fit), "\"V1\"", class = "mswdro_scale_warning")
  expect_silent(select_edges(mswdro(sites, standardize = TRUE)))
})
