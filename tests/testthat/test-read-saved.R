x <- sample_signals(c("a", "b", "c"))
gapped <- replace(x, 2, NA)

test_that("SPSS and Stata files give missing codes and value labels", {
  skip_if_not_installed("haven")
  table <- data.frame(x)
  table$site <- haven::labelled(rep(c(1, 2), each = 3), c(North = 1))
  spss <- stata <- table
  spss$a <- haven::labelled_spss(replace(x[, 1], 2, -9), c(no = -9), -9)
  stata$a[2] <- haven::tagged_na("r")
  folder <- withr::local_tempdir()
  paths <- file.path(folder, c("p.sav", "q.zsav", "r.dta"))
  haven::write_sav(spss, paths[1])
  haven::write_sav(spss, paths[2], compress = "zsav")
  haven::write_dta(stata, paths[3])
  for (path in paths) {
    expect_match(said(found <- read_signals(path)), "missing, in row 2")
    expect_identical(found, cbind(gapped, site = rep(1:2, each = 3)))
    expect_identical(
      suppressMessages(read_sites(path, site = "site")),
      list(North = gapped[1:3, ], "2" = gapped[4:6, ])
    )
  }
  expect_named(suppressMessages(read_sites(folder)), c("p", "q", "r"))
  for (path in paths) {
    writeBin(utils::head(readBin(path, "raw", 1e5), -60), path)
    expect_input_error(read_signals(path), "cut off")
  }
  expect_input_error(read_signals(saved("a,b", ".por")), "readable SPSS")
})

test_that("their labels, dates and remarks are treated as in any file", {
  skip_if_not_installed("haven")
  days <- as.Date("2024-01-01") + 0:5
  path <- withr::local_tempfile(fileext = ".sav")
  haven::write_sav(data.frame(date = days, x / 3, remark = "fine"), path)
  expect_warning(found <- read_signals(path), "remark")
  expect_identical(found, `rownames<-`(x / 3, format(days)))
})
