# Checks of covariance matrices, and the matching of nodes between inputs.

as_square_matrix <- function(x, place) {
  x <- as_numeric_matrix(x, place)
  if (nrow(x) != ncol(x) || nrow(x) == 0) {
    abort(c(
      "{place} must be a square matrix, not {nrow(x)} x {ncol(x)}.",
      i = "For rows of observations, use {.fn cov} or {.fn site_summary}."
    ))
  }
  check_size(ncol(x))
  if (anyNA(x)) {
    abort_at_cell(x, is.na(x), place, "a missing value", "Fill it in.")
  }
  check_finite(x, place)
  nodes <- colnames(x) %||% rownames(x)
  if (!identical(rownames(x), nodes) && setequal(rownames(x), nodes)) {
    x <- x[nodes, , drop = FALSE]
  }
  check_node_names(nodes, place)
  with_nodes(x, nodes)
}

as_covariance <- function(x, place) {
  if (inherits(x, "mswdro_summary")) {
    for (node in column_labels(x$covariance)[is.na(x$mean)]) {
      abort("{place} has no values for the node {.val {node}}.")
    }
    return(x$covariance)
  }
  x <- as_square_matrix(x, place)
  fault <- column_labels(x)[cpp_covariance_fault(x)]
  if (length(fault) == 2) {
    abort(c(
      "{place} is not symmetric: its two entries for {.val {fault}} differ.",
      i = "If that is only rounding, use {.code (x + t(x)) / 2}."
    ))
  }
  x <- (t(x) + x) / 2
  if (length(fault) == 1) {
    x <- without_rounding(x) %||% abort(c(
      "{place} is not positive semi-definite: it is indefinite, most of all
       along column {.val {fault}}.",
      i = "Rounding and pairwise deletion cause this. Compute it again from
           complete rows, or use {.fn Matrix::nearPD}."
    ))
  }
  x
}

# The nearest covariance, if rounding the correlations of `x` to four decimals
# could have made it indefinite. Otherwise NULL.
without_rounding <- function(x) {
  if (min(diag(x)) <= 0) {
    return(NULL)
  }
  scales <- tcrossprod(sqrt(diag(x)))
  parts <- cpp_spectrum(x / scales)
  error <- -parts$values[1]
  if (error <= 1e-4 * sqrt(ncol(x))) {
    # Positive eigenvalues of that size are rounding too.
    values <- parts$values * (parts$values > 2 * error)
    nearest <- crossprod(t(parts$vectors) * sqrt(values)) * scales
    with_nodes(nearest, colnames(x))
  }
}

# The node names that all inputs share, or NULL if none has names. `names` is a
# list of name vectors or NULLs, and `counts` their numbers of nodes.
common_nodes <- function(names, counts, places) {
  named <- which(!vapply(names, is.null, logical(1)))
  first <- c(named, 1)[1]
  nodes <- names[[first]]
  for (i in named) check_same_nodes(names[[i]], nodes, places[i], places[first])
  for (i in which(counts != counts[first])) {
    abort(c(
      "{places[i]} has {counts[i]} nodes, but {lower_first(places[first])} has
       {counts[first]}.",
      i = "Every site needs the same nodes."
    ))
  }
  if (length(named) < length(names) && length(unique(names[named])) > 1) {
    abort(c(
      "{places[-named][1]} has no column names, and the others order their
       columns differently.",
      i = "Name its columns, so that they can be matched."
    ))
  }
  nodes
}

check_same_nodes <- function(found, nodes, place, other) {
  if (identical(found, nodes)) {
    return(invisible())
  }
  missing <- setdiff(nodes, found)
  extra <- setdiff(found, nodes)
  if (length(missing) + length(extra) > 0) {
    twins <- near_twins(c(missing, extra))
    if (length(twins) == 0 && !any(found %in% nodes)) {
      abort_unshared(place, other)
    }
    abort(c(
      "{place} and {lower_first(other)} have different nodes.",
      x = if (length(missing) > 0) "The first lacks {.val {missing}}.",
      x = if (length(extra) > 0) "The second lacks {.val {extra}}.",
      i = "Columns are matched by name: rename them, or keep the shared ones.",
      i = if (length(twins) > 0) {
        "Some differ only in case, spaces or punctuation: {twins_text(twins)}."
      } else {
        "{.code na.action = na.pass} fits sites that lack some nodes."
      }
    ))
  }
}

# A square matrix in the order of `nodes`: by name if it has names.
align_square <- function(x, nodes) {
  if (!is.null(colnames(x)) && !identical(colnames(x), nodes)) {
    x <- x[nodes, nodes, drop = FALSE]
  }
  with_nodes(x, nodes)
}

# Checks that `x` has the given nodes, and returns its columns' order.
match_nodes <- function(x, nodes, place, other = "The fit") {
  common_nodes(
    list(nodes, colnames(x)), c(length(nodes), ncol(x)), c(other, place)
  )
  match(nodes, colnames(x) %||% nodes)
}

default_nodes <- function(count) paste0("V", seq_len(count))

# The union of the inputs' named nodes. Each must share most of its own with the
# largest, or its names are probably just spelt otherwise.
all_nodes <- function(names, places) {
  most <- which.max(lengths(names))
  all <- unlist(names, use.names = FALSE)
  shared <- unique(all[duplicated(all)])
  for (i in seq_along(names)) {
    if (mean(names[[i]] %in% shared) < 0.5 && i != most) {
      check_same_nodes(names[[i]], names[[most]], places[i], places[most])
    }
  }
  Reduce(merge_nodes, names, names[[most]])
}

# A new node goes after the one that it follows in its `own` input.
merge_nodes <- function(nodes, own) {
  for (j in which(!own %in% nodes)) {
    nodes <- append(nodes, own[j], if (j > 1) match(own[j - 1], nodes) else 0)
  }
  nodes
}
