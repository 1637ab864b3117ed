regions <- c("2001", "2002", "2101", "9170")

# Three subjects at UM_1 and three at CMU, each on its own scale.
abide_sample <- function(envir = parent.frame()) {
  set.seed(1)
  table <- data.frame(
    FILE_ID = paste0(rep(c("UM_1", "CMU_a", "CMU_b"), c(3, 1, 2)), "_0", 1:6),
    SITE_ID = rep(c("UM_1", "CMU"), each = 3), DX_GROUP = c(1, 2, 2, 2, 1, 1),
    MEDICATION = "one, another"
  )
  folder <- withr::local_tempdir(.local_envir = envir)
  files <- file.path(folder, paste0(table$FILE_ID, "_rois_aal.1D"))
  scans <- lapply(1:6, function(i) {
    values <- round(10^(i - 1) * stats::rnorm(80, 5), 4)
    matrix(values, 20, dimnames = list(NULL, regions))
  })
  Map(write_scan, scans, files)
  list(folder = folder, table = table, files = files, scans = scans)
}

write_scan <- function(x, file) {
  writeLines(as_lines(`colnames<-`(x, paste0("#", colnames(x))), "\t"), file)
}

test_that("subjects are grouped by site, diagnosed and scaled on their own", {
  study <- abide_sample()
  path <- file.path(study$folder, "Phenotypic_V1_0b_preprocessed1.csv")
  utils::write.csv(study$table, path)
  sites <- expect_silent(read_abide(study$folder, path))
  expect_named(sites, c("UM_1", "CMU"))
  expect_named(sites$CMU, study$table$FILE_ID[4:6])
  expect_equal(
    as.character(attr(sites$CMU, "diagnosis")), c("control", "autism", "autism")
  )
  expect_equal(
    sites$CMU[[2]], scale(study$scans[[5]]),
    ignore_attr = c("scaled:center", "scaled:scale")
  )
  expect_identical(nrow(attr(sites, "report")), 0L)
  expect_identical(mswdro(sites, "CMU", model = "laplacian")$nodes, regions)
  expect_named(read_abide(study$folder, path, sites = "cmu"), "CMU")
})

test_that("dead regions cost their subjects or their regions", {
  study <- abide_sample()
  study$scans[[2]][, "2101"] <- 0
  write_scan(study$scans[[2]], study$files[2])
  heard <- said(sites <- read_abide(study$folder, study$table))
  expect_match(heard, "UM_1_02.*Dropped 1 subject")
  expect_identical(lengths(sites), c(UM_1 = 2L, CMU = 3L))
  expect_identical(attr(sites, "report")$detail, "2101")

  heard <- said(
    sites <- read_abide(study$folder, study$table, dead = "regions")
  )
  expect_match(heard, "Dropped 1 region at every site: \"2101\"")
  expect_identical(lengths(sites), c(UM_1 = 3L, CMU = 3L))
  expect_identical(colnames(sites$CMU[[1]]), regions[-3])
  expect_false(anyNA(as.matrix(sites$UM_1)))
})

test_that("files and rows without a partner are reported", {
  study <- abide_sample()
  study$table$FILE_ID[1:2] <- c("no_filename", "UM_1_99")
  heard <- said(sites <- read_abide(study$folder, study$table))
  expect_match(heard, "2 files without a phenotype row.*2 phenotype rows")
  report <- attr(sites, "report")
  expect_identical(
    split(report$subject, report$problem),
    list(
      "no file" = c("no_filename", "UM_1_99"),
      "no phenotype row" = c("UM_1_01", "UM_1_02")
    )
  )
  expect_named(sites$UM_1, "UM_1_03")
})

test_that("an unreadable file is dropped with its line, or stops the reading", {
  study <- abide_sample()
  cat("1.5\t2.", file = study$files[4], append = TRUE)
  write_scan(study$scans[[1]][, -1], study$files[1])
  heard <- said(sites <- read_abide(study$folder, study$table))
  expect_match(heard, "UM_1_01_rois_aal.1D.*different nodes")
  expect_match(heard, "CMU_a_04_rois_aal.1D\", line 22")
  expect_identical(lengths(sites), c(UM_1 = 2L, CMU = 2L))
  expect_identical(attr(sites, "report")$problem, rep("unreadable", 2))
  expect_input_error(
    read_abide(study$folder, study$table, unreadable = "stop"),
    "CMU_a_04_rois_aal.1D\", line 22.*cut off"
  )
})

test_that("a faulty download names its fault", {
  study <- abide_sample()
  read <- function(rows = study$table, ...) read_abide(study$folder, rows, ...)
  expect_input_error(read(study$table[-3]), "lacks the column \"DX_GROUP\"")
  expect_input_error(read(study$table[c(1:6, 2), ]), "row 7.*repeats")
  expect_input_error(read(replace(study$table, 3, 0)), "row 1.*DX_GROUP")
  expect_input_error(read(sites = "NYU"), "no site \"NYU\"")
  expect_input_error(read(atlas = "cc200"), "no file named like")
  strangers <- replace(study$table, 1, letters[1:6])
  expect_input_error(suppressMessages(read(strangers)), "Nothing is left")
})

test_that("subjects who moved are left out on request, and counted", {
  study <- abide_sample()
  read <- function(...) read_abide(study$folder, study$table, ...)
  expect_input_error(read(max_motion = 0.2), "lacks the column \"func_mean_fd")
  study$table$func_mean_fd <- c(0.1, 0.2, 0.199, NA, 0.05, 0.9)
  expect_identical(lengths(expect_silent(read())), c(UM_1 = 3L, CMU = 3L))
  unlink(study$files[6])
  heard <- said(sites <- read(max_motion = 0.2))
  expect_match(heard, "3 subjects.*UM_1: 2 kept, 1 left.*CMU: 1 kept, 2 left")
  report <- attr(sites, "report")
  expect_identical(report$subject, study$table$FILE_ID[c(2, 4, 6)])
  expect_identical(unique(report$problem), "motion")
  expect_named(sites$UM_1, c("UM_1_01", "UM_1_03"))
  expect_input_error(read(max_motion = 0), "max_motion")
  study$table$func_mean_fd[3] <- "high"
  expect_input_error(read(max_motion = 0.2), "row 3.*func_mean_fd")
})
