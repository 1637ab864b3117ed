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
    # One step back, through an empty row, or two at once.
    before <- previous_rows(line, count_rows(x), rules, name, steps = 2)
    missed <- !previous %in% c(given, NA)
    before[missed] <- previous[previous[missed]]
    across <- match(before[given], given)
    if (!all(is.na(across))) site$across <- across
  }
  site
}

# timeline(), with the rows that are `skipped`: in a series, an empty row is one
# that was missed.
series_order <- function(x, rules, place, policy) {
  empty <- empty_rows(x)
  line <- timeline(x, rules, place, empty)
  untimed <- setdiff(which(!empty), line$order)
  columns <- c(rules$time, rules$day)
  if (length(untimed) > 0) report_untimed(untimed, columns, place, policy)
  if (isTRUE(rules$lags > 0) || !is.null(columns)) {
    line$skipped <- c(which(empty), untimed)
  }
  line
}

report_untimed <- function(rows, columns, place, policy) {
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
           row. See {.topic mswdro_series} for when rows are successive."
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

# NULL, or the plainest case of a node that predicts another's next value, given
# that one's own past: `from`, `to` and their partial `correlation`. It looks at
# the sites together, and then at the largest.
lag_signs <- function(sites) {
  sites <- Filter(function(site) NROW(site$rows) >= 12, sites)
  if (length(sites) == 0) {
    return(NULL)
  }
  sites <- sites[order(-vapply(sites, `[[`, 1, "n"))]
  # One product of that many rows is all that grows with the nodes.
  most <- min(max(1e8 / ncol(sites[[1]]$rows)^2, 300), 3000)
  sizes <- vapply(sites, `[[`, 1, "n")
  sites <- unname(sites)[cumsum(sizes) - sizes < most]
  parts <- lapply(sites, lagged_parts, most)
  stacked <- do.call(Map, c(list(rbind), parts))
  nodes <- colnames(sites[[1]]$rows)
  plainest_lag(stacked, nodes) %||%
    if (length(parts) > 1) plainest_lag(parts[[1]], nodes)
}

# A site's standardized rows `now`, and one, two and four steps before, with the
# `news` in each node that its own last two values do not predict.
lagged_parts <- function(site, most) {
  x <- utils::head(site$treated %||% site$rows, most)
  group <- as.integer(site$subject %||% rep(1, site$n))[seq_len(nrow(x))]
  x <- x - (rowsum(x, group) / tabulate(group))[group, , drop = FALSE]
  x <- unname(t(t(x) / pmax(sqrt(colMeans(x^2)), 1e-300)))
  now <- which(diff(group, 4) == 0) + 4
  parts <- lapply(c(now = 0, one = 1, two = 2, four = 4), function(lag) {
    x[now - lag, , drop = FALSE]
  })
  less <- function(y, x) {
    y - x * rep(colSums(x * y) / pmax(colSums(x^2), 1e-300), each = nrow(x))
  }
  parts$news <- less(less(parts$now, parts$one), less(parts$two, parts$one))
  parts
}

plainest_lag <- function(parts, nodes) {
  count <- nrow(parts$now)
  size <- function(x) pmax(sqrt(colSums(x^2)), 1e-6)
  r <- abs(crossprod(parts$one, parts$news)) /
    tcrossprod(size(parts$one), size(parts$news))
  bound <- -stats::qnorm(5e-4 / length(r))
  # A weak effect is no reason to change the model, however certain it is.
  found <- which(r > max(0.15, 0.8 * bound / sqrt(count)))
  for (cell in utils::head(found[order(-r[found])], 5)) {
    at <- arrayInd(cell, dim(r))
    of <- function(part, k) parts[[part]][, at[k]]
    own <- qr(cbind(of("one", 2), of("two", 2)))
    cause <- qr.resid(own, of("one", 1))
    news <- of("news", 2)
    if (steady_score(cause * news) > bound && !only_drifts(of, r[cell])) {
      return(list(
        from = nodes[at[1]], to = nodes[at[2]],
        correlation = stats::cor(cause, news)
      ))
    }
  }
}

# A level that drifts, as in sorted rows, links two nodes too. But then the
# first remembers itself over four steps, and the link is alike in both
# directions and does not fade. `of(part, k)` is the first or the second node's
# column.
only_drifts <- function(of, correlation) {
  link <- of("one", 1) * of("now", 2)
  if (mean(of("now", 1) * of("four", 1)) < correlation / 3) {
    return(steady_score(link) < 3)
  }
  back <- of("one", 2) * of("now", 1)
  later <- of("four", 1) * of("now", 2)
  max(steady_score(link - back), steady_score(link - later)) < 3.5
}

# How many standard errors the mean of `x` lies from zero. Neither a few large
# terms nor their autocorrelation raise it.
steady_score <- function(x) {
  memory <- stats::acf(x, 8, plot = FALSE)$acf[-1]
  inflation <- max(1 + 2 * sum(memory), 1, na.rm = TRUE)
  abs(sum(x)) / sqrt(sum(x^2) * inflation + 1e-12)
}

inform_lag_signs <- function(sites) {
  found <- lag_signs(sites)
  if (!is.null(found)) {
    inform(c(
      "The rows look like a time series: {.val {found$from}} predicts the next
       value of {.val {found$to}} (partial correlation
       {signif(found$correlation, 2)}). Such effects pass for edges.",
      i = "Model them with {.code lags = 1}, or set {.code lags = 0} to fit
           without this message."
    ), class = "mswdro_lag_message")
  }
}
