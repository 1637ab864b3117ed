#' Compare methods on held-out subjects
#'
#' The paper's multi-site study, for any methods and without a true graph.
#' `study_reconstruction()` holds out each fold of the target in turn, learns
#' the graph from the sources and the rest, and predicts every held-out value
#' from its neighbours, as [predict()][predict.mswdro_fit] does.
#' `study_scarcity()` repeats that with fewer and fewer subjects to learn from.
#'
#' A fold is a group of whole subjects if the target has several, and otherwise
#' a block of consecutive rows. Means and scales come from the rows that a
#' method is given, so nothing held out reaches a prediction but the neighbours'
#' values.
#'
#' The normalised mean squared error (NMSE) of a fold is
#' \eqn{\sum (x - \hat x)^2 / \sum (x - m)^2}, where \eqn{m} holds the means of
#' the other folds. So one is no better than those means, and zero is perfect.
#'
#' Within a fold of the sweep, every method gets the same random subjects, or
#' the same random run of rows, and each size includes the smaller ones.
#'
#' The fits run through [future::plan()], and `set.seed()` fixes the result.
#'
#' @param methods A character vector or a list. Each element is a method's name
#'   or a trained baseline or network, as in [compare_methods()]; or a function
#'   that takes the sources, as a list of sites, and a part of the target, and
#'   returns a fit, a Laplacian or a precision matrix in the data's units. The
#'   list's names label the methods, and functions need one.
#'   A method given by its name tunes or trains again in every fold.
#' @inheritParams mswdro
#' @param target One site with rows, or a string, the name of a site in
#'   `sources`.
#' @param folds A whole number of folds, at most one for each subject or row; or
#'   a vector with a fold's label for each subject, or else for each row.
#' @param sizes A numeric vector: how many subjects, or else rows, to learn
#'   from. `NULL` takes up to five sizes, as far as the folds allow.
#' @return A data frame with a row for each method, size and fold. Its columns
#'   are `method` (character); `fold` and `size` (integer), the number of
#'   subjects or rows learned from; `unit` (character), which of those; `nmse`
#'   and `seconds` (numeric), the fit's elapsed time; and `converged` (logical).
#'   Its class is `mswdro_reconstruction` or `mswdro_scarcity`, for
#'   [autoplot()][autoplot.mswdro_reconstruction].
#' @seealso [study_significance()], [study_classification()]
#' @family comparisons of methods
#' @examples
#' set.seed(1)
#' sim <- simulate_subjects(nodes = 8, subjects = c(4, 4, 6), rows = 20)
#' methods <- list(
#'   "MS-WDRO" = mswdro,
#'   "Target alone" = function(sources, target) mswdro(NULL, target)
#' )
#' errors <- study_reconstruction(methods, sim$sources, sim$target)
#' aggregate(cbind(nmse, seconds) ~ method, errors, mean)
#' study_significance(errors)
#'
#' study_scarcity(methods, sim$sources, sim$target, sizes = c(1, 3), folds = 2)
#' @export
study_reconstruction <- function(methods, sources, target, folds = 10,
                                 site = NULL, subject = NULL) {
  methods <- as_methods(methods, anonymous = FALSE)
  data <- study_sites(sources, target, site, subject)
  splits <- lapply(study_folds(data, folds), function(fold) {
    fold_split(fold, fold$rest, data$unit)
  })
  reconstruction_table(methods, data, splits, "mswdro_reconstruction")
}

#' @rdname study_reconstruction
#' @export
study_scarcity <- function(methods, sources, target, sizes = NULL, folds = 10,
                           site = NULL, subject = NULL) {
  methods <- as_methods(methods, anonymous = FALSE)
  data <- study_sites(sources, target, site, subject)
  folds <- study_folds(data, folds)
  most <- min(lengths(lapply(folds, `[[`, "rest")))
  sizes <- study_sizes(sizes, most, data$unit)
  splits <- lapply(folds, function(fold) {
    count <- length(fold$rest)
    order <- sample.int(count)
    position <- stats::runif(1)
    lapply(sizes, function(size) {
      chosen <- if (data$unit == "subjects") {
        sort(order[seq_len(size)])
      } else {
        floor(position * (count - size + 1)) + seq_len(size)
      }
      fold_split(fold, fold$rest[chosen], data$unit)
    })
  })
  splits <- unlist(splits, recursive = FALSE)
  reconstruction_table(methods, data, splits, "mswdro_scarcity")
}

study_sizes <- function(sizes, most, unit) {
  if (is.null(sizes)) {
    least <- min(if (unit == "rows") 5 else 1, most)
    return(unique(round(exp(seq(log(least), log(most), length.out = 5)))))
  }
  if (length(sizes) == 0) check_number(sizes)
  for (size in sizes) check_number(size, min = 1, whole = TRUE, arg = "sizes")
  if (max(sizes) > most) {
    abort(c(
      "{.arg sizes} goes up to {max(sizes)}, but a fold leaves only {most} of
       the target's {unit} to learn from.",
      i = "Use smaller sizes, or more {.arg folds}."
    ))
  }
  sort(unique(sizes))
}

fold_split <- function(fold, train, unit) {
  c(fold, list(
    train = train,
    label = sprintf("fold %d, with %d %s", fold$number, length(train), unit),
    columns = list(fold = fold$number, size = length(train), unit = unit)
  ))
}

reconstruction_table <- function(methods, data, splits, class) {
  label <- "Held-out reconstruction"
  study_table(run_splits(methods, data, splits, fold_error, label), class)
}

# Not predict(), which would take its units from the fit's sites.
fold_error <- function(fit, units, split, target) {
  test <- stacked_rows(take_units(target, split$test))
  centre <- colMeans(stacked_rows(take_units(target, split$rest)))
  spread <- sum((t(test) - centre)^2)
  if (spread == 0) abort("The rows of {split$label} equal the others' mean.")
  test <- rows_for_nodes(test, fit$nodes)
  list(nmse = sum((test - reconstruct(as_fit(fit), test, units))^2) / spread)
}
