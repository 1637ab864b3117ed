#' Remove each subject's own baseline
#'
#' [mswdro()] centres each site as a whole. Where every subject has its own
#' level in every node, as in raw scans, those levels would decide the graph.
#' This subtracts each subject's column means, as [read_abide()] does.
#'
#' @param x A [site_subjects()]; a list of them, as from [read_sites()]; or a
#'   data frame with the columns in `by`.
#' @param by For a data frame, a character vector: the columns that together
#'   tell the subjects apart, such as `c("site", "subject")`. Otherwise `NULL`.
#' @return An object of the type and shape of `x`. Missing values stay missing,
#'   and columns that are not numeric stay as they are.
#' @family ways to prepare sites
#' @examples
#' scans <- data.frame(
#'   subject = rep(c("a", "b"), each = 3),
#'   left = c(1, 2, 3, 101, 102, 106), right = c(5, 7, 6, 50, 52, 57)
#' )
#' center_subjects(scans, by = "subject")
#' @export
center_subjects <- function(x, by = NULL) {
  if (is.data.frame(x)) {
    return(center_groups(x, by))
  }
  if (!is.null(by)) abort("{.arg by} is only for a data frame.")
  if (inherits(x, "mswdro_subjects")) {
    x[] <- lapply(x, function(rows) t(t(rows) - colMeans(rows, na.rm = TRUE)))
    return(x)
  }
  if (!is_plain_list(x) || !all(vapply(x, inherits, TRUE, "mswdro_subjects"))) {
    abort(c(
      "{.arg x} must be a data frame, a site of subjects or a list of such
       sites.",
      i = "{.fn site_subjects} marks a site's subjects."
    ))
  }
  x[] <- lapply(x, center_subjects)
  x
}

center_groups <- function(x, by) {
  if (!is.character(by) || length(by) == 0 || !all(by %in% names(x))) {
    abort("{.arg by} must name columns of {.arg x}, not {describe(by)}.")
  }
  labels <- as.data.frame(lapply(as.list(x)[by], label_factor, "subject"))
  for (row in which(!stats::complete.cases(labels))) {
    abort("Row {row} of {.arg x} has no label in {.val {by}}.")
  }
  group <- do.call(paste, lapply(unname(labels), function(v) match(v, v)))
  center <- function(values) values - mean(values, na.rm = TRUE)
  for (j in which(vapply(x, is.numeric, TRUE) & !names(x) %in% by)) {
    x[[j]] <- stats::ave(as.double(x[[j]]), group, FUN = center)
  }
  x
}
