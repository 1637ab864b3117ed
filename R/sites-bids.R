# Tables of covariates, paired with their series by the entities in BIDS names.

# c(sub = "1", task = "rest") for "sub-01_task-rest_timeseries".
bids_entities <- function(name) {
  parts <- strsplit(name, "[_/.]")[[1]]
  parts <- rev(grep("^(sub|ses|task|run)-.", parts, value = TRUE))
  values <- sub("^[a-z]+-(0+(?=\\d))?", "", parts, perl = TRUE)
  stats::setNames(values, sub("-.*", "", parts))
}

# Whether each of the `labels`, in a row, agrees with each of the `series` in
# the entities that both have. It is NA where they have none in common.
bids_agreement <- function(labels, series) {
  kinds <- c("sub", "ses", "task", "run")
  entities <- function(names) {
    vapply(names, function(name) bids_entities(name)[kinds], kinds)
  }
  left <- entities(labels)
  right <- entities(series)
  agree <- matrix(NA, length(labels), length(series))
  for (k in seq_along(kinds)) {
    same <- outer(left[k, ], right[k, ], "==")
    known <- !is.na(same)
    agree[known] <- same[known] & !agree[known] %in% FALSE
  }
  agree
}

# Their names, or else those of their files.
table_labels <- function(tables) {
  names(tables) %||% vapply(tables, function(table) {
    if (rlang::is_string(table)) basename(table) else ""
  }, "", USE.NAMES = FALSE)
}

# The names of the `sites`; but "site/subject" where the `tables` hold no single
# one for a site of subjects.
tabled_series <- function(sites, tables) {
  labels <- table_labels(tables)
  unlist(Map(function(x, name) {
    whole <- !inherits(x, "mswdro_subjects") || name %in% labels ||
      sum(bids_agreement(labels, name), na.rm = TRUE) == 1
    if (whole) name else paste0(name, "/", names(x))
  }, sites, names(sites)), use.names = FALSE)
}

# The `tables`, named after the `series` whose entities they have. They stay as
# they are if there are no entities to compare.
by_entities <- function(tables, series) {
  named <- c(names(tables), character())
  exact <- series %in% named | sub(".*/", "", series) %in% named
  open <- which(!rlang::names2(tables) %in% c(series, sub(".*/", "", series)))
  series <- series[!exact]
  labels <- table_labels(tables)
  agree <- bids_agreement(labels[open], series)
  if (all(is.na(agree))) {
    return(tables)
  }
  plain <- colSums(!is.na(agree)) == 0
  agree[is.na(agree)] <- FALSE
  check_one_to_one(agree, labels[open], series)
  pairs <- which(agree, arr.ind = TRUE)
  labels[open[pairs[, 1]]] <- series[pairs[, 2]]
  # Series without entities, such as a separate target, take the rest in order.
  rest <- open[rowSums(agree) == 0]
  if (is.null(names(tables)) && length(rest) == sum(plain)) {
    labels[rest] <- series[plain]
  }
  stats::setNames(tables, labels)
}

check_one_to_one <- function(agree, labels, series) {
  cure <- c(i = "Give one table for each series, and name it after that.")
  for (j in which(colSums(agree) > 1)) {
    abort(c("{.arg covariates} has several tables for {.val {series[j]}}:
             {some_of(quoted(labels[agree[, j]]))}.", cure))
  }
  for (i in which(rowSums(agree) > 1)) {
    abort(c("The table {.val {labels[i]}} in {.arg covariates} suits several
             series: {some_of(quoted(series[agree[i, ]]))}.", cure))
  }
}
