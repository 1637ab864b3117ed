# The numbers in a grid's columns.

# Returns the matrix of `values` and the `columns` that it holds, the `text` of
# the other columns, and the currency or percent `signs` of them all.
column_values <- function(grid, rows, columns, names, options) {
  # More rows show more of a file's habits, which spares it the slow path below.
  # In a folder of short, wide scans, they would cost as much as the reading.
  depth <- if (length(columns) > 50) 4 else 16
  ends <- unique(c(utils::head(rows, depth), utils::tail(rows, depth)))
  sample <- grid$cells(ends)[, columns, drop = FALSE]
  sample[is_missing(sample, options$na)] <- ""
  proven <- options$dec %||% proven_mark(sample)
  dec <- proven %||% grid$dec[any(grepl(",", sample[is_numeral(sample)]))]
  dec <- c(dec, ".")[1]
  # A mark that may be a decimal one must not be removed as grouping thousands.
  if (is.null(proven)) sample[grepl("[.,]", sample)] <- ""
  table <- if (!is.na(dec)) grid$plain(rows, columns, dec, sample)
  text <- Filter(is.character, table)
  settled <- !is.null(proven) || all(vapply(text, is_wordy, TRUE, options$na))
  # The first and last rows speak for the rest. If a cell contradicts them,
  # every cell has its say.
  found <- if (!is.null(table) && settled) {
    tryCatch(
      parse_columns(grid, rows, columns, table, names, options$na, dec),
      mswdro_read_error = function(e) NULL
    )
  }
  if (is.null(found)) {
    cells <- grid$cells(rows)
    table <- lapply(columns, function(j) cells[, j])
    found <- parse_columns(
      grid, rows, columns, table, names, options$na, options$dec
    )
  }
  found$values <- without_codes(found$values, options$na)
  found
}

without_codes <- function(values, na) {
  codes <- suppressWarnings(as.double(na))
  for (code in codes[!is.na(codes)]) values[which(values == code)] <- NA
  if (anyNA(values)) values[is.na(values)] <- NA
  values
}

# A column of remarks or labels. One that holds a single number is left to fail
# cell by cell.
is_wordy <- function(text, na) {
  text <- text[!is_missing(text, na)]
  length(text) > 0 && !is_numeral(text[1]) && !any(is_numeral(unique(text)))
}

# `table` has each of the `columns`, as numbers or as text.
parse_columns <- function(grid, rows, columns, table, names, na, dec) {
  typed <- vapply(table, is.character, logical(1))
  wordy <- typed
  wordy[typed] <- vapply(table[typed], is_wordy, logical(1), na)
  if (all(wordy)) {
    abort_read(c(
      "{grid$place} has no column of numbers to take as a node.",
      i = "For answers in words, such as yes and no, read it with
           {.fn read.csv} or the like: a fit takes that table as it is."
    ))
  }
  signs <- vapply(table, function(x) attr(x, "sign") %||% "", "")
  left <- which(typed & !wordy)
  if (length(left) > 0) {
    cells <- matrix(unlist(table[left]), length(rows))
    where <- function(cell) {
      at <- arrayInd(cell, dim(cells))
      paste0(
        row_place(grid, rows[at[1]]), ", column ",
        name_columns(names, columns[left[at[2]]])
      )
    }
    values <- parse_numbers(cells, na, dec, grid$dec, where)
    signs[left] <- column_signs(cells, values, where)
    table[left] <- lapply(seq_along(left), function(j) values[, j])
  }
  list(
    values = do.call(cbind, table[!wordy]),
    columns = columns[!wordy], text = table[wordy], signs = signs
  )
}

# One sign for each column, or "". Among percentages, a bare 0.5 may be a half.
column_signs <- function(cells, values, where) {
  signs <- matrix(unit_signs(cells), nrow(cells))
  vapply(seq_len(ncol(cells)), function(j) {
    first <- c(which(signs[, j] != ""), 1)[1]
    sign <- signs[first, j]
    other <- signs[, j] != sign & values[, j] != 0 & !is.na(values[, j]) &
      (signs[, j] != "" | sign %in% c("%", "\u2030"))
    if (any(other)) {
      rows <- c(first, which.max(other))
      abort_mixed(cells, rows, j, where, "units", "in one unit")
    }
    sign
  }, "")
}
