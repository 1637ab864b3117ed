# From a grid to a numeric matrix: its rows, its columns, then its values.

grid_matrix <- function(grid, options, note) {
  if (length(grid$number) == 0) abort_read("{grid$place} is empty.")
  layout <- find_header(grid, options, note)
  rows <- seq_along(grid$number)
  rows <- data_rows(grid, rows[rows >= layout$first], note)
  if (length(rows) == 0) {
    abort_read("{grid$place} has a header but no rows of numbers.")
  }
  sample <- grid$cells(utils::head(rows, 16))
  names <- header_names(grid, layout$header, rows, sample, options, note)
  width <- check_widths(grid, rows, names)
  if (grid$open) check_last_cell(grid, rows, width)
  values <- body_values(grid, rows, width, names, sample, options, note)
  check_node_names(colnames(values), grid$place)
  if (is.null(options$dec)) note_open_points(grid, sample, values, note)
  if (is.null(options$header)) {
    note_coded_row(grid, rows[1], values, is.null(names), note)
  }
  note_index_nodes(values, note)
  note_gaps(grid, rows, values, note)
  values
}

# Without comments, and without footnotes and totals at the end.
data_rows <- function(grid, rows, note) {
  kept <- rows[!grid$comment[rows]]
  while (length(kept) > 1 && is_footer(grid, max(kept))) {
    kept <- kept[-length(kept)]
  }
  if (length(kept) < length(rows)) {
    note("Left out as comments, totals or footnotes:
          {name_rows(grid$unit, grid$number[setdiff(rows, kept)])}.")
  }
  kept
}

is_footer <- function(grid, row) {
  cells <- grid$cells(row)
  cells <- cells[cells != ""]
  # The start of a row's label, where the file is cut off, is not a footnote.
  cut <- grid$open && row == length(grid$number) && grid$width[row] == 1 &&
    grid$number[row] == grid$number[row - 1] + 1
  prose <- grepl("^\\D.* [[:alpha:]]{2}", paste(cells, collapse = " ")) &&
    all(cell_kinds(cells) == "text") && !cut
  totals <- "(grand )?totals?|sum|mean|average|median|sd|std|stdev|min|max"
  prose || grepl(paste0("^(", totals, "):?$"), cells[1], TRUE)
}

last_filled <- function(cells) max(col(cells)[cells != ""], 0)

# A name for each column up to the last named one, or NULL.
header_names <- function(grid, header, rows, sample, options, note) {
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
    min(usual, last_filled(grid$cells(utils::head(rows, 200))))
  } else {
    length(names)
  }
  long <- rows[widths > width]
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

body_values <- function(grid, rows, width, names, sample, options, note) {
  dropped <- dropped_columns(grid, names, width, options)
  columns <- setdiff(seq_len(width), dropped)
  # A table may start some columns from the left edge.
  unnamed <- (names %||% character(width)) == ""
  if (any((unnamed & colSums(sample != "")[seq_len(width)] == 0)[columns])) {
    filled <- colSums(grid$cells(rows) != "") > 0
    columns <- columns[!unnamed[columns] | filled[columns]]
  }
  labelled <- options$row_names %||% has_row_labels(
    sample[, columns, drop = FALSE], names[columns[1]] %||% NA, grid$place,
    options, note
  )
  labels <- if (labelled) grid$column(rows, columns[1])
  if (labelled) columns <- columns[-1]
  if (length(columns) == 0) abort_read("{grid$place} has only row labels.")
  values <- if (!identical(options$dec, ",")) grid$plain(rows, columns)
  if (is.null(values)) {
    cells <- grid$cells(rows)
    columns <- without_text(grid, cells, columns, names, options)
    values <- parse_numbers(
      cells[, columns, drop = FALSE], options, grid$dec,
      function(cell) {
        at <- arrayInd(cell, c(length(rows), length(columns)))
        paste0(
          row_place(grid, rows[at[1]]), ", column ",
          name_columns(names, columns[at[2]])
        )
      }
    )
  }
  codes <- suppressWarnings(as.double(options$na))
  values[is.nan(values) | values %in% codes[!is.na(codes)]] <- NA
  if (is_counter(labels)) labels <- NULL
  if (!is.null(c(labels, names))) {
    dimnames(values) <- list(labels, names[columns])
  }
  values
}

name_columns <- function(names, columns) {
  if (is.null(names)) columns else encodeString(names[columns], quote = "\"")
}

dropped_columns <- function(grid, names, width, options) {
  drop <- options$drop
  columns <- match(drop, if (is.numeric(drop)) seq_len(width) else names)
  if (anyNA(columns)) {
    abort_read("{grid$place} has no column {.val {drop[is.na(columns)]}}, which
                {.arg drop} names.")
  }
  if (length(unique(columns)) == width) {
    abort_read("{grid$place} has no columns besides those in {.arg drop}.")
  }
  columns
}

# Does the first of the `cells`' columns, called `name`, label the rows?
has_row_labels <- function(cells, name, place, options, note) {
  text <- cells[, 1]
  kinds <- cell_kinds(text, options$na)
  words <- sum(kinds == "text") > sum(kinds == "number")
  if (words || is_index(text, name)) {
    obvious <- name %in% "" | (words & (is.na(name) | is_index_name(name)))
    if (!obvious) {
      note("The first column was taken as row labels. Set
            {.code row_names = FALSE} if it is a node.")
    }
    return(TRUE)
  }
  if (length(text) > 4 && is_counter(text)) {
    cure <- "Set {.code row_names = TRUE} if it numbers the rows, or
             {.code row_names = FALSE} if it is a node."
    if (any(is_fraction(cells))) {
      abort_read(c("{place}: the first column counts up by one.", i = cure))
    }
    note(paste("The first column counts up by one, and was kept.", cure))
  }
  FALSE
}

# Does a column of numbers, of which `text` is the start, count or date rows?
is_index <- function(text, name) {
  values <- rough_values(text)
  rising <- !anyNA(values) && !is.unsorted(values)
  whole <- all(grepl("^\\d+$", text))
  dates <- all(grepl("^(19|20)\\d\\d[01]\\d[0-3]\\d(\\d\\d){0,3}$", text))
  any(
    name %in% "", name %in% "X" & is_counter(text), dates & rising,
    is_index_name(name) & (rising | (whole & nchar(name) > 1))
  )
}

# Columns of remarks or labels. One that holds a single number is left to fail
# cell by cell.
without_text <- function(grid, cells, columns, names, options) {
  wordy <- vapply(columns, function(column) {
    text <- cells[!is_missing(cells[, column], options$na), column]
    length(text) > 0 && !is_numeral(text[1]) && !any(is_numeral(text))
  }, logical(1))
  if (all(wordy)) abort_read("{grid$place} has no column of numbers.")
  if (any(wordy)) {
    warn(c(
      "{grid$place}: left out {sum(wordy)} column{?s} of text:
       {name_columns(names, columns[wordy])}.",
      i = "List such columns in {.arg drop}."
    ), class = "mswdro_read_warning")
  }
  columns[!wordy]
}
