test_that("a job beyond the memory says what it needs and what to lower", {
  set.seed(1)
  sim <- simulate_sites(50, 2, 80, 30)
  fit <- quick_fit(sim$sources, sim$target)
  withr::local_options(mswdro.max_memory = 1e-4)
  refused <- function(code, pattern) {
    said <- expect_error(code, class = "mswdro_memory_error")
    expect_match(gsub("\\s+", " ", conditionMessage(said)), pattern)
  }
  refused(
    mswdro(sim$sources, sim$target),
    "3 sites on 50 nodes needs about 0.0011 GB.*fewer nodes.*With 14 nodes"
  )
  refused(mswdro_joint(sim$sources), "2 sites on 50 nodes needs")
  refused(select_edges(fit), "Sampling on 50 nodes needs")
  refused(wdro_precision(diag(50)), "A solve on 50 nodes needs")
  few <- lapply(c(sim$sources, list(sim$target)), function(x) x[, 1:14])
  expect_s3_class(quick_fit(unname(few)), "mswdro_fit")
})

test_that("Linux's free memory is read, in bytes", {
  skip_if_not(file.exists("/proc/meminfo"))
  fields <- utils::read.table("/proc/meminfo", fill = TRUE, row.names = 1)
  expect_gt(free_memory(), 1e7)
  expect_lt(free_memory(), 1024 * sum(fields[c("MemTotal:", "SwapTotal:"), 1]))
})
