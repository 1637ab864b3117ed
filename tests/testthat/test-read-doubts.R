test_that("points that may group thousands are pointed out", {
  lines <- c("a;b", "1.234;12.500", "980;7.125", "2.001;15")
  path <- saved(lines)
  expect_match(said(x <- read_signals(path)), "group thousands")
  expect_equal(x[, "a"], c(1.234, 980, 2.001))
  expect_silent(x <- read_signals(path, dec = ","))
  expect_equal(x[, "a"], c(1234, 980, 2001))
  expect_silent(read_signals(path, dec = "."))
})

test_that("one true decimal, however late, settles the points", {
  lines <- c("a;b", rep(c("1.234;12.500", "3.210;7.125"), 20))
  expect_silent(read_signals(saved(c(lines, "0.500;1.250"))))
  expect_silent(read_signals(saved(chartr(";", ",", lines))))
})

test_that("a row of codes under the names is pointed out", {
  x <- sample_signals(c("a", "b", "c"))
  path <- saved(append(as_lines(x), "2101,2002,2301", 1))
  expect_match(said(kept <- read_signals(path)), "line 2 .*header = 2")
  expect_equal(kept[-1, ], x)
  coded <- read_quietly(path, header = 2)
  expect_identical(colnames(coded), c("2101", "2002", "2301"))
  expect_equal(unname(coded), unname(x))
})

test_that("codes above whole numbers are pointed out", {
  set.seed(1)
  counts <- matrix(sample(999, 40), 10)
  lines <- as_lines(counts)
  path <- saved(c("101,317,205,480", lines))
  expect_match(said(read_signals(path)), "line 1 .*header = 1")
  expect_equal(unname(read_signals(path, header = 1)), counts)
  expect_silent(read_signals(path, header = FALSE))
  expect_silent(read_signals(saved(c("a,b,c,d", lines))))
})

test_that("a time column after the row names is pointed out", {
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(data.frame(time = 0:4 * 2, a = sin(1:5), b = cos(1:5)), path)
  expect_message(read_signals(path), "index")
  x <- read_signals(path, drop = "time")
  expect_identical(colnames(x), c("a", "b"))
})
