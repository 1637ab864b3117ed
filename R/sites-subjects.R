#' A site made of subjects
#'
#' Marks which rows belong together, such as the time points of one scan. It
#' goes wherever a site's rows go, and folds and resampling then keep each
#' subject whole. Subjects keep their own means: see [center_subjects()].
#' A subject that lacks some of the named nodes gets missing values for them.
#'
#' @param x A list of numeric matrices or data frames, one per subject; or one
#'   matrix or data frame with `subject`.
#' @param subject A vector with a subject's label for every row of `x`, or
#'   `NULL` if `x` is a list.
#' @param diagnosis A vector with one label per subject, in the subjects' order
#'   or named after them, or `NULL`.
#' @return A named list of numeric matrices, of class `mswdro_subjects`, with
#'   the labels as a factor in its attribute `"diagnosis"`. `[` selects
#'   subjects, and [as.matrix()] stacks their rows.
#' @family ways to prepare sites
#' @examples
#' sim <- simulate_sites(nodes = 8, sources = 3, n_target = 60)
#' target <- site_subjects(sim$target, subject = rep(c("a", "b", "c"), 20))
#' target
#' mswdro(sim$sources, target)
#' @export
site_subjects <- function(x, subject = NULL, diagnosis = NULL) {
  given <- NULL
  if (!is.null(subject)) {
    subject <- label_factor(subject, "subject")
    x <- split_rows(as_numeric_matrix(x, "`x`"), subject, "subject")
    given <- split_rows(cbind(seq_along(subject)), subject, "subject")
    given <- unlist(given, use.names = FALSE)
  }
  if (!is_plain_list(x) || length(x) == 0) {
    abort("{.arg x} must be a list of subjects, or rows with {.arg subject}.")
  }
  labels <- list_labels(x, "subject")
  places <- paste0("Subject ", encodeString(labels, quote = "\""))
  x <- Map(as_numeric_matrix, x, places)
  names <- lapply(x, colnames)
  nodes <- if (all(lengths(names) > 0)) {
    all_nodes(names, places)
  } else {
    common_nodes(names, vapply(x, ncol, 1L), places)
  }
  x <- stats::setNames(lapply(x, align_columns, nodes), labels)
  x <- new_subjects(x, as_diagnosis(diagnosis, labels))
  # Messages and `folds` count rows as the user gave them.
  if (is.unsorted(given)) attr(x, "given_rows") <- given
  x
}

new_subjects <- function(x, diagnosis) {
  structure(x, diagnosis = diagnosis, class = "mswdro_subjects")
}

as_diagnosis <- function(diagnosis, subjects) {
  if (is.null(diagnosis)) {
    return(NULL)
  }
  order <- match(subjects, names(diagnosis) %||% subjects)
  if (!is.atomic(diagnosis) || length(diagnosis) != length(subjects) ||
        anyNA(order)) {
    abort("{.arg diagnosis} must have one label for each of the
           {length(subjects)} subject{?s}: {.val {subjects}}.")
  }
  stats::setNames(as.factor(diagnosis)[order], subjects)
}

# The groups come in a factor's order, or else in order of appearance.
split_rows <- function(x, labels, arg) {
  if (!is.atomic(labels) || length(labels) != nrow(x)) {
    abort("{.arg {arg}} must have a label for each of the {nrow(x)} rows.")
  }
  if (anyNA(labels)) {
    abort(c(
      "The {.arg {arg}} label of row {which(is.na(labels))[1]} is missing or
       blank.",
      i = "Fill it in, or leave such rows out with {.code na.action = na.omit}."
    ))
  }
  if (!is.factor(labels)) {
    labels <- factor(as.character(labels), unique(as.character(labels)))
  }
  lapply(
    split(seq_len(nrow(x)), labels, drop = TRUE),
    function(rows) x[rows, , drop = FALSE]
  )
}

# Nodes that `x` lacks get columns of NA.
align_columns <- function(x, nodes) {
  if (identical(colnames(x), nodes)) {
    return(x)
  }
  if (!is.null(colnames(x))) x <- x[, match(nodes, colnames(x)), drop = FALSE]
  `colnames<-`(x, nodes)
}

#' @export
`[.mswdro_subjects` <- function(x, i) {
  kept <- stats::setNames(seq_along(x), names(x))[i]
  if (anyNA(kept) || length(kept) == 0) {
    abort("Select one or more of this site's {length(x)} subjects.")
  }
  new_subjects(unclass(x)[kept], attr(x, "diagnosis")[kept])
}

#' @export
as.matrix.mswdro_subjects <- function(x, ...) {
  do.call(rbind, unname(unclass(x)))
}

#' @export
print.mswdro_subjects <- function(x, ...) {
  cat(sprintf(
    "<site of subjects> %d subjects, %d rows, %d nodes\n",
    length(x), sum(vapply(x, nrow, 1L)), ncol(x[[1]])
  ))
  counts <- table(attr(x, "diagnosis"), useNA = "ifany")
  if (length(counts) > 0) {
    cat("Diagnoses: ", toString(paste(counts, names(counts))), "\n", sep = "")
  }
  invisible(x)
}
