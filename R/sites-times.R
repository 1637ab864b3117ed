# The order of a site's rows in time, and which of them are successive.

# Numbers for a column of numbers, dates or times, with clocks in seconds; or
# NULL if it holds other text. The attribute "dated" says that they have dates.
clock_values <- function(x) {
  if (is.factor(x) || is.character(x)) {
    return(text_clock(trimws(as.character(x))))
  }
  if (inherits(x, c("Date", "POSIXt"))) {
    return(structure(as.numeric(as.POSIXct(x)), dated = TRUE))
  }
  if (inherits(x, "difftime")) {
    return(as.numeric(x, units = "secs"))
  }
  if (is.numeric(x) || is.logical(x)) as.numeric(plain_numbers(x))
}

blank_text <- function(text) {
  replace(text, tolower(trimws(text)) %in% c("", "na", "n/a", "nan"), NA)
}

text_clock <- function(text) {
  text <- blank_text(text)
  numbers <- suppressWarnings(as.numeric(text))
  if (identical(is.na(numbers), is.na(text))) {
    return(numbers)
  }
  pattern <- paste0(
    "^(?:(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)[ T]*)?",
    "(?:(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d*)?))? ?([AP]M)? ?",
    "(?:Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?$"
  )
  if (!all(grepl(pattern, text, TRUE, perl = TRUE) | is.na(text))) {
    return(NULL)
  }
  part <- function(parts) sub(pattern, parts, text, TRUE, perl = TRUE)
  count <- function(k) as.numeric(sub("^$", "0", part(paste0("\\", k))))
  half <- toupper(part("\\7"))
  hours <- ifelse(half == "", count(4), count(4) %% 12 + 12 * (half == "PM"))
  seconds <- 3600 * hours + 60 * count(5) + count(6) - zone_seconds(text)
  if (all(count(1) %in% c(0, NA))) {
    return(seconds)
  }
  days <- as.numeric(as.Date(part("\\1-\\2-\\3"), "%Y-%m-%d"))
  if (identical(is.na(days), is.na(text))) {
    structure(86400 * days + seconds, dated = TRUE)
  }
}

# What a final "+01:00" puts a clock ahead by.
zone_seconds <- function(text) {
  pattern <- "^.*:.*([+-])(\\d\\d):?(\\d\\d)?$"
  zoned <- grep(pattern, text)
  part <- function(parts) as.numeric(sub(pattern, parts, text[zoned]))
  # The zero stands for minutes that were left out.
  ahead <- 3600 * part("\\1\\2") + 60 * part("\\10\\3")
  replace(numeric(length(text)), zoned, ahead)
}

