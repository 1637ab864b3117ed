set.seed(1)
sites <- path_sites(c(north = 60, south = 50, east = 30))
tables <- lapply(sites, function(x) {
  count <- nrow(x)
  data.frame(
    age = stats::rnorm(count, 40, 10), sex = sample(c("f", "m"), count, TRUE),
    arm = sample(c("x", "y", "z"), count, TRUE)
  )
})
both <- Map(cbind, sites, tables)
long <- stack_sites(both)

stacked <- function(data) do.call(rbind, lapply(data$sites, `[[`, "covariates"))

# Each column over its spread within the sites.
within_scale <- function(x, site = long$site) {
  x <- as.matrix(x)
  t(t(x) / sqrt(colMeans(as.matrix(residuals(lm(x ~ site)))^2)))
}

test_that("a formula gives lm()'s columns, on one scale and not centred", {
  formula <- ~ poly(age, 2) + sex * arm + splines::ns(log(age), 2)
  found <- read_as(both, covariates = formula)
  expected <- within_scale(model.matrix(formula, long)[, -1])
  expect_equal(stacked(found), `rownames<-`(expected, NULL))
  expect_identical(found$nodes, names(sites$north))
})

test_that("names, formulas, tables and files give the same covariates", {
  expected <- stacked(read_as(both, covariates = ~ age + sex + arm))
  same <- function(...) expect_equal(stacked(read_as(...)), expected)
  same(both, covariates = c("age", "sex", "arm"))
  same(~ . | site, data = long, covariates = ~ age + sex + arm - 1)
  same(sites, covariates = rev(tables))
  same(sites, covariates = unname(tables))
  same(stack_sites(sites), site = "site", covariates = long[names(tables[[1]])])
  same(sites[1:2], sites$east,
       covariates = stats::setNames(tables, c("north", "south", "target")))
  folder <- withr::local_tempdir()
  files <- vapply(names(tables), function(name) {
    file <- file.path(folder, paste0(name, ".tsv"))
    utils::write.table(tables[[name]], file, sep = "\t", row.names = FALSE)
    file
  }, "")
  same(sites, covariates = files)
})

test_that("each subject may bring its own table of confounds", {
  confounds <- lapply(tables, function(x) {
    data.frame(motion = c("n/a", x$age[-1]))
  })
  confounds$south$spike <- replace(numeric(50), 7, 1)
  expect_silent(
    found <- read_as(NULL, site_subjects(sites), covariates = rev(confounds))
  )
  filled <- unlist(lapply(tables, function(x) c(mean(x$age[-1]), x$age[-1])))
  expect_equal(cor(stacked(found)[, "motion"], filled), 1)
  expect_identical(which.max(stacked(found)[, "spike"]), 67L)
  nested <- list(target = unname(confounds))
  expect_equal(
    stacked(read_as(NULL, site_subjects(sites), covariates = nested)),
    stacked(found)
  )
  mixed <- stack_sites(sites)[order(sequence(c(60, 50, 30))), ]
  expect_equal(
    stacked(read_as(NULL, mixed, subject = "site", covariates = confounds)),
    stacked(found)
  )
})

test_that("a gap takes the site's mean, and leaves the row's other values", {
  both$south$age[3] <- NA
  both$south$arm[4] <- NA
  south <- read_as(both, covariates = ~ poly(age, 2) + arm + sex)$sites$south
  x <- south$covariates
  expect_identical(south$n, 50L)
  expect_equal(x[3, 1:2], colMeans(x[-3, 1:2]))
  expect_equal(x[4, 3:4], colMeans(x[-4, 3:4]))
  expect_true(all(x[3, 3:4] %in% x[5:50, 3:4]))
  both$north$age[1:40] <- NA
  expect_message(
    read_as(both, covariates = c("age", "sex", "arm")), "age.*29",
    class = "mswdro_covariate_message"
  )
})

test_that("a covariate that is constant or aliased at a site is ordinary", {
  moved <- Map(function(x, table) {
    cbind(x + table$age / 5, table, again = table$age + stats::rnorm(nrow(x)))
  }, sites, tables)
  moved$east[c("sex", "again")] <- list("f", 2 * moved$east$age)
  moved$south$arm <- NA
  named <- c("age", "sex", "arm", "again")
  expect_silent(fit <- plain_fit(moved, "east", covariates = named))
  clean <- plain_fit(sites, "east")
  expect_lt(max(abs(adjacency(fit) - adjacency(clean))), 0.08)
  expect_message(
    read_as(Map(cbind, sites, dose = 1:3), covariates = "dose"),
    "dose.*not vary", class = "mswdro_covariate_message"
  )
})

