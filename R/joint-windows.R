#' @rdname mswdro_joint
#' @export
mswdro_windows <- function(x, width, ...) {
  options <- window_options(...)
  check_not_imputed(x, "`x`")
  x <- drop_site_column(x, grouping_columns(x), "`x`")
  orders <- usual_orders(list(x))
  if (options$family == "rank") x <- with_ranked_factors(x)
  rows <- as_numeric_matrix(x, "`x`")
  check_number(width, min = 4, whole = TRUE)
  count <- floor(nrow(rows) / width + 0.5)
  if (count < 2) {
    abort("{.arg x} has {nrow(rows)} rows: too few for 2 windows of {width}.")
  }
  # Checked whole, so that an error counts the rows as they were given.
  check_finite(rows, "`x`")
  if (options$na.action == "fail") incomplete_rows(rows, "`x`", "fail")
  first <- (seq_len(count) - 1) * width + 1
  windows <- data.frame(
    window = paste0("window", seq_len(count)), first,
    last = c(first[-1] - 1, nrow(rows))
  )
  sites <- Map(function(name, first, last) {
    rows[first:last, , drop = FALSE]
  }, windows$window, windows$first, windows$last)
  withr::local_options(mswdro.threads = thread_count(options$threads))
  inputs <- list(sites = sites, orders = orders, whole = list("`x`" = rows))
  data <- with_series_memory(modelled_sites(inputs, options))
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

window_options <- function(model = "auto", family = NULL, mask = NULL,
                           center = TRUE, standardize = FALSE,
                           na.action = na.fail, # nolint: object_name_linter.
                           sweeps = NULL, threads = NULL, ...) {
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
