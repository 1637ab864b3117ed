set.seed(1)
diary <- diary_rows()
diary$age <- NULL
one <- diary[diary$person == "a", -1]
nodes <- paste0("V", 1:5)

lagged <- function(x, ..., lags = 1) {
  read_as(NULL, x, lags = lags, ...)$sites[[1]]
}

# The row of the same person and day whose beep is so much lower.
beep_before <- function(x, lag = 1) {
  match(paste(x$person, x$day, x$beep - lag), paste(x$person, x$day, x$beep))
}

test_that("no lag crosses a night, a subject or a missed beep", {
  x <- diary[sample(180, 150), ]
  site <- lagged(x, subject = "person", time = "beep", day = "day", lags = 2)
  first <- beep_before(x)
  expect_identical(given_earlier(site), first)
  expect_identical(given_earlier(site, 2), first[first])
  expect_identical(colnames(site$rows), nodes)
  expect_equal(site$rows[, "V2"], x$V2[given_rows(site)], ignore_attr = TRUE)
})

test_that("rows are sorted by time, also without lags", {
  x <- one[sample(60), ]
  site <- lagged(x, time = "beep", day = "day", lags = 0)
  expect_identical(given_rows(site), order(x$day, x$beep))
  expect_null(site$earlier)
})

test_that("an empty row is a missed beep under every policy", {
  missed <- c(3, 20, 21)
  empty <- one
  empty[missed, nodes] <- NA
  empty$beep[20] <- NA
  absent <- lagged(one[-missed, ], time = "beep", day = "day")
  for (policy in c(na.fail, na.omit, na.pass)) {
    expect_silent(
      site <- lagged(empty, time = "beep", day = "day", na.action = policy)
    )
    expect_identical(site$earlier, absent$earlier)
    expect_equal(site$covariance, absent$covariance)
  }
  by_place <- lagged(empty[c("day", nodes)], day = "day")
  expect_identical(by_place$earlier, absent$earlier)
})

test_that("an omitted row breaks the chain, and a gap does not", {
  one$V1[3] <- NA
  read <- function(policy) {
    given_earlier(lagged(one, time = "beep", day = "day", na.action = policy))
  }
  expect_identical(suppressMessages(read(na.omit))[2:5], c(1L, NA, NA, 4L))
  expect_identical(read(na.pass)[2:5], 1:4)
  expect_input_error(read(na.fail), "V1.*row 3")
})

test_that("every kind of time gives the same series", {
  x <- one[sample(60, 52), ]
  hour <- 7 + 2 * x$beep
  stamp <- as.POSIXct("2024-05-01", "UTC") + 86400 * x$day + 3600 * hour
  jitter <- round(stats::runif(52, -600, 600))
  times <- list(
    0.72 * x$beep, stamp, stamp + jitter, as.POSIXlt(stamp),
    paste0(hour, ":00"), factor(paste0(hour, ":00:30")), as.character(x$beep),
    paste0((hour - 1) %% 12 + 1, ":00 ", ifelse(hour < 12, "am", "PM")),
    format(stamp, "%Y-%m-%dT%H:%M:%S+02:00"), format(stamp + jitter),
    as.difftime(hour, units = "hours"), ordered(month.name[x$beep], month.name),
    as.Date("2024-01-01") + 7 * x$beep + 70 * x$day,
    as.POSIXct("1899-12-31", "UTC") + 3600 * hour
  )
  days <- list(x$day, as.Date(stamp), stamp, paste("day", x$day))
  for (k in seq_along(times)) {
    y <- x[nodes]
    y$when <- times[[k]]
    y$Day <- days[[k %% 4 + 1]]
    site <- lagged(y, time = "when", day = "day")
    expect_identical(given_earlier(site), beep_before(x))
  }
  # A night is longer than a step.
  site <- lagged(cbind(x[nodes], when = stamp + jitter), time = "when")
  expect_identical(given_earlier(site), beep_before(x))
})

test_that("a clock's zone counts", {
  same <- c("2024-03-31T01:30:00+01:00", "2024-03-31 02:30+0200",
            "2024-03-31T00:30Z", "2024-03-30 21:00-03:30")
  moment <- as.numeric(as.POSIXct("2024-03-31 00:30", "UTC"))
  expect_identical(c(text_clock(same)), rep(moment, 4))
})

test_that("a scanner has its own step, and a count of beeps has one for all", {
  at <- function(times) cbind(t = times, one[nodes])
  found <- read_as(list(at(0.8 * 1:60), at(2 * 1:60)), time = "t", lags = 1)
  expect_identical(found$sites[[1]]$earlier, found$sites[[2]]$earlier)
  expect_warning(
    found <- read_as(
      list(a = at(1:60), b = at(1:60), odd = at(2 * 1:60)), time = "t", lags = 1
    ),
    "odd.*successive", class = "mswdro_omitted_warning"
  )
  expect_named(found$sites, c("a", "b"))
})

test_that("faults in the times are named", {
  twice <- diary
  twice$beep[69] <- 2
  by_person <- function(x, ...) {
    lagged(x, subject = "person", time = "beep", ...)
  }
  expect_input_error(
    by_person(twice, day = "day"), "repeated time.*\"2\".*\"b\".*68 and 69"
  )
  expect_input_error(by_person(diary[-2]), "name the days in `day`")
  twice$beep[69] <- NA
  expect_input_error(by_person(twice, day = "day"), "row 69.*beep")
  expect_message(
    site <- by_person(twice, day = "day", na.action = na.pass),
    "omitted 1 row", class = "mswdro_omitted_message"
  )
  expect_identical(site$omitted, 69L)
  twice$beep[69] <- "noon"
  expect_input_error(by_person(twice, day = "day"), "put in order.*noon")
  expect_input_error(lagged(one, time = "hour"), "lacks.*`time`.*hour")
  expect_input_error(lagged(one, time = 1:60), "`time` must be one column")
  expect_input_error(lagged(one[nodes], lags = 1.5), "`lags`")
  expect_input_error(lagged(one[nodes], lags = 100), "0 rows.*100 earlier")
  expect_input_error(lagged(site_summary(one[nodes])), "summary.*`lags`")
  expect_input_error(lagged(one[nodes], hidden = -1), "`hidden`")
  expect_input_error(mswdro(NULL, one[nodes], hidden = 3), "at most 2 factors")
})

test_that("formulas and site_subjects() read times as a table does", {
  x <- diary[sample(180), ]
  read <- function(...) read_as(..., lags = 1, time = "beep", day = "day")$sites
  plain <- read(x, site = "person")
  expect_equal(read(~ . | person, data = x), plain, ignore_attr = TRUE)
  expect_input_error(read(~ V1 + beep | person, data = x), "beep.*time")
  grouped <- read(NULL, site_subjects(x[-1], x$person))[[1]]
  expect_identical(given_earlier(grouped), beep_before(x))
})
