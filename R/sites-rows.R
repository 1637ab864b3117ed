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
  if (inherits(x, "Matrix")) x <- as.matrix(x)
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
  if (!all(numeric)) abort_not_numeric(x, rep_len(numeric, ncol(x)), place)
  if (is.data.frame(x)) {
    for (j in which(vapply(x, is.object, TRUE))) x[[j]] <- plain_numbers(x[[j]])
    x <- as.matrix(x)
  } else if (is.object(x)) {
    x <- matrix(plain_numbers(x), nrow(x), dimnames = list(NULL, colnames(x)))
  }
  if (!is.double(x)) storage.mode(x) <- "double"
  x
}

# Numbers of a class that keeps more than their values: SPSS's codes for missing
# values, or 64-bit integers in the bits of doubles.
plain_numbers <- function(x) {
  if (inherits(x, "integer64")) {
    rlang::check_installed("bit64", "to read 64-bit integers.")
    return(bit64::as.double.integer64(x))
  }
  values <- unclass(x)
  span <- attr(x, "na_range") %||% c(Inf, -Inf)
  declared <- values %in% attr(x, "na_values") |
    (values >= span[1] & values <= span[2])
  replace(values, which(declared), NA)
}

abort_not_numeric <- function(x, numeric, place) {
  ordered <- is.data.frame(x) && any(vapply(x, is.ordered, TRUE))
  binary <- function(v) length(unique(v[!is.na(v)])) == 2
  yes_no <- is.data.frame(x) && any(vapply(x[!numeric], binary, TRUE))
  long <- is.data.frame(x) && (
    any(is_node_name(names(x)) & !numeric) || (sum(numeric) %in% 1:2)
  )
  abort(c(
    "{place} has {sum(!numeric)} non-numeric column{?s}:
     {.val {column_labels(x)[!numeric]}}.",
    i = "Name a column of labels in the {.arg site} or {.arg subject} of
         {.fn mswdro}. Drop or convert any other.",
    i = if (ordered) {
      "Ordered factors need {.code family = \"rank\"} or {.code \"ordinal\"}."
    } else if (yes_no) {
      "Nodes of two categories need {.code family = \"ordinal\"}."
    },
    i = if (long) {
      "If it is in long format, give each node a column of its own: widen it
       with {.fn tidyr::pivot_wider} or {.fn stats::reshape}."
    }
  ))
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

# Returns the columns that the site lacks, by name or else by number: the empty
# ones, and those that stay constant in a site that `leans` on others.
check_observations <- function(x, place, leans = FALSE) {
  if (ncol(x) < 2) {
    abort("{place} has {ncol(x)} column{?s}, but a graph needs at least 2.")
  }
  if (nrow(x) < 2) {
    abort(c(
      "{place} has too few rows: {nrow(x)}, where at least 2 are needed.",
      i = "Add rows, or leave this site out."
    ), class = "mswdro_empty_error")
  }
  flat <- cpp_constant_columns(x)
  if (!leans) {
    constant <- flat[colSums(!is.na(x[, flat, drop = FALSE])) > 1]
    check_not_constant(column_labels(x)[constant], place)
  }
  if (ncol(x) - length(flat) < 2) {
    abort(
      "{place} has values that vary in fewer than 2 columns. Leave it out.",
      class = "mswdro_empty_error"
    )
  }
  colnames_or_numbers(x)[flat]
}

# A matrix between nodes, whatever stands on its diagonal or in one triangle.
check_not_square <- function(x, place) {
  if (nrow(x) != ncol(x) || sum(is.finite(x)) < 2) {
    return(invisible())
  }
  halves <- cbind(x[lower.tri(x)], t(x)[lower.tri(x)])
  halves[is.na(halves)] <- 0
  ends <- range(x, finite = TRUE)
  apart <- abs(halves[, 1] - halves[, 2])[halves[, 1] != halves[, 2]]
  mirrored <- all(apart <= 1e-6 * diff(ends))
  half <- nrow(x) > 3 && any(colSums(halves != 0) == 0)
  if (isTRUE((mirrored || half) && (nrow(x) > 2 || all(diag(x) > 0)))) {
    abort(c(
      "{place} is square and symmetric: it looks like a covariance or
       correlation matrix, not rows of observations.",
      i = "Pass it as {.code site_summary(covariance = , n = )}, whole and with
           its variances, or ones, on the diagonal."
    ))
  }
}

check_not_constant <- function(constant, place) {
  if (length(constant) > 0) {
    abort(c(
      "{place} has {length(constant)} constant column{?s}: {.val {constant}}.",
      i = "A node that never varies says nothing about its edges. Add rows in
           which it varies, drop it from every site, or fit without this site.",
      i = "If it is dead at this site only, set it to {.code NA} and use
           {.code na.action = na.pass}."
    ))
  }
}
