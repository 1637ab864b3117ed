# Tables with a node in each row.

# Does the first of the `cells`' columns, called `name`, number the nodes?
has_node_codes <- function(place, cells, name, note) {
  text <- cells[, 1]
  if (any(name %in% "", is_node_name(name), is_id_name(name))) {
    return(TRUE)
  }
  if (!all(grepl("^\\d+$", text)) || anyDuplicated(text)) {
    return(FALSE)
  }
  rest <- cells[, -1]
  if (isTRUE(mean(is_fraction(rest[is_numeral(rest)])) > 0.6)) {
    note("The whole numbers in the first column were taken as the nodes' names.
          Set {.code row_names = FALSE} if they are data.")
    return(TRUE)
  }
  if (length(text) > 2 && !is.unsorted(as.double(text))) {
    abort_read(c(
      "{place}: the first column holds numbers that may be data or the nodes'
       names.",
      i = "Set {.code row_names = TRUE} or {.code row_names = FALSE}."
    ))
  }
  FALSE
}

# `drop` means nodes, but for the `names` of the file's own columns.
file_drop <- function(options, names) {
  if (isTRUE(options$transpose)) {
    options$drop <- if (is.character(options$drop)) {
      intersect(options$drop, names)
    }
  }
  options
}

nodes_from_rows <- function(values, place, names, options, note) {
  values <- t(values)
  options$drop <- setdiff(options$drop, file_drop(options, names)$drop)
  kept <- kept_columns(place, colnames(values), ncol(values), options)
  values <- values[, kept, drop = FALSE]
  if (is_counter(rownames(values))) rownames(values) <- NULL
  check_node_names(colnames(values), paste0(place, ", once transposed,"))
  steps <- diff(values[, 1])
  if (is.null(options$header) && length(steps) > 2 &&
        isTRUE(all(abs(steps - steps[1]) < 0.01 * steps[1]))) {
    note("The first row rises in even steps, and was kept as a node. Set
          {.code header = TRUE} if it holds times.")
  }
  note_gaps(values, "observation", seq_len(nrow(values)), note)
  values
}
