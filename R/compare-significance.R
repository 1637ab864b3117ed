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
#' @family comparisons of methods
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
