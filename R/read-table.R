# From a grid to a numeric matrix: its rows, its columns, then its values.

# The attribute "groups" has the text of the columns in `options$groups`.
grid_matrix <- function(grid, options) {
  if (length(grid$number) == 0) abort_read("{grid$place} is empty.")
  layout <- find_header(grid, options)
  rows <- seq_along(grid$number)
  rows <- data_rows(grid, rows[rows >= layout$first], options)
  if (length(rows) == 0) {
    abort_read("{grid$place} has a header but no rows of numbers.")
  }
  sample <- grid$cells(utils::head(rows, 16))
  names <- header_names(grid, layout$header, rows, sample, options)
  width <- check_widths(grid, rows, names)
  if (grid$open) check_last_cell(grid, rows, width)
  groups <- lapply(group_columns(grid$place, names, options), function(j) {
    grid$column(rows, j)
  })
  values <- body_values(grid, rows, width, names, sample, options)
  if (is.null(options$dec)) note_open_points(grid, sample, values)
  if (isTRUE(options$transpose)) {
    return(nodes_from_rows(values, grid$place, names, options))
  }
  check_node_names(colnames(values), grid$place)
  if (is.null(options$header) && !grid$bare) {
    note_coded_row(grid, rows[1], values, is.null(names))
  }
  if (is.null(options$transpose)) note_wide_table(values)
  note_label_nodes(values)
  note_gaps(values, grid$unit, grid$number[rows])
  with_groups(values, groups, grid$place, grid$unit, grid$number[rows], options)
}

filled <- function(cells) cells[cells != ""]

last_filled <- function(cells) max(col(cells)[cells != ""], 0)

# A name for each column up to the last named one, or NULL.
header_names <- function(grid, header, rows, sample, options) {
  if (is.null(header)) {
    return(NULL)
  }
  names <- grid$cells(header)
  names <- sub("^#+\\s*", "", names[seq_len(last_filled(names))])
  if (all(grepl("^'.*'$", names))) names <- gsub("^'|'$", "", names)
  # write.table() leaves out the name of the column of row names.
  short <- all(
    last_filled(sample) == length(names) + 1, names[1] != "",
    grid$width[utils::head(rows, 2)] > grid$width[header]
  )
  if (!short) {
    return(names)
  }
  labels <- sample[, 1]
  plain <- all(is_numeral(labels) & grid$marked(rows[seq_along(labels)]) == 0)
  labelled <- options$row_names %||% all(
    !anyDuplicated(labels), length(names) > 1, !is_fraction(labels),
    !plain | is_counter(labels)
  )
  if (all(labelled, plain, is.null(options$row_names))) {
    note("The header has one name too few, so the first column was taken to
          number the rows.")
  }
  if (labelled) c("", names) else names
}

# Returns the table's width. Cells beyond it must be empty.
check_widths <- function(grid, rows, names) {
  widths <- grid$width[rows]
  usual <- as.integer(names(which.max(table(factor(widths, unique(widths))))))
  width <- if (is.null(names)) {
    reach <- function(n) last_filled(grid$cells(utils::head(rows, n)))
    if (reach(1) >= usual) usual else min(usual, reach(200))
  } else {
    length(names)
  }
  long <- rows[widths > width]
  long <- long[!grid$padded(long, grid$width[long] - width)]
  if (length(long) > 0) {
    extra <- grid$cells(long)[, -seq_len(width), drop = FALSE] != ""
    long <- long[rowSums(extra) > 0]
  }
  bad <- sort(c(rows[widths < width], long))
  if (length(bad) > 0) {
    found <- grid$width[bad[1]]
    if (found > width) found <- last_filled(grid$cells(bad[1]))
    abort_read(c(
      "{row_place(grid, bad[1])} has {found} value{?s}, but the
       {if (is.null(names)) 'table' else 'header'} has {width} columns.",
      i = if (found < width && bad[1] == max(rows)) {
        "The file looks cut off. Copy or download it again."
      } else {
        "Correct this ragged {grid$unit} ({length(bad)} in all), or check
         {.arg sep}, {.arg header} and {.arg row_names}."
      }
    ))
  }
  width
}

# A file that stops inside its last value has the right number of cells. It
# shows in a value that is absent or has fewer decimals than any above it.
check_last_cell <- function(grid, rows, width) {
  if (max(rows) < length(grid$number) || grid$width[max(rows)] > width) {
    return(invisible())
  }
  text <- grid$cells(utils::tail(rows, 100))[, width]
  last <- text[length(text)]
  others <- text[-length(text)]
  decimals <- function(text) nchar(sub("^[^.,]*", "", text))
  absent <- last %in% c("", "-") && length(others) > 0 &&
    !any(is_missing(others))
  short <- length(others) >= 30 && is_numeral(last) &&
    decimals(last) < min(decimals(others))
  if (absent || short) {
    abort_read(c(
      "{row_place(grid, max(rows))} looks cut off: it stops at {.val {last}},
       without a line break.",
      i = "Copy or download the file again. If it is whole, end it with a line
           break."
    ))
  }
}
