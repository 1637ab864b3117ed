# A site's rows as a series.

# checked_site() with the rows in the order of time, and with its `sides`.
checked_series <- function(x, name, policy, leans, rules, coarse) {
  place <- site_place(name)
  if (is.null(rules) || inherits(x, "mswdro_summary")) {
    site <- checked_site(x, place, policy, leans, square = coarse)
    return(`[[<-`(site, "sides", attr(x, "sides")))
  }
  line <- series_order(x, rules, place, policy)
  site <- checked_site(x, place, policy, leans, line$skipped, square = TRUE)
  given <- given_rows(site)
  at <- order(match(given, line$order))
  if (is.unsorted(at)) {
    site$rows <- site$rows[at, , drop = FALSE]
    site$subject <- site$subject[at]
    site$given_rows <- given <- given[at]
  }
  site$sides <- sides_of(x)
  attr(site$sides, "subject") <- given_subjects(x)
  if (rules$lags > 0) {
    previous <- previous_rows(line, count_rows(x), rules, name)
    site <- with_earlier(site, match(previous[given], given), rules)
  }
  site
}

# timeline(), with the rows that are `skipped`: in a series, an empty row is one
# that was missed.
series_order <- function(x, rules, place, policy) {
  empty <- empty_rows(x)
  line <- timeline(x, rules, place, empty)
  untimed <- setdiff(which(!empty), line$order)
  if (length(untimed) > 0) report_untimed(untimed, rules, place, policy)
  if (isTRUE(rules$lags > 0) || !is.null(c(rules$time, rules$day))) {
    line$skipped <- c(which(empty), untimed)
  }
  line
}

report_untimed <- function(rows, rules, place, policy) {
  columns <- c(rules$time, rules$day)
  if (policy == "fail") {
    abort(c(
      "{place} has values in row {rows[1]}, but its {.or {.val {columns}}} is
       missing ({length(rows)} such row{?s}).",
      i = "Fill it in, or leave such rows out with {.code na.action = na.omit}."
    ))
  }
  inform(
    "{place}: omitted {length(rows)} row{?s} without a {.or {.val {columns}}}:
     {some_of(rows)}.",
    class = "mswdro_omitted_message"
  )
}

with_earlier <- function(site, previous, rules) {
  site$earlier <- earlier_rows(previous, min(rules$lags, site$n))
  count <- sum(!is.na(site$earlier[, ncol(site$earlier)]))
  if (count < 3) {
    abort(c(
      "{site$place} has {count} row{?s} that {?has/have} {rules$lags} earlier
       one{?s} in unbroken succession, where at least 3 are needed.",
      i = "No lag crosses a change of {.arg day} or {.arg subject}, or a missed
           row. See {.help mswdro_series} for when rows are successive."
    ), class = "mswdro_empty_error")
  }
  if (nlevels(site$subject) > 1) {
    # A column that only tells the subjects apart has nothing left to fit.
    varies <- lapply(split(seq_len(site$n), site$subject), function(i) {
      flat <- cpp_constant_columns(site$rows[i, , drop = FALSE])
      setdiff(seq_len(ncol(site$rows)), flat)
    })
    flat <- setdiff(seq_len(ncol(site$rows)), unlist(varies))
    site$absent <- colnames_or_numbers(site$rows)[flat]
  }
  site
}

# A subject's high mean would make each of its rows predict the next. So where a
# series has several subjects, each is moved to the site's mean. This gives how
# far it lies from there in each column of `x`, or NULL.
subject_baselines <- function(site, x) {
  if (is.null(site$earlier) || nlevels(site$subject) < 2) {
    return(NULL)
  }
  means <- rowsum(x, site$subject, na.rm = TRUE) /
    rowsum(1 * !is.na(x), site$subject)
  shifts <- t(t(means) - colMeans(x, na.rm = TRUE))
  replace(shifts, is.na(shifts), 0)
}

without_baselines <- function(x, baselines, subject) {
  if (is.null(baselines)) x else x - baseline_rows(baselines, subject)
}

# Zero for a subject that has none.
baseline_rows <- function(baselines, subject) {
  at <- match(subject, rownames(baselines), nrow(baselines) + 1)
  `rownames<-`(rbind(baselines, 0)[at, , drop = FALSE], NULL)
}
