set.seed(1)
latent <- path_sites(c(north = 150, south = 150, east = 20), nodes = 6)
scale_words <- c("never", "seldom", "often", "always")
mixed <- lapply(latent, function(x) {
  data.frame(
    V1 = x$V1 > 0, V2 = ifelse(x$V2 > 0.3, "yes", "no"),
    V3 = factor(x$V3 > 0, labels = c("well", "ill")),
    V4 = cut(x$V4, c(-Inf, -1, 0, 1, Inf), scale_words, ordered_result = TRUE),
    V5 = stats::qpois(stats::pnorm(x$V5), 4), V6 = x$V6
  )
})
ordinal <- function(...) read_as(..., family = "ordinal")
codes <- function(data) lapply(data$sites, `[[`, "rows")

test_that("every kind of column becomes codes, and comes back as it was", {
  fit <- plain_fit(mixed, "east", family = "ordinal")
  rows <- new_sides(fit, mixed$east)$rows
  expect_equal(rows[, "V2"], 1 + (latent$east$V2 > 0.3), ignore_attr = TRUE)
  expect_equal(rows, fit$sites$east$observed$rows)
  expect_equal(as_columns(fit, rows), mixed$east)
  expect_equal(as_columns(fit, rows + 0.2)[1:4], mixed$east[1:4])
  expect_identical(update(fit), fit)
})

test_that("levels are matched by label, whichever a site has seen", {
  mixed$north$V4[mixed$north$V4 == "seldom"] <- "never"
  mixed$east$V4[mixed$east$V4 == "never"] <- "often"
  mixed$east$V2 <- "yes"
  odd <- lapply(mixed, droplevels)
  odd$south$V4[odd$south$V4 == "always"] <- "often"
  mixed$south$V4 <- replace(mixed$south$V4, TRUE, odd$south$V4)
  odd$south <- droplevels(odd$south)
  odd$east$V3 <- as.character(odd$east$V3)
  odd$north$V2 <- 1 * (odd$north$V2 == "yes")
  odd$south$V2[1] <- paste0(toupper(odd$south$V2[1]), " ")
  expect_silent(found <- ordinal(odd, "east"))
  expect_equal(codes(found), codes(ordinal(mixed, "east")))
  expect_identical(found$sites$east$absent, "V2")
})

test_that("labelled columns are matched by label, not by code", {
  skip_if_not_installed("haven")
  ill <- lapply(latent, function(x) x$V3 > 0)
  label <- function(x, codes) {
    haven::labelled_spss(
      codes[x + 1], c(well = codes[1], ill = codes[2], refused = 9), 9
    )
  }
  mixed$north$V3 <- label(ill$north, c(0, 1))
  mixed$south$V3 <- label(ill$south, c(0, 1))
  mixed$east$V3 <- label(ill$east, c(2, 1))
  expect_message(
    fit <- plain_fit(mixed, "east", family = "ordinal"),
    class = "mswdro_label_message"
  )
  rows <- fit$sites$east$observed$rows
  expect_equal(rows[, "V3"], 1 * ill$east, ignore_attr = TRUE)
  expect_identical(
    as.character(haven::as_factor(as_columns(fit, rows)$V3)),
    ifelse(ill$east, "ill", "well")
  )
})

test_that("coarse columns choose the family, and say so", {
  family <- function(x, ...) read_as(x, ..., model = "auto")$family
  expect_message(
    fit <- plain_fit(mixed, "east"), "ordinal.*V1.*latent",
    class = "mswdro_family_message"
  )
  expect_identical(fit$family, "ordinal")
  answers <- lapply(latent, as_answers)
  expect_identical(family(answers), "ordinal")
  expect_identical(family(lapply(latent, function(x) x > 0)), "ordinal")
  expect_identical(family(answers, family = "student"), "student")
  expect_identical(read_as(answers)$family, "gaussian")
  # Each site has five values, but the scale has six.
  answers$east <- answers$east + 1
  expect_identical(family(answers), "student")
  expect_identical(family(latent), "student")
  coded <- Map(cbind, latent, sex = list(0:1), id = list(1:2))
  expect_identical(family(coded, covariates = "sex", subject = "id"), "student")
})

test_that("what the ordinal family cannot take is named, with the cure", {
  many <- lapply(mixed, transform, V4 = factor(V4, ordered = FALSE))
  expect_input_error(ordinal(many), "V4.*4 categories.*ordered")
  expect_input_error(read_as(many, model = "signed"), "V4.*4 categories")
  expect_input_error(read_as(lapply(mixed, `[`, -4)), "V1.*\"ordinal\"")
  expect_input_error(site_summary(latent$east, family = "ordinal"), "polychor")
})

test_that("rare symptoms in a small target give no warning", {
  rare <- lapply(path_sites(c(200, 200, 12), nodes = 12), function(x) x > 1.2)
  expect_silent(fit <- plain_fit(rare, "source3", family = "ordinal"))
  expect_true(all(is.finite(precision(fit))))
})

test_that("parts of one scale are merged in an order that keeps them all", {
  parts <- list(c("a", "b", "c"), c("a", "e"), c("c", "d"), c("b", "d", "e"))
  expect_identical(merged_levels(parts[[1]], parts), letters[1:5])
})
