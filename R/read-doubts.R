# Notes about a table that was read, where it may mean something else.

# Between semicolons, "1.234" is often a thousand and more. Any number that
# cannot be read so, such as "0.5", settles it; `sample` spares most files the
# full search.
note_open_points <- function(grid, sample, values, note) {
  open <- function(cells) {
    points <- grep("[.,]", cells[is_numeral(cells)], value = TRUE)
    all(grepl("^[+-]?[1-9]\\d{0,2}\\.\\d{3}$", points))
  }
  if (identical(grid$dec, ",") && open(sample) &&
        any(values != round(values), na.rm = TRUE) &&
        open(grid$cells(seq_along(grid$number)))) {
    note("Every point stands before three digits, and was taken as a decimal
          point. Set {.code dec = \",\"} if the points group thousands.")
  }
}

# A first row of distinct whole numbers may be the nodes' codes. Below a header
# of words, it must also stand out from the other rows.
note_coded_row <- function(grid, row, values, headless, note) {
  codes <- values[1, ]
  possible <- all(
    dim(values) >= 3, is.finite(codes), codes == round(codes), codes >= 0,
    !duplicated(codes)
  )
  if (possible && (headless || stands_out(values))) {
    note("The whole numbers in {grid$unit} {grid$number[row]} were kept as data.
          If they name the nodes, set {.code header = {grid$number[row]}}.")
  }
}

# Do the other rows have decimals, or all lie below the first?
stands_out <- function(values) {
  body <- stats::na.omit(c(values[-1, ]))
  nrow(values) >= 5 && length(body) > 0 &&
    (mean(body != round(body)) > 0.8 || max(body) < min(values[1, ]))
}

# Only the first column can label the rows, so a later one that looks like time
# or a subject's number has become a node.
note_index_nodes <- function(values, note) {
  names <- colnames(values)
  named <- is_label_name(names)
  rising <- Filter(function(j) isFALSE(is.unsorted(values[, j])), which(named))
  if (length(rising) > 0 && nrow(values) > 2) {
    note("{.val {names[rising]}} looks like an index, but was kept as a node.
          List it in {.arg drop} if it is not one.")
  }
}

note_gaps <- function(grid, rows, values, note) {
  gaps <- list(missing = is.na(values), infinite = is.infinite(values))
  for (kind in names(Filter(any, gaps))) {
    note("{sum(gaps[[kind]])} value{?s} {?is/are} {kind}, in {name_rows(
          grid$unit, grid$number[rows[rowSums(gaps[[kind]]) > 0]])}.")
  }
}
