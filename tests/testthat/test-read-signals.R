x <- sample_signals()
clean <- as_lines(x)

test_that("a clean file is read exactly, and without a word", {
  expect_identical(expect_silent(read_signals(saved(clean))), x)
})

test_that("encodings and line ends change nothing", {
  files <- list(
    saved(clean, mark = c(0xef, 0xbb, 0xbf)),
    saved(clean, encoding = "UTF-16LE", mark = c(0xff, 0xfe), end = "\r\n"),
    saved(clean, encoding = "UTF-16BE", mark = c(0xfe, 0xff)),
    saved(clean, encoding = "UTF-16LE"), saved(clean, encoding = "UTF-16BE"),
    saved(clean, end = "\r\n"), saved(clean, end = "\r"),
    saved(clean, last = "")
  )
  for (file in files) expect_identical(expect_silent(read_signals(file)), x)
})

test_that("a legacy code page is assumed aloud, and can be named", {
  path <- saved(clean, encoding = "latin1")
  expect_match(said(found <- read_signals(path)), "Windows-1252.*encoding")
  expect_identical(found, x)
  polish <- sample_signals(c("\u0142a", "b", "c"))
  path <- saved(as_lines(polish), encoding = "CP1250")
  expect_identical(read_signals(path, encoding = "CP1250"), polish)
})

test_that("every layout reads the same with every separator and header", {
  dialects <- list(
    c(",", "."), c(", ", "."), c(";", "."), c(";", ","), c("\t", "."),
    c("\t", ","), c("|", "."), c("   ", "."), c(" ", ",")
  )
  headers <- list(c("a", "b", "c"), c("2001", "2002", "9170"), NULL)
  turn <- 0
  for (dialect in dialects) {
    sep <- dialect[1]
    turn <- turn + 1
    for (header in headers) {
      expected <- sample_signals(header)
      lines <- as_lines(expected, sep, dialect[2])
      layouts <- list(
        plain = lines, title = c("Resting state of site 4", "", lines),
        padded = c(paste0("Report", sep, sep), paste0(sep, sep), lines),
        comments = c("# Exported: 2017-05-07", "# by the new scanner", lines),
        blanks = c("", lines[1:3], "", "  ", lines[-(1:3)], "", ""),
        trailing = paste0(lines, sep),
        some_trailing = paste0(lines, c("", sep)[seq_along(lines) %% 2 + 1]),
        footnote = c(lines, "", "Values are in kelvin"),
        quoted = as_lines(expected, sep, dialect[2], "\"")
      )
      if (is.null(header) && grepl("^ +$", sep)) layouts$padded <- NULL
      # Each dialect takes another third of the pairs of header and layout.
      turn <- turn + 1
      for (name in names(layouts)[(seq_along(layouts) + turn) %% 3 == 0]) {
        expect_identical(
          read_quietly(saved(layouts[[name]])), expected,
          info = toString(c(name, dialect, header))
        )
      }
    }
  }
})

test_that("R's own writers round-trip, with and without row names", {
  path <- withr::local_tempfile()
  labelled <- `rownames<-`(x, letters[1:6])
  for (write in list(utils::write.csv, utils::write.csv2, utils::write.table)) {
    for (table in list(x, labelled, sample_signals(c("7", "3", "5")))) {
      write(table, path, fileEncoding = "UTF-8")
      expect_identical(read_quietly(path), table)
    }
  }
})

test_that("names may start with a hash", {
  regions <- sample_signals(c("2001", "2002", "9170"))
  body <- as_lines(unname(regions), "\t")
  for (header in c("#2001\t#2002\t#9170", "# 2001\t2002\t9170")) {
    expect_identical(read_signals(saved(c(header, body), ".1D")), regions)
  }
  lines <- c("# 2001 2002 9170", as_lines(unname(regions), " "))
  expect_identical(read_signals(saved(lines, ".1D")), regions)
})

test_that("quoted names keep their separators, quotes and line breaks", {
  path <- saved(c("\"a,1\",\"b \"\"x\"\"\",\"c", "d\"", clean[-1]))
  expect_identical(colnames(read_signals(path)), c("a,1", "b \"x\"", "c d"))
})

