x <- sample_signals(c("a", "b", "c"))
ids <- c(1297, 1466, 1414, 1475, 1614, 1705)

test_that("a leading identifier labels the rows, and says so", {
  for (name in c("record_id", "PatientID", "subj.no", "MRN", "id_person")) {
    path <- saved(paste(c(name, ids), as_lines(x), sep = ","))
    expect_match(said(found <- read_signals(path)), paste0(name, ".*labels"))
    expect_identical(found, `rownames<-`(x, ids))
  }
})

test_that("identifiers and sites among the nodes are named, and stay usable", {
  for (name in c("site", "SITE_ID", "study_centre", "Cohort")) {
    table <- cbind(x, 1:2, case_no = ids)
    colnames(table)[4] <- name
    path <- saved(as_lines(table))
    expect_message(read_signals(path), class = "mswdro_read_message")
    heard <- said(found <- read_signals(path))
    expect_match(heard, "\"case_no\" looks like an identifier.*drop")
    expect_match(heard, paste0(name, "\" looks like labels of sites.*`site`"))
    expect_identical(found, table)
  }
  repeated <- cbind(subject = c(7, 9), x)
  heard <- said(found <- read_signals(saved(as_lines(repeated))))
  expect_match(heard, "\"subject\" looks like an identifier")
  expect_identical(found, repeated)
  serial <- cbind(who = c(ids, ids + 1), rbind(x, x))
  expect_match(said(read_signals(saved(as_lines(serial)))), "\"who\" looks")
})

test_that("measurements with the name of a label are nodes", {
  table <- sample_signals(c("case", "center", "lipid"))
  expect_identical(expect_silent(read_signals(saved(as_lines(table)))), table)
})

test_that("`drop` takes every column of a name", {
  table <- cbind(x[, 1:2], flag = 0, c = x[, 3], flag = 1)
  expect_identical(read_signals(saved(as_lines(table)), drop = "flag"), x)
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(table, path)
  expect_identical(read_signals(path, drop = "flag"), x)
})

test_that("an empty column is named, with the way to fit it", {
  for (j in 1:3) {
    table <- x
    table[, j] <- NA
    lines <- gsub("NA", "n/a", as_lines(table, "\t"))
    heard <- said(found <- read_signals(saved(lines)))
    expect_match(heard, paste0("column \"", letters[j], "\".*= na.pass"))
    expect_no_match(heard, "lines")
    expect_identical(found, table)
  }
})

test_that("a column that cannot be read is quoted", {
  weights <- paste(c(70, 81, 64, 90, 77, 58), "kg")
  path <- saved(paste(as_lines(x), c("weight", weights), sep = ","))
  expect_match(said(read_signals(path)), "\"weight\".*\"70 kg\"")
  path <- saved(paste(c("weight", weights), as_lines(x), sep = ","))
  expect_match(said(read_signals(path)), "\"weight\".*\"70 kg\"")
})

test_that("long format gets a hint, and wide data none", {
  long <- data.frame(time = 1:6, roi = rep(colnames(x), each = 6), bold = c(x))
  tables <- list(
    long, long[2:3], transform(long, roi = rep(11:13, each = 6)),
    cbind(subject = "s1", long)
  )
  path <- withr::local_tempfile(fileext = ".csv")
  for (table in tables) {
    utils::write.csv(table, path, row.names = FALSE)
    expect_match(
      said(read_signals(path)), "long format.*\"roi\".*\"bold\".*pivot_wider"
    )
  }
  utils::write.csv(data.frame(region = c("east", "west"), x), path)
  expect_no_match(said(read_signals(path)), "long format")
})
