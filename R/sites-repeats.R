# Rows that were observed once and are given several times.

imputation_cure <- "Fit the original data, gaps included, with
  {.code na.action = na.pass}."

# The results of mice, Amelia, mi, mitools and Hmisc are lists, but not of
# sites.
check_not_imputed <- function(x, place) {
  classes <- c("mids", "mild", "amelia", "mi", "imputationList", "aregImpute")
  if (inherits(x, classes)) {
    abort(c(
      "{place} holds multiple imputations, which are neither sites nor rows.",
      i = imputation_cure
    ))
  }
}

# `tables` are matrices of rows, named by their places.
warn_repeated_rows <- function(tables) {
  # What mice, SPSS, SAS and Stata call the number of a stacked imputation.
  marks <- c(".imp", "Imputation_", "_Imputation_", "_mi_m")
  for (mark in intersect(marks, colnames(tables[[1]]))) {
    return(warn(c(
      "Column {.val {mark}} numbers stacked imputations. Their rows count as
       that many observations, and make false edges look certain.",
      i = imputation_cure
    ), class = "mswdro_repeat_warning"))
  }
  surplus <- Filter(length, lapply(tables, surplus_rows))
  if (length(surplus) > 0) {
    warn(c(
      "{names(surplus)[1]}: {surplus[[1]]} of its
       {nrow(tables[[names(surplus)[1]]])} rows repeat an earlier one. Each
       counts as a new observation, which makes false edges look certain.",
      "*" = if (length(surplus) > 1) {
        "Rows also repeat at {some_of(lower_first(names(surplus)[-1]))}."
      },
      i = "If a join repeated them, keep one of each with {.fn unique}.",
      i = paste("If they are stacked imputations:", imputation_cure)
    ), class = "mswdro_repeat_warning")
  }
}

# How many rows repeat an earlier one; or NULL if they are under a tenth, or if
# chance explains them. Where coarse rows agree by chance, about as many or more
# agree in all but a third of the columns.
surplus_rows <- function(rows) {
  if (NROW(rows) < 10) {
    return(NULL)
  }
  key <- row_keys(rows)
  first <- !duplicated(key)
  if (mean(first) > 0.9) {
    return(NULL)
  }
  counts <- tabulate(match(key, key[first]))
  # Chance does not make so many counts all multiples of one number.
  stacked <- length(counts) >= 25 && min(counts) > 1 &&
    all(counts %% min(counts) == 0)
  third <- seq_len(ncol(rows)) %% 3
  nearly <- vapply(unique(third), function(k) {
    sum(duplicated(row_keys(rows[first, third != k, drop = FALSE])))
  }, 1)
  if (stacked || sum(counts > 1) > 2 * max(nearly) + 4) sum(!first)
}

# A number for each row, equal for equal rows: no rational combination of the
# sines of whole numbers is zero. A BLAS might round equal rows differently.
row_keys <- function(rows) {
  if (anyNA(rows)) rows[is.na(rows)] <- pi
  rowSums(rows * rep(sin(seq_len(ncol(rows))), each = nrow(rows)))
}
