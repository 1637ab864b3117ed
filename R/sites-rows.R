# One site's rows, from a user's table to a checked numeric matrix. `place`
# starts a sentence, such as 'Site "NYU"'.

site_place <- function(name) paste0("Site ", encodeString(name, quote = "\""))

column_labels <- function(x) colnames(x) %||% as.character(seq_len(ncol(x)))

check_node_names <- function(nodes, place) {
  blank <- which(is.na(nodes) | nodes == "")
  if (length(blank) > 0) {
    abort(c(
      "{place} has no name for column {blank[1]}.",
      i = "Name every column, or none."
    ))
  }
  if (anyDuplicated(nodes)) {
    abort(c(
      "{place} has more than one column named
       {.val {unique(nodes[duplicated(nodes)])}}.",
      i = "Give every node its own name."
    ))
  }
}

as_numeric_matrix <- function(x, place) {
  if (!is.data.frame(x) && !is.matrix(x)) {
    abort(c(
      "{place} must be a matrix or a data frame, not {describe(x)}.",
      i = "Rows are observations and columns are nodes.",
      i = if (is.list(x)) "For a list of subjects, use {.fn site_subjects}."
    ))
  }
  check_node_names(colnames(x), place)
  # A column of nothing but NA is logical; it is reported as missing later.
  usable <- function(v) is.numeric(v) || (is.logical(v) && all(is.na(v)))
  numeric <- if (is.matrix(x)) usable(x) else vapply(x, usable, logical(1))
  if (!all(numeric)) {
    abort(c(
      "{place} has {sum(!rep_len(numeric, ncol(x)))} non-numeric column{?s}:
       {.val {column_labels(x)[!numeric]}}.",
      i = "Name a column of labels in the {.arg site} or {.arg subject} of
           {.fn mswdro}. Drop or convert any other."
    ))
  }
  x <- as.matrix(x)
  if (is.object(x)) x <- matrix(x, nrow(x), dimnames = list(NULL, colnames(x)))
  if (!is.double(x)) storage.mode(x) <- "double"
  x
}

# Stops at the first cell where `bad` is TRUE.
abort_at_cell <- function(x, bad, place, what, cure) {
  cell <- which(bad, arr.ind = TRUE)[1, ]
  abort(c(
    "{place} has {what} in column {.val {column_labels(x)[cell[2]]}}, row
     {cell[1]} ({sum(bad)} in all).",
    i = cure
  ), cell = cell)
}

check_finite <- function(x, place) {
  if (!is.finite(sum(x, na.rm = TRUE)) && any(is.infinite(x))) {
    abort_at_cell(
      x, is.infinite(x), place, "an infinite value",
      "Remove or replace it. The logarithm of zero is a common cause."
    )
  }
}

# TRUE if `na_action` says to omit incomplete rows, FALSE if to fail.
omits_missing <- function(na_action) {
  is_one_of <- function(...) {
    any(vapply(list(...), identical, logical(1), na_action))
  }
  if (is_one_of(stats::na.omit, stats::na.exclude, "na.omit", "omit")) {
    return(TRUE)
  }
  if (!is_one_of(stats::na.fail, "na.fail", "fail")) {
    abort("{.arg na.action} must be {.code na.fail} or {.code na.omit}.")
  }
  FALSE
}

incomplete_rows <- function(x, place, omit) {
  if (!anyNA(x)) {
    return(integer())
  }
  if (!omit) {
    abort_at_cell(
      x, is.na(x), place, "a missing value",
      "Use {.code na.action = na.omit} to leave incomplete rows out."
    )
  }
  omitted <- which(!stats::complete.cases(x))
  inform(
    "{place}: omitted {length(omitted)} of {nrow(x)} rows with missing values.",
    class = "mswdro_omitted_message"
  )
  omitted
}

check_observations <- function(x, place) {
  if (ncol(x) < 2) {
    abort("{place} has {ncol(x)} column{?s}, but a graph needs at least 2.")
  }
  if (nrow(x) < 2) {
    abort(c(
      "{place} has too few rows: {nrow(x)}, where at least 2 are needed.",
      i = "Add rows, or leave this site out."
    ))
  }
  if (nrow(x) == ncol(x) && all(diag(x) > 0) &&
        max(abs(x - t(x))) <= 1e-6 * diff(range(x))) {
    abort(c(
      "{place} is square and symmetric: it looks like a covariance or
       correlation matrix, not rows of observations.",
      i = "Pass it as {.code site_summary(covariance = , n = )}."
    ))
  }
  check_not_constant(column_labels(x)[cpp_constant_columns(x)], place)
}

check_not_constant <- function(constant, place) {
  if (length(constant) > 0) {
    abort(c(
      "{place} has {length(constant)} constant column{?s}: {.val {constant}}.",
      i = "A node that never varies says nothing about its edges. Add rows in
           which it varies, drop it from every site, or fit without this site."
    ))
  }
}
