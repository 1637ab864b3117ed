scans <- function(baseline = 0) {
  sites <- simulate_sites(6, 2, n_source = 120)$sources
  long <- do.call(rbind, Map(
    data.frame,
    site = names(sites), subject = list(rep(letters[1:4], each = 30)), sites
  ))
  levels <- matrix(stats::rnorm(8 * 6, sd = baseline), 8)
  long[-(1:2)] <- long[-(1:2)] + levels[rep(1:8, each = 30), ]
  long
}

fit_scans <- function(x) {
  mswdro(x, "source2", "site", subject = "subject", model = "laplacian")
}

test_that("subjects' baselines are pointed out, and can be removed", {
  set.seed(1)
  clean <- scans()
  set.seed(1)
  raw <- scans(5)
  expect_silent(fit_scans(clean))
  expect_warning(fit_scans(raw), "center_subjects")
  by <- c("site", "subject")
  expect_equal(center_subjects(raw, by), center_subjects(clean, by))
  expect_silent(fit_scans(center_subjects(raw, by)))
})

test_that("slow time series are not taken for baselines", {
  set.seed(2)
  for (memory in c(0.5, 0.8, 0.9)) {
    sim <- simulate_subjects(10, c(5, 5, 4), 40, autocorrelation = memory)
    expect_silent(mswdro(sim$sources, sim$target, model = "laplacian"))
  }
})

test_that("every form of subjects is centred as scale() would", {
  set.seed(3)
  long <- scans(5)[1:120, -1]
  long[2, "V1"] <- NA
  expected <- scale(long[1:30, -1], scale = FALSE)
  site <- site_subjects(long[-1], long$subject, diagnosis = c(1, 1, 2, 2))
  centred <- center_subjects(list(one = site))$one
  expect_equal(centred[["a"]], expected, ignore_attr = TRUE)
  expect_identical(attributes(centred), attributes(site))
  expect_equal(
    as.matrix(center_subjects(long, "subject")[-1]), as.matrix(centred),
    ignore_attr = TRUE
  )
  expect_input_error(center_subjects(long), "`by` must name")
  expect_input_error(center_subjects(list(diag(2))), "site_subjects")
  long$subject[7] <- NA
  expect_input_error(center_subjects(long, "subject"), "Row 7")
})

test_that("a node that is dead in one subject is pointed out", {
  set.seed(4)
  long <- scans()
  long$V3[31:60] <- 0
  expect_warning(fit_scans(long), "source1.*\"b\".*\"V3\"")
})

test_that("columns of subjects and times are not silently nodes", {
  set.seed(5)
  long <- scans()
  expect_warning(fit_scans(cbind(long, time = 1:30 / 30)), "\"time\"")
  expect_input_error(mswdro(long, site = "site"), "or `subject`")
  long$subject <- match(long$subject, letters)
  expect_warning(
    mswdro(long, site = "site", model = "laplacian"), "\"subject\" rises"
  )
})

test_that("new rows may keep their labels", {
  set.seed(6)
  long <- scans()
  fit <- fit_scans(long)
  new <- long[121:200, ]
  expect_equal(predict(fit, new), predict(fit, new[-(1:2)]))
  expect_equal(heldout_loss(fit, new), heldout_loss(fit, new[-(1:2)]))
})
