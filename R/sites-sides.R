# The columns that stand beside the nodes: times, days and covariates.
#
# They leave a site's table before it must be numeric, and travel in its
# attribute "sides": a data frame with a line for each row as it was given.
# The `rules` say how they are read, and every site of a fit keeps them:
#   lags, time, day, site, subject  as in mswdro()
#   policy      for missing values
#   covariates  their names, or a formula
#   levels      of times that are an ordered factor
#   step        from one row to the next, and `steps` where a site has its own
#   design      what turns the covariates into numbers; see covariate_design()

# What a site that update() passes on carries besides its rows.
carried <- c("sides", "orders", "rules")

side_arguments <- c("lags", "time", "day", "covariates")

check_side_options <- function(options) {
  check_number(options[["lags"]] %||% 0, min = 0, whole = TRUE, arg = "lags")
  for (arg in c("time", "day")) {
    if (!is.null(options[[arg]]) && !rlang::is_string(options[[arg]])) {
      abort("{.arg {arg}} must be one column's name, not
             {describe(options[[arg]])}.")
    }
  }
  hidden <- options[["hidden"]] %||% 0
  counted <- is_number(hidden) && hidden >= 0 && hidden == round(hidden)
  if (!counted && !identical(hidden, "auto")) {
    abort("{.arg hidden} must be a whole number of factors or {.val auto}, not
           {describe(hidden)}.")
  }
  check_covariates(options[["covariates"]])
}

# NULL where the rows are taken as they come.
side_rules <- function(options, site = NULL, subject = NULL) {
  rules <- list(
    lags = options[["lags"]] %||% 0, time = options[["time"]],
    day = options[["day"]], covariates = as_covariates(options[["covariates"]])
  )
  if (rules$lags > 0 || any(lengths(rules[-1]) > 0)) {
    c(rules, list(site = site, subject = subject, policy = options$na.action))
  }
}

# The names that the `rules`, or an estimator's options, take from the nodes.
side_names <- function(rules, columns) {
  times <- c(character(), rules[["time"]], rules[["day"]])
  c(in_any_case(times, columns), covariate_names(rules[["covariates"]]))
}

site_columns <- function(x) {
  if (inherits(x, "mswdro_subjects")) x <- x[[1]]
  colnames(x)
}

count_rows <- function(x) {
  if (inherits(x, "mswdro_subjects")) sum(vapply(x, nrow, 1L)) else NROW(x)
}

# Puts a site's stacked rows back into the order in which they were given.
given_order <- function(x) {
  order(attr(x, "given_rows") %||% seq_len(count_rows(x)))
}

# The subject of each row as it was given, or NULL.
given_subjects <- function(x) {
  if (inherits(x, "mswdro_subjects")) {
    number <- rep(seq_along(x), vapply(x, nrow, 1L))
    factor(number, seq_along(x), make.unique(names(x)))[given_order(x)]
  }
}

sides_of <- function(x) {
  attr(x, "sides") %||% data.frame(row.names = seq_len(count_rows(x)))
}

# `x` with the columns that the `rules` name moved into its sides.
with_sides <- function(x, place, rules) {
  if (inherits(x, "mswdro_summary")) {
    return(check_summary_sides(x, place, rules))
  }
  if (!inherits(x, "mswdro_subjects") && length(dim(x)) != 2) {
    as_numeric_matrix(x, place)
  }
  sides <- sides_of(x)
  columns <- site_columns(x)
  moved <- intersect(side_names(rules, columns), columns)
  # The subjects' labels may be a covariate too.
  dropped <- setdiff(moved, in_any_case(rules$subject, columns))
  if (inherits(x, "mswdro_subjects")) {
    table <- as.matrix(x)[given_order(x), moved, drop = FALSE]
    x[] <- lapply(x, drop_column, dropped)
  } else {
    table <- x[, moved, drop = FALSE]
    if (length(moved) > 0) x <- drop_column(x, dropped)
  }
  sides[moved] <- as.data.frame(table, optional = TRUE)
  for (arg in c("time", "day")[lengths(rules[c("time", "day")]) > 0]) {
    found <- names(sides) == in_any_case(rules[[arg]], names(sides))
    if (!any(found)) {
      abort("{place} lacks the column that {.arg {arg}} names,
             {.val {rules[[arg]]}}.")
    }
    names(sides)[found] <- rules[[arg]]
  }
  `attr<-`(x, "sides", sides)
}

check_summary_sides <- function(x, place, rules) {
  asked <- c(lags = rules$lags > 0, covariates = !is.null(rules$covariates))
  if (any(asked)) {
    abort(c(
      "{place} is a summary, without the rows that {.arg {names(which(asked))}}
       would need.",
      i = "Give its rows, or leave it out."
    ))
  }
  x
}

# Each subject of `x` as a site of its own.
subject_sites <- function(x) {
  sites <- stats::setNames(lapply(seq_along(x), function(i) x[[i]]), names(x))
  if (is.null(attr(x, "sides"))) {
    return(sites)
  }
  sides <- split(attr(x, "sides"), given_subjects(x))
  Map(`attr<-`, sites, "sides", sides)
}

# Completes the `rules` from all the `sites` as given, so that they mean the
# same at each.
settle_rules <- function(rules, sites) {
  if (is.null(rules)) {
    return(NULL)
  }
  sites <- Filter(function(x) !inherits(x, "mswdro_summary"), sites)
  if (!is.null(rules$time)) {
    times <- lapply(sites, function(x) sides_of(x)[rules$time])
    rules$levels <- usual_orders(times, merge = TRUE)[[1]]
    if (rules$lags > 0) rules <- with_steps(rules, sites)
  }
  rules
}
