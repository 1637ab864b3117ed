# Which of a table's columns are nodes, and which label its rows.

body_values <- function(grid, rows, width, names, sample, options) {
  columns <- used_columns(grid, rows, width, names, sample, options)
  labelled <- options$row_names %||% has_row_labels(
    grid, rows, sample[, columns, drop = FALSE], columns[1],
    names[columns[1]] %||% NA, options
  )
  text <- list()
  labels <- NULL
  if (labelled) {
    labels <- grid$column(rows, columns[1])
    text[[column_titles(names, columns[1])]] <- labels
    columns <- columns[-1]
  }
  if (length(columns) == 0) abort_read("{grid$place} has only row labels.")
  found <- column_values(grid, rows, columns, names, options)
  note_signs(found$signs, names, !labelled && is.null(options$row_names),
             columns)
  wordy <- setdiff(columns, found$columns)
  text[column_titles(names, wordy)] <- found$text
  values <- found$values
  if (is_counter(labels) && !isTRUE(options$transpose)) labels <- NULL
  if (!is.null(c(labels, names))) {
    dimnames(values) <- list(labels, names[found$columns])
  }
  if (!isTRUE(options$transpose)) warn_long_format(grid$place, values, text)
  warn_text_columns(grid$place, found$text, names, wordy, options)
  values
}

used_columns <- function(grid, rows, width, names, sample, options) {
  columns <- kept_columns(grid$place, names, width, options)
  columns <- without_volume_columns(grid, rows, columns, names, options)
  # A table may start some columns from the left edge.
  unnamed <- (names %||% character(width)) == ""
  blank <- which(unnamed & colSums(sample != "")[seq_len(width)] == 0)
  setdiff(columns, Filter(function(j) all(grid$column(rows, j) == ""), blank))
}

name_columns <- function(names, columns) {
  if (is.null(names)) columns else encodeString(names[columns], quote = "\"")
}

column_titles <- function(names, columns) {
  titles <- names[columns] %||% character(length(columns))
  replace(titles, titles == "", paste0("V", columns)[titles == ""])
}

undropped <- function(place, names, width, drop) {
  known <- if (is.numeric(drop)) seq_len(width) else names
  if (!all(drop %in% known)) {
    abort_read("{place} has no column {.val {setdiff(drop, known)}}, which
                {.arg drop} names.")
  }
  columns <- setdiff(seq_len(width), which(known %in% drop))
  if (length(columns) == 0) {
    abort_read("{place} has no columns besides those in {.arg drop}.")
  }
  columns
}

# All but those that `drop` names, and those of sites and subjects.
kept_columns <- function(place, names, width, options) {
  drop <- options$drop
  # The rest of it is for nodes_from_rows().
  if (isTRUE(options$transpose)) {
    drop <- if (is.character(drop)) intersect(drop, names)
  }
  columns <- undropped(place, names, width, drop)
  groups <- unlist(group_columns(place, names, options))
  if (all(columns %in% groups)) abort_read("{place} has only labels.")
  # With `row_names = TRUE`, the first column labels the rows in any case.
  setdiff(columns, setdiff(groups, columns[1][isTRUE(options$row_names)]))
}

# Does `column`, called `name` and the first of the `cells`, label the rows?
has_row_labels <- function(grid, rows, cells, column, name, options) {
  text <- cells[, 1]
  kinds <- cell_kinds(text, options$na)
  words <- sum(kinds == "text") > sum(kinds == "number")
  if (isTRUE(options$transpose)) {
    return(words || has_node_codes(grid$place, cells, name))
  }
  if (words || is_index(text, name) || is_key(grid, rows, column, name)) {
    note_row_labels(name, text[kinds == "text"][1], words)
    return(TRUE)
  }
  check_counter(grid$place, cells)
  FALSE
}

check_counter <- function(place, cells) {
  if (nrow(cells) > 4 && is_counter(cells[, 1])) {
    cure <- "Set {.code row_names = TRUE} if it numbers the rows, or
             {.code row_names = FALSE} if it is a node."
    if (any(is_fraction(cells))) {
      abort_read(c("{place}: the first column counts up by one.", i = cure))
    }
    note(paste("The first column counts up by one, and was kept.", cure))
  }
}

note_row_labels <- function(name, example, words) {
  if (name %in% "" || (words && (is.na(name) || is_index_name(name)))) {
    return(invisible())
  }
  note(paste0(
    if (is.na(name)) "The first column" else "Column {.val {name}}",
    " was taken as row labels", if (words) ", such as {.val {example}}",
    ". ", row_label_cure(name, words)
  ))
}

row_label_cure <- function(name, words) {
  sides <- "a fit's {.arg time}, {.arg day} or {.arg covariates}"
  paste0(
    "Set {.code row_names = FALSE} if it is a node",
    if (is_site_name(name)) {
      ". If it holds the sites, name it in the {.arg site} of {.fn read_sites}."
    } else if (words) {
      paste0(". To use it as ", sides, ", read the file with {.fn read.csv}.")
    } else {
      paste0(", or is meant for ", sides, ".")
    }
  )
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

# Identifiers that repeat are subjects, and stay for the `subject` of mswdro().
is_key <- function(grid, rows, column, name) {
  if (!is_id_name(name)) {
    return(FALSE)
  }
  text <- grid$column(rows, column)
  all(grepl("^\\d*(\\.0+)?$", text)) && !anyDuplicated(text[text != ""])
}

warn_text_columns <- function(place, text, names, columns, options) {
  if (length(columns) == 0) {
    return(invisible())
  }
  titles <- column_titles(names, columns)
  cells <- vapply(text, function(x) x[!is_missing(x, options$na)][1], "")
  found <- sprintf(
    "%s (such as %s)", name_columns(names, columns),
    encodeString(cells, quote = "\"")
  )
  warn(c(
    paste(
      "{place}: left out", length(found),
      "{cli::qty(found)}column{?s} of text: {found}."
    ),
    i = "List such columns in {.arg drop}.",
    i = if (any(is_site_name(titles) | is_id_name(titles))) {
      "Name a column of labels in the {.arg site} or {.arg subject} of
       {.fn read_sites}."
    }
  ), class = "mswdro_read_warning")
}

note_signs <- function(signs, names, guessed, columns) {
  signed <- columns[signs != ""]
  if (length(signed) > 0) {
    note(paste(
      "The numbers in {name_rows('column', name_columns(names, signed))} were
       read as written, without {.val {unique(signs[signs != ''])}}.",
      if (guessed && signs[1] != "") {
        "Set {.code row_names = TRUE} if the first column holds labels."
      }
    ))
  }
}
