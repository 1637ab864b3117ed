x <- sample_signals(c("a", "b", "c"))

test_that("a comment's words never become names in silence", {
  body <- as_lines(unname(x), " ")
  prose <- c(
    "# filtered and detrended", "# TR = 2", "#units: percent change",
    "% scaled by mean"
  )
  for (comment in prose) {
    expect_identical(read_quietly(saved(c(comment, body))), unname(x))
  }
  for (comment in paste0(c("# ", "#", "## ", "; "), "motion corrected data")) {
    path <- saved(c(comment, body))
    expect_match(said(read_signals(path)), "\"motion\".*header = FALSE")
    expect_identical(read_quietly(path, header = FALSE), unname(x))
  }
  expect_identical(read_quietly(saved(c("# a b c", body))), x)
  expect_identical(read_quietly(saved(c(prose, "# a b c", body))), x)
  found <- read_signals(saved(c(prose[1], body)), header = TRUE)
  expect_identical(colnames(found), c("filtered", "and", "detrended"))
})

test_that("first rows with only a label are missing observations", {
  x[1:2, ] <- NA
  kinds <- list(
    sprintf("2020-01-%02d", 1:6), paste0("s", 8:13), 101:106,
    c("New York", "Ohio", "Utah", "Iowa", "Maine", "Texas")
  )
  for (labels in kinds) {
    lines <- gsub("NA", "", paste(c("id", labels), as_lines(x), sep = ","))
    expect_identical(read_quietly(saved(lines)), `rownames<-`(x, labels))
  }
  lines <- gsub("NA", "", paste(c("id", kinds[[1]]), as_lines(x), sep = ","))
  expect_identical(nrow(read_quietly(saved(lines[-1]))), 6L)
  expect_identical(nrow(read_quietly(saved(append(lines, "Winter,,,", 1)))), 6L)
})
