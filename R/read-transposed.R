# Tables with a node in each row.

# Does the first of the `cells`' columns, called `name`, number the nodes?
has_node_codes <- function(place, cells, name) {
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
    abort_open_codes(paste0(place, ": the first column"), "row_names")
  }
  FALSE
}

# Here `drop` means nodes, but for the `names` of the file's own columns.
nodes_from_rows <- function(values, place, names, options) {
  values <- t(values)
  drop <- options$drop
  if (is.character(drop)) drop <- setdiff(drop, names)
  kept <- undropped(place, colnames(values), ncol(values), drop)
  values <- values[, kept, drop = FALSE]
  if (is_counter(rownames(values))) rownames(values) <- NULL
  check_node_names(colnames(values), paste0(place, ", once transposed,"))
  steps <- diff(values[, 1])
  if (is.null(options$header) && length(steps) > 2 &&
        isTRUE(all(abs(steps - steps[1]) < 0.01 * steps[1]))) {
    note("The first row rises in even steps, and was kept as a node. Set
          {.code header = TRUE} if it holds times.")
  }
  note_gaps(values, "observation", seq_len(nrow(values)))
  values
}
