#' @rdname mswdro_joint
#' @export
mswdro_windows <- function(x, width, ...) {
  options <- window_options(...)
  check_not_imputed(x, "`x`")
  x <- drop_site_column(x, grouping_columns(x), "`x`")
  check_number(width, min = 4, whole = TRUE)
  inputs <- window_series(x, options)
  rows <- inputs$whole[[1]]
  count <- floor(nrow(rows) / width + 0.5)
  if (count < 2) {
    abort("{.arg x} has {nrow(rows)} rows: too few for 2 windows of {width}.")
  }
  first <- (seq_len(count) - 1) * width + 1
  windows <- data.frame(
    window = paste0("window", seq_len(count)), first,
    last = c(first[-1] - 1, nrow(rows))
  )
  sites <- Map(function(name, first, last) {
    sides <- inputs$sides[first:last, , drop = FALSE]
    `attr<-`(rows[first:last, , drop = FALSE], "sides", sides)
  }, windows$window, windows$first, windows$last)
  withr::local_options(mswdro.threads = thread_count(options$threads))
  inputs$sites <- sites
  data <- with_series_memory(modelled_sites(inputs, options))
  if (!"lags" %in% names(list(...))) inform_lag_signs(data$sites)
  windows <- `rownames<-`(windows[names(sites) %in% names(data$sites), ], NULL)
  count <- nrow(windows)
  joint <- sample_joint(data, options$sweeps, ordered = TRUE)
  joint$windows <- windows
  joint$changes <- data.frame(
    after = windows$window[-count], row = windows$last[-count],
    probability = joint$changes
  )
  class(joint) <- c("mswdro_windows", class(joint))
  joint
}

# As read_site_columns(), with the `whole` of `x` and its `sides` in the order
# of time. It is checked whole, so that an error counts the rows as they were
# given.
window_series <- function(x, options) {
  place <- "`x`"
  if (!is_table(x)) x <- as_numeric_matrix(x, place)
  inputs <- read_site_columns(list(x = x), "x", NULL, NULL, options, place)
  x <- inputs$sites[[1]]
  rows <- as_numeric_matrix(x, place)
  check_finite(rows, place)
  line <- series_order(x, inputs$rules, place, options$na.action)
  if (options$na.action == "fail") {
    incomplete_rows(rows, place, "fail", line$skipped)
  }
  if (!is.null(inputs$rules)) {
    sides <- sides_of(x)[line$order, , drop = FALSE]
    # A trend goes on from one window to the next.
    if (is.null(inputs$rules$time) && is.null(sides[["time"]])) {
      sides$time <- line$order
    }
    inputs$sides <- sides
    rows <- rows[line$order, , drop = FALSE]
  }
  c(inputs, list(whole = stats::setNames(list(rows), place)))
}

window_options <- function(model = "auto", family = NULL, mask = NULL,
                           center = TRUE, standardize = FALSE,
                           na.action = na.fail, # nolint: object_name_linter.
                           sweeps = NULL, threads = NULL, ..., lags = 0,
                           time = NULL, day = NULL, covariates = NULL,
                           hidden = 0) {
  check_dots_empty(...)
  # Windows hang together by their order instead.
  joint_options(c(as.list(environment()), clusters = 1))
}

# A short window hides much of its autocorrelation, and centring it takes more:
# about (1 + 3 r) / n of the correlation r between successive rows.
with_series_memory <- function(data) {
  rows <- do.call(rbind, lapply(data$sites, function(site) {
    replace(working_rows(site, TRUE), is.na(site$rows), NA)
  }))
  window <- rep(seq_along(data$sites), vapply(data$sites, `[[`, 1, "n"))
  rate <- independent_rows(rows, window, on_contrasts(data$model)) / nrow(rows)
  r <- sqrt((1 - rate) / (1 + rate))
  width <- nrow(rows) / length(data$sites)
  r <- min(r + (rate < 1) * (2 + 3 * r) / width, 0.99)
  data$sites <- lapply(data$sites, function(site) {
    site$n_effective <- max(site$n * min(rate, (1 - r^2) / (1 + r^2)), 2)
    site
  })
  data
}
