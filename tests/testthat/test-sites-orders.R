grades <- c("poor", "fair", "good", "best")

graded_sites <- function() {
  lapply(path_sites(), function(x) {
    x[] <- lapply(x, cut, c(-Inf, -1, 0, 1, Inf), grades, ordered_result = TRUE)
    x
  })
}

test_that("levels in another order are matched by label", {
  set.seed(1)
  sites <- graded_sites()
  expected <- expect_silent(plain_fit(sites, "east", family = "rank"))
  for (levels in list(rev(grades), sort(grades), c("ideal", rev(grades)))) {
    for (site in c("north", "east")) {
      other <- sites
      other[[site]]$V2 <- ordered(other[[site]]$V2, levels)
      expect_message(
        fit <- plain_fit(other, "east", family = "rank"),
        paste0(site, ".*V2"),
        class = "mswdro_label_message"
      )
      expect_equal(precision(fit), precision(expected))
    }
  }
  expect_message(briefly(mswdro_joint, other, family = "rank"), "east.*V2")
  other$east$V2 <- ordered(other$east$V2, c("ideal", sort(grades)))
  expect_input_error(plain_fit(other, family = "rank"), "east.*V2.*be matched")
})

test_that("levels in another language keep their own order", {
  set.seed(2)
  sites <- graded_sites()
  expected <- precision(plain_fit(sites, family = "rank"))
  levels(sites$south$V1) <- c("mal", "passable", "bien", "parfait")
  fit <- expect_silent(plain_fit(sites, family = "rank"))
  expect_equal(precision(fit), expected)
})

test_that("new rows get the fit's codes, whatever their levels", {
  set.seed(3)
  sites <- graded_sites()
  fit <- plain_fit(sites, "east", family = "rank")
  new <- sites$east[sites$east$V1 > "poor", ]
  expected <- predict(fit, new)
  expect_equal(predict(fit, droplevels(new)), expected)
  expect_equal(predict(update(fit, rho = 0.05), droplevels(new)), expected)
  turned <- transform(new, V3 = ordered(V3, rev(grades)))
  expect_message(expect_equal(predict(fit, turned), expected), "V3")
  expect_message(again <- update(fit, target = turned), "V3")
  expect_equal(precision(again), precision(update(fit, target = new)))
})

test_that("a column of IDs is first to be dropped", {
  x <- data.frame(id = paste0("p", 1:40), a = c("no", "yes"), b = 1:4)
  expect_input_error(
    read_as(list(x), family = "ordinal"), "nearly every row.*Drop it.*ordered"
  )
})