test_that("`time` in a formula is the times, or else the rows' numbers", {
  trend <- function(...) read_as(..., covariates = ~ time)$sites$east$covariates
  expect_equal(cor(trend(sites), 1:30)[1], 1)
  dated <- lapply(sites, function(x) {
    cbind(x, seen = as.Date("2024-01-01") + rev(seq_len(nrow(x)))^2)
  })
  expect_equal(cor(trend(dated, time = "seen"), (1:30)^2)[1], 1)
})

test_that("a fit keeps of a formula's surroundings only what it reads", {
  fit_among <- function(ballast) {
    force(ballast)
    degree <- 2
    shift <- 5
    bend <- function(x) log(x + shift)
    plain_fit(both, "east", covariates = ~ poly(bend(age), degree) + sex + arm)
  }
  saved <- serialize(fit_among(numeric(1e6)), NULL)
  expect_lt(length(saved), 1e6)
  fit <- unserialize(saved)
  expect_equal(
    new_sides(fit, both$east[3:4, ])$covariates,
    fit$sites$east$observed$covariates[3:4, ]
  )
  expect_equal(adjacency(update(fit)), adjacency(fit))
})

test_that("faults in the covariates are named", {
  read <- function(covariates, x = both) read_as(x, covariates = covariates)
  all <- function(term) reformulate(c("age", "sex", "arm", term))
  expect_input_error(read(all("height")), "north.*lacks.*height")
  expect_input_error(read(all("nonsense(age)")), "fails.*nonsense")
  expect_input_error(read(all("I(age / 0)")), "age/0.*not finite")
  expect_input_error(read(V1 ~ age), "after its `~`")
  expect_input_error(read(~.), "name them all")
  expect_input_error(read(1:3), "column names")
  expect_input_error(read(tables[1:2], sites), "no table for site \"east\"")
  expect_input_error(read(rev(unname(tables)), sites), "north.*60 rows, not 30")
  expect_input_error(read(tables), "age.*both")
  expect_input_error(read(c("a.tsv", "b.tsv", "c.tsv"), sites), "a.tsv")
  expect_input_error(read("age", lapply(sites, site_summary)), "summary")
  expect_input_error(read("z", lapply(sites, cbind, z = NA)), "z.*no values")
  expect_input_error(
    read_as(long, site = "site", covariates = all("site")), "column of sites"
  )
})

test_that("tables and series are paired by their BIDS entities", {
  expected <- unname(stacked(read_as(sites, covariates = tables)))
  same <- function(...) expect_equal(unname(stacked(read_as(...))), expected)
  stems <- c("sub-01_run-1", "sub-01_run-2", "sub-10_run-1")
  scans <- stats::setNames(sites, paste0(stems, "_task-rest_timeseries"))
  files <- file.path(withr::local_tempdir(), paste0(stems, "_confounds.csv"))
  Map(utils::write.csv, tables, files, row.names = FALSE)
  same(scans, covariates = rev(files))
  same(scans, covariates = rev(stats::setNames(tables, stems)))
  same(scans[1:2], scans[[3]], covariates = rev(files))
  same(sites, covariates = files)
  nested <- list(a = site_subjects(scans[1:2]), b = site_subjects(scans[3]))
  ordered <- stacked(read_as(
    nested, covariates = stats::setNames(tables, names(scans))
  ))
  for (given in list(rev(files), list(a = files[2:1], b = files[3]))) {
    expect_equal(stacked(read_as(nested, covariates = given)), ordered)
  }
  expect_input_error(
    read_as(scans[-2], covariates = files[-3]), "no table for .*sub-10"
  )
  expect_input_error(
    read_as(scans, covariates = list("sub-01" = files[1], "sub-10" = files[3])),
    "sub-01.* suits several series"
  )
  expect_input_error(
    read_as(list("sub-01" = sites[[1]]), covariates = files), "several tables"
  )
})

test_that("more covariates than rows are reported", {
  wide <- lapply(sites, function(x) matrix(stats::rnorm(35 * nrow(x)), nrow(x)))
  expect_match(
    said(read_as(sites, covariates = wide)), "east.* 30 rows for 35 covariates"
  )
  expect_no_message(read_as(sites, covariates = tables))
})
