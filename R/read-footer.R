# Where a grid's data end.

# Without comments, and without footnotes and totals at the end.
data_rows <- function(grid, rows, options) {
  if (grid$bare) {
    return(rows)
  }
  kept <- rows[!grid$comment[rows]]
  last <- length(kept)
  while (last > max(1, length(kept) - 200) && is_footer(grid, kept[last])) {
    last <- last - 1
  }
  footer <- kept[seq_along(kept) > last]
  kept <- kept[seq_len(last)]
  starts <- vapply(footer, function(row) filled(grid$cells(row))[1], "")
  count <- count_observed(grid, kept, footer, starts, options)
  observed <- footer[seq_len(count)]
  labels <- starts[seq_len(count)]
  if (count > 0 && !anyDuplicated(labels)) {
    note("Kept as data, since the numbers do not summarise the rows above:
          {.val {labels}} in {name_rows(grid$unit, grid$number[observed])}.
          If it is a summary, delete it from the file.")
  }
  kept <- c(kept, observed)
  if (length(kept) < length(rows)) {
    note("Left out as comments, totals or footnotes:
          {name_rows(grid$unit, grid$number[setdiff(rows, kept)])}.")
  }
  kept
}

is_footer <- function(grid, row) {
  cells <- filled(grid$cells(row))
  # The start of a row's label, where the file is cut off, is not a footnote.
  cut <- grid$open && row == length(grid$number) && grid$width[row] == 1 &&
    grid$number[row] == grid$number[row - 1] + 1
  prose <- grepl("^\\D.* [[:alpha:]]{2}", paste(cells, collapse = " ")) &&
    all(cell_kinds(cells) == "text") && !cut
  prose || length(named_statistics(cells[1])) > 0
}

# The functions that a row's label may stand for.
named_statistics <- function(label) {
  spread <- function(x) sqrt(mean((x - mean(x))^2))
  statistics <- list(
    "(grand )?totals?|sum" = list(sum, mean), "mean|average" = list(mean),
    median = list(stats::median), "sd|std|stdev" = list(stats::sd, spread),
    min = list(min), max = list(max)
  )
  patterns <- paste0("^(", names(statistics), "):?$")
  unlist(statistics[vapply(patterns, grepl, TRUE, label, ignore.case = TRUE)])
}

# How many of the `footer`'s first rows are data after all? "SD" is also a
# state, and "Max" a person. `starts` has each row's first cell.
count_observed <- function(grid, body, footer, starts, options) {
  is_observed <- function(k) {
    cells <- grid$cells(c(utils::tail(body, 16), footer[k]))
    own <- cells[nrow(cells), ]
    labels <- cells[-nrow(cells), which.max(own != "")]
    among_names <- !all(grepl("^[-+]?\\d|^$", labels) | is_numeral(labels))
    # A label that repeats is a site's or a subject's.
    repeated <- starts[k] %in% c(labels, starts[-k])
    among_names && length(named_statistics(starts[k])) > 0 &&
      (repeated || !is_summary(grid, c(body, footer[1:k]), own, options))
  }
  count <- 0
  while (count < length(footer) && is_observed(count + 1)) count <- count + 1
  count
}

# Is the last of the `rows`, with these `cells`, what its label says of the
# others?
is_summary <- function(grid, rows, cells, options) {
  label <- filled(cells)[1]
  columns <- which(is_numeral(cells))
  columns <- columns[columns <= grid$width[rows[1]]]
  whole <- grid$width[max(rows)] >= grid$width[rows[1]] - 1
  found <- if (length(columns) > 0 && whole) {
    tryCatch(
      column_values(grid, rows, columns, NULL, options),
      mswdro_read_error = function(e) NULL
    )
  }
  if (is.null(found) || endsWith(label, ":")) {
    return(TRUE)
  }
  mantissa <- sub("[eE].*", "", tidy_numerals(cells[found$columns]))
  decimals <- nchar(sub("^.*[.,]|^[^.,]*$", "", mantissa))
  agrees <- vapply(seq_along(decimals), function(j) {
    x <- found$values[, j]
    above <- stats::na.omit(x[-length(x)])
    is_statistic(x[length(x)], above, label, decimals[j])
  }, logical(1))
  mean(agrees) > 0.6
}

is_statistic <- function(value, x, label, decimals) {
  if (length(x) == 0) {
    return(TRUE)
  }
  expected <- vapply(named_statistics(label), function(f) f(x), 1)
  # Both the statistic and, unless they are whole, its terms were rounded.
  step <- 10^-decimals
  slack <- step * (0.51 + 0.5 * any(x != round(x))) + 0.005 * abs(expected)
  if (grepl("total|sum", label, TRUE)) {
    # A total over more rows than the file has is still no observation.
    if (isTRUE(min(x) >= 0 && value >= sum(x))) {
      return(TRUE)
    }
    slack[1] <- slack[1] + step * sqrt(length(x)) * any(x != round(x))
  }
  any(abs(value - expected) <= slack, na.rm = TRUE)
}
