# From the user's `sources` and `target` to a named list of sites as given.

count_nodes <- function(x) {
  if (inherits(x, "mswdro_subjects")) x <- x[[1]]
  NCOL(if (inherits(x, "mswdro_summary")) x$covariance else x)
}

# arrange_inputs() for an estimator's `options`, where `sources` may be a formula.
given_sites <- function(sources, target, options) {
  subject <- options[["subject"]]
  given <- formula_inputs(
    sources, target, options[["site"]], subject, options[["data"]]
  )
  arrange_inputs(given$sources, given$target, given$site, subject, options)
}

arrange_inputs <- function(sources, target, site, subject, options = list()) {
  policy <- options$na.action %||% "fail"
  if (length(dim(sources)) == 3) sources <- array_sites(sources, target)
  sources <- source_list(sources, site, policy)
  given <- names(sources)
  if (is.atomic(target) && length(target) == 1) {
    name <- as.character(target)
    if (!name %in% names(sources)) {
      abort(c(
        "{.arg target} names the site {.val {name}}, which is not in
         {.arg sources}.",
        i = if (length(sources) == 1 && is.null(site)) {
          "{.arg sources} is one site. If a column holds the sites' labels, name
           it in {.arg site}; to read files, use {.fn read_sites}."
        } else {
          "The sites are {.val {names(sources)}}."
        }
      ))
    }
    sources <- sources[order(names(sources) == name)]
  } else if (!is.null(target)) {
    name <- utils::tail(make.unique(c(names(sources), "target")), 1)
    sources[[name]] <- drop_site_column(target, site)
  } else {
    name <- NULL
  }
  if (length(sources) == 0) {
    abort("There are no sites: {.arg sources} is empty, and so is
           {.arg target}.")
  }
  if (identical(options$family, "rank")) {
    sources <- lapply(sources, with_ranked_factors, subject)
  }
  if (!is.null(subject)) {
    if (!rlang::is_string(subject)) {
      abort("{.arg subject} must be a column's name, not {describe(subject)}.")
    }
    sources <- Map(subjects_by_column, sources, names(sources), subject, policy)
  }
  list(sites = sources, target = name, given_order = union(given, name))
}

source_list <- function(sources, site, policy) {
  if (!is.null(site) && is_plain_list(sources)) {
    places <- site_place(list_labels(sources, "source"))
    Map(label_column, sources, list(site), "site", places)
    sources <- Map(drop_site_column, sources, site, places)
  } else if (!is.null(site)) {
    sources <- labelled_rows(sources, site, "site", "`sources`", policy)
    labels <- label_column(sources, site, "site", "`sources`")
    sources <- split_rows(drop_column(sources, site), labels, "site")
  } else if (!is.null(sources) && !is_plain_list(sources)) {
    sources <- list(sources)
  }
  sources <- as.list(sources)
  stats::setNames(sources, list_labels(sources, "source"))
}

label_column <- function(x, column, arg, place) {
  if (!rlang::is_string(column) || !(is.data.frame(x) || is.matrix(x)) ||
        !column %in% colnames(x)) {
    abort(c(
      "{place} must be a data frame with the column that {.arg {arg}} names,
       {describe(column)}.",
      i = if (arg == "subject" && anyDuplicated(rownames(x)) > 0) {
        "If its row names are the subjects, give each site as
         {.code site_subjects(x, rownames(x))} instead."
      }
    ))
  }
  if (is.matrix(x)) x[, column] else x[[column]]
}

# A row without a label belongs nowhere, so even "pass" omits it.
labelled_rows <- function(x, column, arg, place, policy) {
  missing <- is.na(label_column(x, column, arg, place))
  if (policy == "fail" || !any(missing)) {
    return(x)
  }
  inform(
    "{place}: omitted {sum(missing)} row{?s} without a {arg} label:
     {which(missing)}.",
    class = "mswdro_omitted_message"
  )
  x[!missing, , drop = FALSE]
}

drop_column <- function(x, column) {
  if (is.matrix(x)) {
    return(x[, colnames(x) != column, drop = FALSE])
  }
  x <- as.data.frame(x, optional = TRUE)
  x[[column]] <- NULL
  x
}

drop_site_column <- function(x, site, place = "`target`") {
  if (is.null(site) || !site %in% colnames(x)) {
    return(x)
  }
  labels <- unique(label_column(x, site, "site", place))
  if (length(labels) > 1) {
    abort("{place} must be one site, but its column {.val {site}} has
           {length(labels)} labels.")
  }
  drop_column(x, site)
}

subjects_by_column <- function(x, name, subject, policy) {
  if (inherits(x, c("mswdro_summary", "mswdro_subjects"))) {
    return(x)
  }
  x <- labelled_rows(x, subject, "subject", site_place(name), policy)
  labels <- label_column(x, subject, "subject", site_place(name))
  rows <- as_numeric_matrix(drop_column(x, subject), site_place(name))
  site_subjects(rows, labels)
}