test_that("what is left out is reported by its line", {
  lines <- c(
    "sep=,", "Study", "TR,2", clean[1], "(mV),(mV),(s)", clean[2:4], ",,",
    clean[5:6], "# a pause", clean[7], "Total,1,2"
  )
  heard <- said(found <- read_signals(saved(lines)))
  expect_identical(found, x)
  expect_match(heard, "units: lines 2, 3, 5")
  expect_match(heard, "empty: line 9")
  expect_match(heard, "footnotes: lines 12, 14")
})

test_that("a leading column of labels or dates becomes the row names", {
  labels <- list(
    subject = paste("scan", 1:6), when = sprintf("2024-01-%d 10:00", 11:16),
    date = paste0("201401010", 1:6, "0000"), time = paste0(0:5, ".5")
  )
  for (name in names(labels)) {
    for (nodes in list(colnames(x), c("22016001", "22092001", "22135001"))) {
      table <- sample_signals(nodes)
      lines <- paste(c(name, labels[[name]]), as_lines(table), sep = ",")
      rownames(table) <- labels[[name]]
      expect_identical(read_quietly(saved(lines)), table)
    }
  }
  path <- saved(paste(c("time", 0:5), clean, sep = ","))
  expect_match(said(read_signals(path)), "row_names = FALSE")
  expect_identical(read_quietly(path, row_names = FALSE), cbind(time = 0:5, x))
})

test_that("missing values are NA in every spelling, and are reported", {
  expected <- x
  expected[2, 2] <- NA
  spellings <- c(
    "", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "None", ".", "-", "?", "#N/A",
    "#DIV/0!", "\"NA\""
  )
  for (spelling in spellings) {
    path <- saved(sub(",0.5,", paste0(",", spelling, ","), clean, fixed = TRUE))
    expect_match(said(found <- read_signals(path)), "missing, in line 3")
    expect_identical(found, expected)
  }
  path <- saved(sub(",0.5,", ",-999.0,", clean, fixed = TRUE))
  expect_identical(read_quietly(path, na = -999), expected)
})

test_that("first rows that are mostly missing stay data", {
  expected <- x
  expected[1, ] <- expected[2, 2:3] <- NA
  for (table in list(expected, unname(expected))) {
    expect_identical(read_quietly(saved(as_lines(table))), table)
  }
})

test_that("numbers are read as people type them", {
  typed <- c(
    "\u22122.25", "(2.25)", "2.25-", "-2.25E+00", "-\uff12.\uff12\uff15"
  )
  for (text in typed) {
    expect_identical(read_signals(saved(sub("-2.25", text, clean))), x)
  }
  grouped <- sub("1234.5", "\"1,234.5\"", clean)
  expect_identical(read_signals(saved(grouped)), x)
  for (text in c("1.234,5", "1 234,5", "1'234,5")) {
    lines <- sub("1234,5", text, as_lines(x, ";", ","))
    expect_identical(read_signals(saved(lines)), x)
  }
  large <- read_signals(saved(c("a,b", "3000000000,1", "4000000001,2")))
  expect_identical(large[, "a"], c(3e9, 4000000001))
})

test_that("an ambiguous file names the argument that settles it", {
  path <- saved(c("a\tb", "1,234\t2,500", "3,125\t4,750"))
  expect_input_error(read_signals(path), "line 2.*1,234.*dec = ")
  expect_identical(read_signals(path, dec = ",")[[1, 1]], 1.234)
  expect_identical(read_signals(path, dec = ".")[[1, 1]], 1234)

  path <- saved(c("101,102,103", paste(8:4, 3:7, 1, sep = ",")))
  expect_input_error(read_signals(path), "line 1.*header = TRUE")
  expect_identical(dim(read_signals(path, header = TRUE)), c(5L, 3L))
  expect_identical(dim(read_signals(path, header = FALSE)), c(6L, 3L))

  path <- saved(c("one,two,three", clean))
  expect_input_error(read_signals(path), "lines 1, 2.*header")
  expect_identical(read_quietly(path, header = 2), x)
  expect_identical(read_signals(path, skip = 1), x)

  path <- saved(paste(c("k", 1:6), clean, sep = ","))
  expect_input_error(read_signals(path), "counts up.*row_names")
  expect_identical(read_signals(path, row_names = TRUE), x)
})

