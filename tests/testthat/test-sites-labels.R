rows_of <- function(fit) vapply(fit$sites, `[[`, 1, "n")

test_that("a blank label is a missing one", {
  set.seed(1)
  long <- stack_sites(path_sites())
  long$site[3:4] <- c("", " \u00a0")
  expect_input_error(plain_fit(long, site = "site"), "row 3 is .* blank")
  long$site <- factor(long$site)
  expect_message(
    fit <- plain_fit(long, "east", "site", na.action = na.omit), "omitted 2"
  )
  expect_equal(
    precision(fit), precision(plain_fit(long[-(3:4), ], "east", "site"))
  )
  expect_input_error(site_subjects(long[-1], long$site), "row 3 is missing")
  expect_input_error(center_subjects(long, "site"), "Row 3 .* no label")
})

test_that("labels that look the same are joined", {
  skip_if_not(l10n_info()[["UTF-8"]])
  set.seed(2)
  sites <- stats::setNames(path_sites(), c("Li\u00e8ge", "New York", "east"))
  long <- stack_sites(sites)
  long$site[c(1, 2, 121, 122, 241)] <- c(
    "Lie\u0300ge", "Li\u00e8ge ", "New\u00a0York", "New  York", "\ufeffeast"
  )
  expect_message(
    fit <- plain_fit(long, "Lie\u0300ge", "site"),
    class = "mswdro_label_message"
  )
  expect_equal(fit, plain_fit(sites, "Li\u00e8ge"), ignore_attr = TRUE)
  expect_setequal(names(fit$sites), names(sites))
})

test_that("labels that nearly look the same stay apart, with a warning", {
  set.seed(3)
  long <- stack_sites(path_sites())
  for (slip in c("North", "north.", "nor th")) {
    long$site[1:30] <- slip
    expect_said(fit <- plain_fit(long, site = "site"), "label", "and \"north\"")
    expect_length(fit$sites, 4)
  }
  expect_said(plain_fit(long, subject = "site"), "label", "and \"north\"")
  expect_said(briefly(mswdro_joint, long, subject = "site"), "label", "north")
  distinct <- c("1.1", "11", "CD4", "CD4-", "CD4+", "1", "-1")
  long$site <- rep(distinct, each = 40)
  expect_silent(plain_fit(long, site = "site"))
})

test_that("a column of labels is found in any letter case", {
  set.seed(4)
  sites <- path_sites()
  long <- stats::setNames(stack_sites(sites), c("SITE", names(sites$east)))
  expected <- precision(plain_fit(sites, "east"))
  for (fit in list(
    plain_fit(long, "east", "site"),
    plain_fit(~ . | Site, "east", data = long),
    plain_fit(long[1:240, ], long[241:280, ], "site"),
    plain_fit(split(long, long$SITE), "east", "site")
  )) {
    expect_equal(precision(fit), expected)
  }
  joint <- briefly(mswdro_joint, long, subject = "site")
  expect_identical(names(joint), names(sites))
})

test_that("several columns give a site for each combination", {
  set.seed(5)
  long <- stack_sites(path_sites())
  long$wave <- factor(c("after", "before"), c("before", "after"))
  long <- long[long$site != "east" | long$wave == "after", ]
  fit <- plain_fit(long, "east/after", c("site", "wave"))
  expect_identical(rows_of(fit), c(
    "north/before" = 60, "north/after" = 60, "south/before" = 60,
    "south/after" = 60, "east/after" = 20
  ))
  expect_equal(fit$sites[[2]]$mean, colMeans(long[seq(1, 120, 2), 2:6]))
  joint <- briefly(mswdro_joint, ~., c("site", "wave"), data = long)
  expect_identical(names(joint), names(fit$sites))
  expect_input_error(plain_fit(long, site = c("site", "wav")), "names, \"wav\"")
  long$wave[7] <- NA
  expect_input_error(plain_fit(long, site = c("site", "wave")), "row 7 is miss")
})

test_that("a grouped tibble's groups are its sites", {
  set.seed(6)
  sites <- path_sites()
  group <- function(x) {
    groups <- data.frame(site = unique(x$site))
    groups$.rows <- unname(split(seq_len(nrow(x)), x$site)[groups$site])
    classes <- c("grouped_df", "tbl_df", "tbl", "data.frame")
    structure(x, groups = groups, class = classes)
  }
  long <- group(stack_sites(sites))
  expected <- precision(plain_fit(sites, "east"))
  expect_equal(precision(plain_fit(long, "east")), expected)
  expect_equal(precision(plain_fit(~., "east", data = long)), expected)
  expect_identical(names(briefly(mswdro_joint, long)), names(sites))
  expect_length(briefly(mswdro_joint, long, subject = "site"), 3)
  expect_input_error(mswdro_windows(long, 40), "one site.*3 labels")
  expect_length(briefly(mswdro_windows, group(stack_sites(sites[1])), 40), 3)
})

test_that("a labelled column names its sites by its value labels", {
  skip_if_not_installed("haven")
  set.seed(7)
  sites <- path_sites()
  long <- stack_sites(sites)
  long$site <- haven::labelled_spss(
    replace(match(long$site, names(sites)), 1, 9L),
    c(north = 1L, east = 3L, unknown = 9L),
    na_values = 9L
  )
  for (target in list("east", 3)) {
    expect_message(
      fit <- plain_fit(long, target, "site", na.action = na.omit), "omitted 1"
    )
    expect_identical(rows_of(fit), c(north = 119, "2" = 120, east = 40))
  }
})
