x <- sample_signals(c("a", "b", "c"))

test_that("one file is split by a column of text or numbers, anywhere", {
  for (labels in list(c("north", "far, south"), c("02", "1"))) {
    table <- data.frame(x, where = labels)
    expected <- stats::setNames(list(x[c(1, 3, 5), ], x[c(2, 4, 6), ]), labels)
    for (order in list(1:4, c(4, 1:3), c(1, 4, 2, 3))) {
      path <- withr::local_tempfile(fileext = ".csv")
      utils::write.csv(table[order], path, row.names = FALSE)
      found <- expect_silent(read_sites(path, site = "where"))
      expect_identical(found, expected)
    }
  }
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(table, path)
  expect_identical(read_sites(path, site = "where"), expected)
})

test_that("a column of sites is found beyond any number of nodes", {
  wide <- x[, rep(1:3, 400)]
  colnames(wide) <- paste0("n", 1:1200)
  path <- saved(as_lines(cbind(wide, site = 1:2)))
  expect_identical(read_sites(path, site = "site")[["2"]], wide[c(2, 4, 6), ])
})

test_that("subjects come from a column, in one file or many", {
  who <- c(7, 9, 7, 3, 3, 4)
  path <- saved(as_lines(cbind(id = who, site = rep(1:2, each = 3), x)))
  expect_identical(
    expect_silent(read_sites(path, site = "site", subject = "id")),
    list(
      "1" = site_subjects(x[1:3, ], who[1:3]),
      "2" = site_subjects(x[4:6, ], who[4:6])
    )
  )
  paths <- c(a = saved(as_lines(cbind(x, who))), b = path)
  file.copy(paths[1], path, overwrite = TRUE)
  expect_identical(
    read_sites(paths, subject = "who"),
    list(a = site_subjects(x, who), b = site_subjects(x, who))
  )
})

test_that("a site's rows are gathered from several files", {
  paths <- c(
    saved(as_lines(cbind(x, site = 1:2))), saved(as_lines(cbind(site = 2, x)))
  )
  found <- read_sites(paths, site = "site")
  expect_identical(found[["2"]], rbind(x[c(2, 4, 6), ], x))
  expect_length(read_sites(list(paths), site = "site")[["2"]], 2)
})

test_that("faulty labels name their column and line", {
  path <- saved(as_lines(cbind(x, site = c(1, 1, NA, 2, 2, 2))))
  expect_input_error(read_sites(path, site = "lab"), "no column \"lab\"")
  expect_input_error(read_sites(path, site = 4), "must be a column's name")
  expect_input_error(read_sites(path, site = "site"), "line 4.*na.pass")
  heard <- said(found <- read_sites(path, site = "site", na.action = na.pass))
  expect_match(heard, "no site in line 4")
  expect_identical(found, list("1" = x[1:2, ], "2" = x[4:6, ]))
  expect_input_error(read_sites(path, na.action = na.omit), "na.fail")
})

test_that("na.pass fills the nodes that a file lacks", {
  paths <- c(p = saved(as_lines(x[, 1:2])), q = saved(as_lines(x[, 3:2])))
  expect_input_error(read_sites(paths), "lacks \"c\".*na.action = na.pass")
  heard <- said(found <- read_sites(paths, na.action = na.pass))
  expect_match(heard, "lacks \"c\".*lacks \"a\"")
  expect_identical(
    found, list(p = cbind(x[, 1:2], c = NA), q = cbind(a = NA, x[, 2:3]))
  )
  expect_input_error(
    read_sites(c(paths, saved(as_lines(unname(x)))), na.action = na.pass),
    "no column names"
  )
})

test_that("a column of labels is found in any case, and its twins are joined", {
  file <- withr::local_tempfile(fileext = ".rds")
  rows <- data.frame(Site = c("A b", "A  b", "C", "C"), x = 1:4, y = c(2, 5:7))
  saveRDS(rows, file)
  expect_message(
    sites <- read_sites(file, site = "site"), class = "mswdro_label_message"
  )
  expect_identical(lapply(sites, nrow), list(`A b` = 2L, C = 2L))
})

test_that("files that share no node are not sent to na.pass", {
  files <- file.path(withr::local_tempdir(), c("one.rds", "two.rds"))
  saveRDS(cbind(a = c(1, 3, 2), b = c(5, 4, 7)), files[1])
  saveRDS(cbind(c = c(1, 3, 2), d = c(5, 4, 7)), files[2])
  for (policy in c(na.fail, na.pass)) {
    expect_error(
      read_sites(files, na.action = policy), "share\\s+none",
      class = "mswdro_read_error"
    )
  }
})

test_that("words, days and confound files are each told their cure", {
  survey <- saved(c("clinic,a,b", rep(c("N,yes,no", "S,no,yes"), 5)))
  expect_input_error(
    read_sites(survey, site = "clinic"), "read.csv.*family = .ordinal"
  )
  rows <- sprintf("p,%d,%.2f,%.2f", rep(1:4, each = 3), sin(1:12), cos(1:12))
  diary <- saved(c("person,day,a,b", rows))
  expect_match(
    said(read_sites(diary, site = "person")), "FALSE.*time.*day.*covariates"
  )
  said(kept <- read_sites(diary, site = "person", row_names = FALSE))
  expect_equal(unname(kept$p[, "day"]), rep(1:4, each = 3))
  files <- c(a = saved(c("a,b", "0.1,0.5")), b = saved(c("x,y", "0.3,0.2")))
  expect_input_error(read_sites(files), "only the files of the series")
})

test_that("a file of answers in words is sent to a reader that keeps them", {
  path <- saved(c("site,a,b", "p,Yes,No", "p,No,No", "q,Yes,Yes", "q,No,Yes"))
  expect_input_error(read_sites(path, site = "site"), "read.csv")
})