test_that("doubtful first rows and columns never pass in silence", {
  whole <- cbind(a = 1:6, b = c(4, 1, 5, 9, 2, 6))
  heard <- said(found <- read_signals(saved(as_lines(whole))))
  expect_match(heard, "counts up by one, and was kept")
  expect_identical(found, whole)
  expect_match(said(read_signals(saved(c("a,b", "5%,1", "6%,3")))), "labels")
  expect_input_error(
    read_signals(saved(c("a,b", "1,5,2,5", "3,5,4,5"))), "line 1 has 2 names"
  )
  expect_input_error(
    read_signals(saved(append(clean, "<0.1,<0.1,<0.1", 1))), "line 2.*<0.1"
  )
  dated <- c("when,400.5,410.5", "2024-01-01,0.2,0.3", "2024-01-02,0.1,0.2")
  expect_identical(colnames(read_quietly(saved(dated))), c("400.5", "410.5"))
  expect_input_error(
    read_signals(saved(c("400.5,410.5,420.5", clean[5:7]))), "header = TRUE"
  )
  labelled <- c("s1,1,2", "s2,0.1,0.2", "s3,0.5,0.7")
  expect_identical(dim(read_signals(saved(labelled))), c(3L, 2L))
})

test_that("ragged and cut-off lines are errors with the file and line", {
  for (line in 2:7) {
    for (ragged in c("1.5,2.5", "1.5,2.5,3.5,4.5")) {
      path <- saved(c("Title", "", replace(clean, line, ragged)))
      place <- paste0(basename(path), "\", line ", line + 2, " has")
      expect_input_error(read_signals(path), place)
    }
  }
  expect_input_error(
    read_signals(saved(c(clean, "1.5,2."), last = "")), "line 8.*cut off"
  )
  expect_input_error(
    read_signals(saved(c(clean, "1.5,\"2."), last = "")), "line 8.*quotation"
  )
})

test_that("a file cut anywhere inside its last line is refused", {
  set.seed(1)
  table <- matrix(sprintf("%.4f", stats::rnorm(120)), 40)
  lines <- as_lines(`colnames<-`(table, c("#1", "#2", "#3")), "\t")
  for (keep in seq_len(nchar(lines[41]) - 1)) {
    path <- saved(c(lines[-41], substr(lines[41], 1, keep)), ".1D", last = "")
    expect_input_error(read_signals(path), "line 41.*cut off")
  }
})

test_that("words among the numbers are never retyped", {
  path <- saved(sub(",0.5,", ",about 1,", clean, fixed = TRUE))
  expect_input_error(read_signals(path), "line 3, column .*about 1.*not a num")
  path <- saved(sub("^1.5", "1.5x", clean[-1]))
  expect_input_error(read_signals(path), "line 1, column 1.*1.5x")
  path <- saved(c("a;b", "1,5;2", "2.5;3"))
  expect_input_error(read_signals(path), "line 3.*mixes decimal marks")

  path <- saved(paste(clean, c("remark", rep("fine", 6)), sep = ","))
  expect_warning(found <- read_signals(path), "remark")
  expect_identical(found, x)
  expect_identical(expect_silent(read_signals(path, drop = "remark")), x)
})

test_that("files without a table say what is wrong", {
  expect_input_error(read_signals(tempfile()), "does not exist")
  expect_input_error(read_signals(tempdir()), "is a folder")
  expect_input_error(read_signals(saved("", last = "")), "is empty")
  expect_input_error(read_signals(saved(clean[1])), "no rows of numbers")
  expect_input_error(read_signals(saved("", mark = c(1:9, 0, 200))), "binary")
  expect_input_error(
    read_signals(saved(c("a,b,a", clean[-1]))), "more than one column named"
  )
  expect_input_error(read_signals(saved(clean), drop = "z"), "no column \"z\"")
  expect_input_error(read_signals(saved(clean), encoding = "x"), "iconvlist")
})

test_that("compressed files are read, and truncated ones refused", {
  path <- withr::local_tempfile(fileext = ".csv.gz")
  for (compress in list(bzfile, xzfile, gzfile)) {
    connection <- compress(path, "wb")
    writeLines(enc2utf8(clean), connection, useBytes = TRUE)
    close(connection)
    expect_identical(read_signals(path), x)
  }
  bytes <- readBin(path, "raw", 1000)
  for (lost in c(10, 20, 30)) {
    writeBin(utils::head(bytes, -lost), path)
    expect_input_error(read_signals(path), "cut off or damaged")
  }
})