time_values <- function(x, rules, place) {
  if (is.ordered(x) || (!is.null(rules$levels) && !is.numeric(x))) {
    usual <- rules$levels %||% levels(x)
    for (label in setdiff(as.character(x), c(usual, NA))) {
      abort("{place} has the time {.val {label}}, which is not among
             {paste(usual, collapse = ' < ')}.")
    }
    return(match(as.character(x), usual))
  }
  values <- clock_values(x)
  if (is.null(values) || any(is.infinite(values))) {
    abort(c(
      "{place} has times in column {.val {rules$time}} that cannot be put in
       order, such as {describe(odd_time(x))}.",
      i = "Give numbers, dates, date-times, an ordered factor, or text of one
           form, such as {.val 14:30} or {.val 2024-03-31 14:30}."
    ))
  }
  values
}

odd_time <- function(x) {
  odd <- function(one) !isFALSE(is.infinite(clock_values(one)))
  Find(odd, as.list(utils::head(unique(x), 1000))) %||% x[[1]]
}

# Numbers that are equal within a day, and in the days' order if they have one.
day_values <- function(x) {
  if (inherits(x, "POSIXt")) x <- format(x, "%Y-%m-%d")
  values <- if (!is.ordered(x)) clock_values(x)
  if (isTRUE(attr(values, "dated"))) values <- values %/% 86400
  values %||% as.integer(label_factor(x, "day"))
}

# The `order` in time of the rows of `x`, a site as given, without those whose
# time or day is missing; and the `gap` from the row before each, which is NA
# where a subject or a day begins. An `empty` row gives way to another of its
# time.
timeline <- function(x, rules, place, empty = empty_rows(x),
                     subject = given_subjects(x)) {
  sides <- sides_of(x)
  level <- integer(length(empty))
  group <- if (is.null(subject)) level else as.integer(subject)
  day <- if (is.null(rules$day)) level else day_values(sides[[rules$day]])
  if (is.null(rules$time)) {
    order <- order(group)
    time <- order(order)
    # Its place still says that a row came between its neighbours.
    order <- order[!is.na(day[order] + group[order])]
  } else {
    time <- time_values(sides[[rules$time]], rules, place)
    # Spreadsheets give every time of day one and the same date.
    dates <- if (isTRUE(attr(time, "dated"))) stats::na.omit(time %/% 86400)
    first <- if (any(dates != dates[1])) 0 * day else day
    order <- order(group, first, time, empty, na.last = NA)
  }
  gaps <- function(order) {
    same <- diff(group[order]) == 0 & diff(day[order]) == 0
    c(NA, ifelse(same, diff(time[order]), NA))[seq_along(order)]
  }
  repeated <- gaps(order) %in% 0
  for (k in which(repeated & !empty[order])) {
    abort_repeated_time(order[k - 1:0], sides, subject, rules, place)
  }
  list(order = order[!repeated], gap = gaps(order[!repeated]))
}

empty_rows <- function(x) {
  rows <- if (inherits(x, "mswdro_subjects")) as.matrix(x) else x
  unname(rowSums(!is.na(rows)) == 0)[given_order(x)]
}

abort_repeated_time <- function(rows, sides, subject, rules, place) {
  shown <- function(x) quoted(format(x[rows[1]], digits = 15)) # nolint
  abort(c(
    paste0(
      "{place} has a repeated time in column {.val {rules$time}}:
       {shown(sides[[rules$time]])}",
      if (!is.null(subject)) " for subject {shown(subject)}",
      if (!is.null(rules$day)) " on day {shown(sides[[rules$day]])}",
      ", in its rows {rows[1]} and {rows[2]}."
    ),
    i = "Keep one row for each time.",
    i = if (is.null(rules$day)) {
      "If the times start again every day, name the days in {.arg day}."
    },
    i = if (is.null(subject) && is.null(rules$subject)) {
      "If the rows are several people's, name them in {.arg subject}."
    }
  ))
}

# One step serves all `sites`, since a few rows do not show it. A site whose
# clock ticks regularly at another rate, as a scanner's does, has its own.
with_steps <- function(rules, sites) {
  gaps <- Map(function(x, place) {
    stats::na.omit(timeline(x, rules, place)$gap)
  }, sites, site_place(names(sites)))
  all <- unlist(gaps, use.names = FALSE)
  rules$step <- if (length(all) == 0 || !is.null(rules$levels)) {
    1
  } else {
    regular_step(all) %||% stats::median(all)
  }
  # Where times count the rows, any larger gap is a missed row.
  if (rules$step != 1 || any(all != round(all))) {
    own <- unlist(lapply(gaps[lengths(gaps) >= 10], regular_step))
    rules$steps <- own[abs(own / rules$step - 1) > 0.01]
  }
  rules
}

# The smallest of the `gaps`, if it is common and the others are its multiples.
regular_step <- function(gaps) {
  ratio <- gaps / min(gaps)
  if (all(abs(ratio - round(ratio)) < 0.05) && mean(ratio < 1.5) >= 0.1) {
    min(gaps)
  }
}

# For each row as given, the last row before it if that is nearest to so many
# `steps` away, or NA.
previous_rows <- function(line, count, rules, name, steps = 1) {
  step <- c(rules$steps[names(rules$steps) %in% name], rules[["step"]], 1)[1]
  follows <- which(pmax(ceiling(line$gap / step - 0.5), 1) == steps)
  replace(rep(NA_integer_, count), line$order[follows], line$order[follows - 1])
}

# A column for each lag. A chain of `previous` rows ends at its first NA.
earlier_rows <- function(previous, lags) {
  earlier <- matrix(previous, length(previous), lags)
  for (lag in seq_len(lags)[-1]) earlier[, lag] <- previous[earlier[, lag - 1]]
  earlier
}
