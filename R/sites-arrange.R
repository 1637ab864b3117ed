# From the user's `sources` and `target` to a named list of sites as given.

count_nodes <- function(x) {
  if (inherits(x, "mswdro_subjects")) x <- x[[1]]
  NCOL(if (inherits(x, "mswdro_summary")) x$covariance else x)
}

# arrange_inputs() for an estimator's `options`. `sources` may be a formula.
given_sites <- function(sources, target, options) {
  subject <- options[["subject"]]
  given <- formula_inputs(
    sources, target, options[["site"]], subject, options[["data"]], options
  )
  if (is_table(options[["covariates"]]) && is.data.frame(given$sources)) {
    bound <- bind_covariates(given$sources, options$covariates)
    given$sources <- bound$data
    options$covariates <- bound$names
  }
  arrange_inputs(given$sources, given$target, given$site, subject, options)
}

# Returns the `sites`, the `target`'s name, the sites' names in `given_order`,
# and what read_site_columns() finds.
arrange_inputs <- function(sources, target, site, subject, options = list()) {
  policy <- options$na.action %||% "fail"
  check_not_imputed(sources, "`sources`")
  if (!is.character(subject %||% "")) {
    abort("{.arg subject} must be a column's name, not {describe(subject)}.")
  }
  if (length(dim(sources)) == 3) sources <- array_sites(sources, target)
  site <- site %||% grouping_columns(sources, subject)
  codes <- site_codes(sources, site)
  sources <- source_list(sources, site, policy)
  given <- names(sources)
  if (is_site_label(target)) {
    name <- target_name(as.character(target), given, codes)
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
  Map(check_not_imputed, sources, site_place(names(sources)))
  given <- union(given, name)
  c(
    read_site_columns(sources, given, site, subject, options),
    list(target = name, given_order = given)
  )
}

# The `sites` with nothing but their nodes in their columns, and those as
# numbers; the `orders` and `rules` that made them so; and the `family`, with
# the `coarse` columns if it was chosen for them.
read_site_columns <- function(sites, given, site, subject, options,
                              places = site_place(names(sites))) {
  held <- Find(length, lapply(sites, attr, "orders")) %||% options[["orders"]]
  known <- Find(length, lapply(sites, attr, "rules"))
  rules <- side_rules(options, site %||% known$site, subject %||% known$subject)
  if (!is.null(rules)) sites <- Map(with_sides, sites, places, list(rules))
  coarse <- if (isTRUE(options$open_family)) {
    coarse_columns(sites, subject, held)
  }
  family <- if (length(coarse) > 0) "ordinal" else options[["family"]]
  orders <- held
  if (by_ranks(family)) {
    orders <- usual_orders(sites, subject, family == "ordinal", held)
    sites <- Map(
      with_ranked_factors, sites, list(subject), list(orders), places
    )
  }
  if (!is.null(subject)) {
    policy <- options$na.action %||% "fail"
    sites <- Map(subjects_by_column, sites, names(sites), list(subject), policy)
  }
  if (is.list(rules$covariates)) {
    tabled <- with_tables(sites, rules$covariates, given)
    sites <- tabled$sites
    rules$covariates <- tabled$names
  }
  list(
    sites = sites, orders = orders, rules = rules, family = family,
    coarse = coarse
  )
}

# The codes of a labelled column of sites, named by their labels; or NULL.
site_codes <- function(sources, site) {
  if (is.data.frame(sources) && rlang::is_string(site)) {
    attr(sources[[in_any_case(site, names(sources))]], "labels", exact = TRUE)
  }
}

# A target is named by its label, by one that looks the same, or by its code.
target_name <- function(name, labels, codes) {
  if (name %in% labels) {
    return(name)
  }
  meant <- c(name, names(codes)[as.character(codes) %in% name])
  c(labels[look_key(labels) %in% look_key(meant)], name)[1]
}

source_list <- function(sources, site, policy) {
  if (!is.null(site) && is_plain_list(sources)) {
    places <- site_place(list_labels(sources, "source"))
    columns <- Map(label_columns, sources, list(site), "site", places)
    sources <- Map(drop_site_column, sources, columns, places)
  } else if (!is.null(site)) {
    parts <- labelled_rows(sources, site, "site", "`sources`", policy)
    sources <- split_rows(parts$rows, parts$labels, "site")
  } else if (!is.null(sources) && !is_plain_list(sources)) {
    sources <- list(sources)
  }
  sources <- as.list(sources)
  stats::setNames(sources, list_labels(sources, "source"))
}

# The names under which `x` has the `columns`, in whatever letter case.
label_columns <- function(x, columns, arg, place) {
  found <- if (is.character(columns) && (is.data.frame(x) || is.matrix(x))) {
    in_any_case(columns, colnames(x))
  }
  if (length(found) == 0 || !all(found %in% colnames(x))) {
    if (length(found) > 0) columns <- setdiff(found, colnames(x))[1]
    abort(c(
      "{place} must be a data frame with the column that {.arg {arg}} names,
       {describe(columns)}.",
      i = if (arg == "subject" && anyDuplicated(rownames(x)) > 0) {
        "If its row names are the subjects, give each site as
         {.code site_subjects(x, rownames(x))} instead."
      }
    ))
  }
  found
}

# The `labels` in the `columns` of `x`, and its `rows` without those columns. A
# row without a label belongs nowhere, so even "pass" omits it.
labelled_rows <- function(x, columns, arg, place, policy) {
  columns <- label_columns(x, columns, arg, place)
  labels <- row_labels(x, columns, arg)
  x <- drop_column(x, columns)
  missing <- is.na(labels)
  if (policy == "fail" || !any(missing)) {
    return(list(rows = x, labels = labels))
  }
  inform(
    "{place}: omitted {sum(missing)} row{?s} without a {arg} label:
     {which(missing)}.",
    class = "mswdro_omitted_message"
  )
  list(
    rows = x[!missing, , drop = FALSE], labels = labels[!missing],
    kept = !missing
  )
}

drop_column <- function(x, columns) {
  if (is.matrix(x)) {
    return(x[, !colnames(x) %in% columns, drop = FALSE])
  }
  x <- as.data.frame(x, optional = TRUE)
  for (column in columns) x[[column]] <- NULL
  x
}

drop_site_column <- function(x, site, place = "`target`") {
  for (column in intersect(in_any_case(site, colnames(x)), colnames(x))) {
    count <- length(unique(row_labels(x, column, "site")))
    # In another letter case, a column that varies is a node.
    if (count > 1 && column %in% site) {
      abort("{place} must be one site, but its column {.val {column}} has
             {count} labels.")
    }
    if (count <= 1) x <- drop_column(x, column)
  }
  x
}

subjects_by_column <- function(x, name, subject, policy) {
  if (inherits(x, c("mswdro_summary", "mswdro_subjects"))) {
    return(x)
  }
  parts <- labelled_rows(x, subject, "subject", site_place(name), policy)
  rows <- as_numeric_matrix(parts$rows, site_place(name))
  sides <- attr(x, "sides")[parts$kept %||% TRUE, , drop = FALSE]
  `attr<-`(site_subjects(rows, parts$labels), "sides", sides)
}