test_that("an rds file holds a matrix or a data frame", {
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(x, path)
  expect_identical(read_signals(path), x)
  days <- as.Date("2024-01-01") + 0:5
  saveRDS(data.frame(days, x, check.names = FALSE), path)
  expect_identical(read_signals(path), `rownames<-`(x, format(days)))
  saveRDS(list(1), path)
  expect_input_error(read_signals(path), "must be a matrix or a data frame")
  expect_input_error(read_signals(saved(clean, ".rds")), "saveRDS")
})

test_that("a workbook's table is found on any sheet and at any offset", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx")
  days <- as.Date("2024-01-01") + 0:5
  book <- openxlsx::createWorkbook()
  for (sheet in c("notes", "data")) openxlsx::addWorksheet(book, sheet)
  openxlsx::writeData(book, "notes", "Nothing here")
  openxlsx::writeData(book, "data", "A title")
  table <- data.frame(days, x / 3, check.names = FALSE)
  openxlsx::writeData(book, "data", table, startRow = 4, startCol = 3)
  openxlsx::saveWorkbook(book, path)
  expect_match(said(found <- read_signals(path)), "notes.*row 1")
  expect_equal(found, `rownames<-`(x / 3, format(days)), tolerance = 1e-14)

  numbered <- sample_signals(c("30", "10", "20"))
  as_text <- as.data.frame(apply(x, 2, chartr, old = ".", new = ","))
  openxlsx::write.xlsx(list(a = as.data.frame(numbered), b = as_text), path)
  expect_input_error(read_signals(path), "\"a\" and \"b\".*sheet")
  expect_identical(read_signals(path, sheet = "a"), numbered)
  expect_identical(read_signals(path, sheet = "a", dec = ","), numbered)
  expect_identical(read_signals(path, sheet = 2), x)
  expect_input_error(read_signals(path, sheet = "c"), "no sheet \"c\"")

  writeBin(readBin(path, "raw", 500), path)
  expect_input_error(read_signals(path), "not a readable Excel workbook")
})

test_that("sites come from files, from lists of files and from folders", {
  folder <- withr::local_tempdir()
  dir.create(file.path(folder, "clinic"))
  files <- file.path(
    folder, c("north.csv", "south.tsv", "clinic/s1.1D", "clinic/s2.1D")
  )
  tables <- list(x, x[, 3:1], x + 1, x + 2)
  for (i in 1:4) file.copy(saved(as_lines(tables[[i]], "\t")), files[i])
  expect_identical(read_sites(files[1:2]), list(north = x, south = x))
  expect_named(read_sites(c(a = files[1], files[2])), c("a", "south"))

  clinic <- site_subjects(list(s1 = x + 1, s2 = x + 2))
  expected <- list(clinic = clinic, north = x, south = x)
  expect_identical(read_sites(list(files[3:4], files[1], files[2])), expected)
  file.create(file.path(folder, "notes.pdf"))
  expect_match(said(found <- read_sites(folder)), "notes.pdf")
  expect_identical(found, expected)

  other <- saved(as_lines(sample_signals(c("left", "b", "c"))))
  expect_input_error(read_sites(c(files[1], other)), "north.csv.*different")
  expect_input_error(read_sites(files[c(1, 1)]), "More than one site")
  expect_input_error(read_sites(list(1)), "must be a folder")
})

test_that("a footer of means and standard deviations is not data", {
  path <- withr::local_tempfile(fileext = ".csv")
  writeLines(
    c("id,a,b", "x,1.5,2.5", "y,3.5,1.5", "Mean,2.5,2.0", "SD,1.4,0.7"), path
  )
  expect_message(x <- read_signals(path), "totals")
  expect_equal(unname(x[, "a"]), c(1.5, 3.5))
})

test_that("codes for missing values apply to an rds file", {
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(cbind(a = c(1, -999, 3), b = 4:6), path)
  expect_equal(read_signals(path, na = -999)[, "a"], c(1, NA, 3))
})

test_that("a cut-off bzip2 file is an error", {
  path <- withr::local_tempfile(fileext = ".csv.bz2")
  utils::write.csv(
    cbind(a = sin(1:60000), b = cos(1:60000)), bzfile(path),
    row.names = FALSE
  )
  expect_equal(nrow(read_signals(path)), 60000)
  writeBin(readBin(path, "raw", 0.7 * file.size(path)), path)
  expect_input_error(read_signals(path), "cut off")
})
