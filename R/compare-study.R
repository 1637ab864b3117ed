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
#'   returns a fit. The list's names label the methods, and functions need one.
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
  methods <- study_functions(methods)
  data <- study_sites(sources, target, site, subject)
  splits <- lapply(study_folds(data, folds), function(fold) {
    fold_split(fold, fold$rest, data$unit)
  })
  study_table(score_splits(methods, data, splits), "mswdro_reconstruction")
}

#' @rdname study_reconstruction
#' @export
study_scarcity <- function(methods, sources, target, sizes = NULL, folds = 10,
                           site = NULL, subject = NULL) {
  methods <- study_functions(methods)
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
  study_table(score_splits(methods, data, splits), "mswdro_scarcity")
}

# Each fold's `number`, its `test` units and the `rest`.
study_folds <- function(data, folds) {
  if (length(folds) == 1) {
    check_number(folds, min = 2, whole = TRUE)
    folds <- even_runs(data$count, folds)
  }
  if (!is.atomic(folds) || length(folds) != data$count || anyNA(folds) ||
        length(unique(folds)) < 2) {
    abort("{.arg folds} must be one number, or a label for each of the target's
           {data$count} {data$unit} that makes at least 2 folds.")
  }
  folds <- as.integer(factor(folds))
  lapply(seq_len(max(folds)), function(k) {
    list(number = k, test = which(folds == k), rest = which(folds != k))
  })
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

score_splits <- function(methods, data, splits) {
  table <- run_splits(methods, data, splits, function(fit, units, split) {
    test <- stacked_rows(take_units(data$target, split$test))
    centre <- colMeans(stacked_rows(take_units(data$target, split$rest)))
    spread <- sum((t(test) - centre)^2)
    if (spread == 0) abort("The rows of {split$label} equal the others' mean.")
    test <- rows_for_nodes(test, fit$nodes)
    sum((test - reconstruct(as_fit(fit), test, units))^2) / spread
  }, "Held-out reconstruction")
  names(table)[names(table) == "value"] <- "nmse"
  table
}

#' Paired tests between methods
#'
#' Tests each method's reconstruction errors against those of a reference, fold
#' by fold, with the two-sided Wilcoxon signed-rank test.
#'
#' Folds share training subjects, so their errors are not independent and the
#' p-values are approximate. With fewer than six folds, none can be below 0.05.
#'
#' @param errors A data frame from [study_reconstruction()], or the rows of one
#'   size from [study_scarcity()].
#' @param reference A string: a method's name. `NULL` means the first.
#' @return A data frame of class `mswdro_significance`, with a row for each
#'   other method. Its columns are `method` and `reference` (character); `folds`
#'   and `wins` (integer), the folds where the reference has the lower error;
#'   and the numeric `difference` (the mean of the method's NMSE minus the
#'   reference's), `p_value`, `p_holm` (adjusted for all the rows by Holm's
#'   method) and `seconds` (the method's mean).
#' @inherit study_reconstruction examples
#' @export
study_significance <- function(errors, reference = NULL) {
  needed <- c("method", "fold", "nmse", "seconds")
  if (!is.data.frame(errors) || !all(needed %in% names(errors)) ||
        !all(is.finite(errors$nmse))) {
    abort("{.arg errors} must be a result of {.fn study_reconstruction}, with
           the columns {.val {needed}} and finite errors.")
  }
  methods <- unique(as.character(errors$method))
  if (length(methods) < 2) abort("{.arg errors} must hold at least 2 methods.")
  reference <- check_choice(reference %||% methods[1], methods, "reference")
  if (any(table(as.character(errors$method), as.character(errors$fold)) != 1)) {
    abort(c(
      "{.arg errors} must have one row for each method and fold.",
      i = "From {.fn study_scarcity}, select the rows of one size."
    ))
  }
  errors <- errors[order(errors$fold), ]
  rows <- lapply(setdiff(methods, reference), function(method) {
    own <- errors[errors$method == method, ]
    gaps <- own$nmse - errors$nmse[errors$method == reference]
    data.frame(
      method, reference,
      folds = length(gaps), wins = sum(gaps > 0), difference = mean(gaps),
      p_value = signed_rank_p(gaps), p_holm = NA, seconds = mean(own$seconds)
    )
  })
  table <- do.call(rbind, rows)
  table$p_holm <- stats::p.adjust(table$p_value, "holm")
  study_table(table, "mswdro_significance")
}

signed_rank_p <- function(gaps) {
  gaps <- gaps[gaps != 0]
  if (length(gaps) == 0) {
    return(1)
  }
  exact <- length(gaps) < 50 && !anyDuplicated(abs(gaps))
  stats::wilcox.test(gaps, exact = exact)$p.value
}
