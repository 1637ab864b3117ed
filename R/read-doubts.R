# Notes about a table that was read, where it may mean something else.

# Between semicolons, "1.234" is often a thousand and more. Any number that
# cannot be read so, such as "0.5", settles it.
note_open_points <- function(grid, sample, values) {
  if (!identical(grid$dec, ",")) {
    return(invisible())
  }
  points <- grep("[.,]", sample[is_numeral(sample)], value = TRUE)
  if (!all(grepl("^[+-]?[1-9]\\d{0,2}\\.\\d{3}$", points))) {
    return(invisible())
  }
  sizes <- 1000 * abs(values[which(values != round(values))])
  open <- sizes > 1e3 & sizes < 1e6 & abs(sizes - round(sizes)) < 1e-6
  if (length(open) > 0 && all(open)) {
    note("Every point stands before three digits, and was taken as a decimal
          point. Set {.code dec = \",\"} if the points group thousands.")
  }
}

# A first row of distinct whole numbers may be the nodes' codes. Below a header
# of words, it must also stand out from the other rows.
note_coded_row <- function(grid, row, values, headless) {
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

note_wide_table <- function(values) {
  if (is.null(colnames(values)) && ncol(values) >= max(20, 5 * nrow(values))) {
    note("It has {nrow(values)} row{?s} of {ncol(values)} nodes. Set
          {.code transpose = TRUE} if each row is a node.")
  }
}

# Only the first column can label the rows, so any other that holds times,
# identifiers or sites has become a node.
note_label_nodes <- function(values) {
  names <- colnames(values)
  if (is.null(names) || nrow(values) < 3) {
    return(invisible())
  }
  passing <- function(candidates, test) {
    Filter(function(name) test(stats::na.omit(values[, name])), candidates)
  }
  whole <- function(x) length(x) > 0 && all(x == round(x))
  # Codes such as an atlas's cannot be any of these words.
  words <- grep("\\D", names, value = TRUE, perl = TRUE)
  sites <- passing(words[is_site_name(words)], whole)
  index <- passing(words[is_index_name(words)], Negate(is.unsorted))
  ids <- passing(setdiff(words[is_id_name(words)], c(sites, index)), whole)
  if (!whole(stats::na.omit(values[1, ]))) {
    ids <- c(passing(setdiff(names[1], c(sites, index, ids)), are_serials), ids)
  }
  if (length(index) > 0) {
    note("{.val {index}} look{?s/} like an index, but {?was/were} kept among
          the nodes. Use {.arg drop} to leave {?it/them} out.")
  }
  if (length(ids) > 0) {
    note("{.val {ids}} look{?s/} like {?an identifier/identifiers}, but
          {?was/were} kept among the nodes. Use {.arg drop} to leave {?it/them}
          out, or name a column of subjects in the {.arg subject} of
          {.fn read_sites} or {.fn mswdro}.")
  }
  if (length(sites) > 0) {
    note("{.val {sites}} look{?s/} like labels of sites or groups, but
          {?was/were} kept among the nodes. Name the sites' column in the
          {.arg site} of {.fn read_sites} or {.fn mswdro}, or use {.arg drop}.")
  }
}

# Whole numbers that are all different, and all of one length.
are_serials <- function(x) {
  length(x) >= 8 && all(x == round(x) & x >= 100) && !anyDuplicated(x) &&
    diff(floor(log10(range(x)))) == 0
}

# In long format, one column says which node each row's single value is of.
# `text` has the table's columns of text, by name.
warn_long_format <- function(place, values, text) {
  names <- colnames(values) %||% paste0("V", seq_len(ncol(values)))
  coded <- names[is_node_name(names)]
  keys <- c(text, lapply(rlang::set_names(coded), function(j) values[, j]))
  keys <- Filter(function(x) {
    count <- length(unique(x))
    count > 1 && count <= length(x) / 2
  }, keys)
  if (length(keys) == 0) {
    return(invisible())
  }
  unlabelled <- function(x) x[!is_label_name(x) & !is_site_name(x)]
  keys <- unlabelled(names(keys))
  key <- c(keys[is_node_name(keys)], keys)[1]
  value <- setdiff(unlabelled(names), keys)
  if (length(value) > 1 && is_node_name(key)) {
    value <- value[is_value_name(value)]
  }
  if (!is.na(key) && length(value) == 1) {
    warn(c(
      "{place} looks like long format, with the nodes in column {.val {key}} and
       their values in column {.val {value}}.",
      i = "Each node needs a column of its own. Widen the table with
           {.code tidyr::pivot_wider(x, names_from = \"{key}\", values_from =
           \"{value}\")} or {.fn stats::reshape}."
    ), class = c("mswdro_long_warning", "mswdro_read_warning"))
  }
}

note_empty_columns <- function(values) {
  empty <- which(colSums(is.na(values)) == nrow(values))
  if (length(empty) > 0) {
    note("No values in {name_rows('column', name_columns(colnames(values),
          empty))}. Fit with {.code na.action = na.pass} to learn such a node
          from the other sites, or list it in {.arg drop}.")
  }
  empty
}

# `number` has each row's number in the file, counted in `unit`s.
note_gaps <- function(values, unit, number) {
  if (is.finite(sum(values))) {
    return(invisible())
  }
  gaps <- list(missing = is.na(values), infinite = is.infinite(values))
  gaps$missing[, note_empty_columns(values)] <- FALSE
  for (kind in names(Filter(any, gaps))) {
    note("{sum(gaps[[kind]])} value{?s} {?is/are} {kind}, in {name_rows(
          unit, number[rowSums(gaps[[kind]]) > 0])}.")
  }
}
