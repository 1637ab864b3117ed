x <- sample_signals(paste0("Mean_", c(1, 2, 7)))
means <- paste0("\t", colnames(x), "  ", collapse = "")
rows <- paste0("\t", as_lines(unname(x), "\t"))

test_that("every layout of 3dROIstats gives the regions' means", {
  volumes <- paste0("rest+tlrc\t", 0:5, "[?]")
  one_d <- c(
    "#File\tSub-brick", paste0("\t\t#", means),
    rbind(paste0("#", volumes), paste0("\t\t", rows))
  )
  layouts <- list(
    one_d, c(paste0("File\tSub-brick", means), paste0(volumes, rows)),
    c(paste0("File\tSub-brick", means), paste0("rest.nii\t", 0:5, rows))
  )
  for (lines in layouts) {
    expect_identical(expect_silent(read_signals(saved(lines, ".1D"))), x)
  }
  path <- saved(layouts[[2]], ".1D")
  expect_identical(read_signals(path, drop = c("File", "Sub-brick")), x)
  expect_identical(read_signals(saved(rows, ".1D")), unname(x))
  for_r <- c(paste0("name\t\t", means), paste0("rest_", 0:5, "[?]\t\t", rows))
  expect_equal(`rownames<-`(read_quietly(saved(for_r)), NULL), x)
  expect_input_error(read_signals(saved(one_d[-14])), "line 13.*cut off")
  ragged <- replace(one_d, 8, "\t\t\t1.5\t2.5")
  expect_input_error(read_signals(saved(ragged)), "line 8 has")
})

test_that("a .netts file has a region in each row, with or without labels", {
  lines <- as_lines(t(unname(x)), "\t")
  expect_identical(read_signals(saved(lines, ".netts")), unname(x))
  for (labels in list(1:3, c(17, 4, 1002), c("Pons", "ctx10", "ctx11"))) {
    path <- saved(paste(labels, lines, sep = "\t"), ".netts")
    expect_identical(read_quietly(path), `colnames<-`(x, labels))
  }
  expect_identical(read_signals(saved(lines, ".netts"), transpose = FALSE),
                   t(unname(x)))

  folder <- withr::local_tempdir()
  file.copy(saved(lines), file.path(folder, "a.netts"))
  file.copy(saved(lines), file.path(folder, "b.netts"))
  expect_identical(read_sites(folder), list(a = unname(x), b = unname(x)))
})

test_that("any file with a node in each row can be transposed", {
  days <- `rownames<-`(x, paste0("day", 1:6))
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(t(days), path)
  expect_identical(read_signals(path, transpose = TRUE), days)
  expect_identical(
    read_signals(path, transpose = TRUE, drop = c("Mean_2", "day6")),
    days[-6, -2]
  )
  expect_identical(read_signals(path, transpose = TRUE, drop = 1), days[, -1])
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(t(days), path)
  expect_identical(read_signals(path, transpose = TRUE), days)

  wide <- saved(as_lines(t(unname(x[rep(1:6, 5), ]))))
  expect_match(said(read_signals(wide)), "transpose = TRUE")
  whole <- saved(c("1,5,3,8", "2,7,7,1", "3,2,9,4"), ".netts")
  expect_input_error(read_signals(whole), "first column.*row_names")
})
