#' Times, days and covariates
#'
#' How [mswdro()], [mswdro_joint()] and [mswdro_windows()] read the columns that
#' `time`, `day` and `covariates` name. None of them is a node, and `.` in a
#' formula of nodes leaves them out. A fit reads new rows by the same rules.
#'
#' @section Order:
#' A long table may come in any order. Its people are named in `site` or in
#' `subject`, and each one's rows are sorted by `day` and `time`, also without
#' `lags`. Results for single rows come back in the order given. Without `time`,
#' the rows keep their order.
#'
#' `time` may hold numbers, dates, date-times, durations, an ordered factor, or
#' text such as `"14:30"`, `"2:30 PM"` and `"2024-03-31 14:30:00"`. A time that
#' comes twice within a subject's day is an error. A row that has values but no
#' time or day is an error under `na.fail`, and is otherwise left out.
#'
#' @section Successive rows:
#' Two rows are successive if they belong to one site, subject and `day`, no
#' other row lies between them, and their times are **at most one and a half
#' steps apart**.
#'
#' * Where the times lie on a grid, as the numbers of beeps do, the step is that
#'   of the grid. A site with a regular clock at another rate, such as a
#'   scanner's, has its own step, unless the times count in ones.
#' * Otherwise it is the median time from one row to the next, over all sites.
#'   Beeps at random times are then sometimes parted, and sometimes joined
#'   across an absent one. Their numbers tell that exactly, and are the better
#'   `time`.
#'
#' A missed beep may be an absent row, or a row whose nodes are all `NA`, under
#' any `na.action`. The rows on either side of it are never taken for
#' successive, nor those around a row that `na.omit` left out. Where just one
#' step is missed, the sampler draws it like a row of gaps. Otherwise a row
#' without all its `lags` earlier rows only serves to predict later ones. A site
#' with fewer than 3 rows that have them all is left out with a warning of class
#' `mswdro_omitted_warning`; for the target that is an error.
#'
#' With `lags`, the subjects within one site are each centred on their own
#' means, which would otherwise pass for effects. That lowers a node's effect on
#' itself by about one over a subject's rows. A person who is a site, as in
#' [mswdro_joint()], has no such bias.
#'
#' @section Covariates:
#' Each site has its own coefficients, which lean on those of the others.
#'
#' * **Names** are columns of numbers, times or labels. Labels get a column for
#'   each level but the first.
#' * **A formula** may hold what one for [lm()] does, such as interactions,
#'   [poly()] and splines. Its bases are those of all sites together. If no
#'   column is called `time`, that name stands for the column in the argument
#'   `time`, or else for the number of a subject's row.
#' * **Tables** have a line for each row as given. Their list is named by site
#'   (a separate target is `"target"`), by subject, or by site and then subject;
#'   unnamed, it follows the sites' order. One long data frame takes one table.
#'   The path of a delimited file stands for its table, so the confounds that
#'   fMRIPrep writes can be given as they are: `"n/a"` is a gap, and the columns
#'   may differ. All columns are used, so pick a few of a long file, as in the
#'   examples. New rows bring them as further columns.
#' * **BIDS names** pair tables with series in any order. Where a table's name,
#'   or else its file's, and that of a site or subject both have `sub-`, `ses-`,
#'   `task-` or `run-`, they must agree in those that both have. So `"sub-01"`
#'   goes with `"sub-01_task-rest_timeseries"`. Several matches are an error.
#'
#' Under any `na.action`, a gap in a covariate gets the mean of its subject or
#' site, so that its row is not adjusted for it. A covariate may be constant at
#' a site, or repeat others there. A message of class `mswdro_covariate_message`
#' names one that is missing in over a quarter of the rows, or varies within no
#' site. It also says when a site has no more rows than there are covariates.
#'
#' @section Limits:
#' A [site_summary()] has no rows, and so neither lags nor covariates. A
#' [site_subjects()] holds only numbers: for dates and labels, give a data frame
#' and name its column of subjects.
#'
#' @examples
#' set.seed(1)
#' diary <- expand.grid(beep = 1:6, day = 1:10, person = c("a", "b", "c"))
#' diary$stress <- rnorm(180)
#' diary$worry <- 0.6 * c(0, diary$stress[-180]) + rnorm(180)
#' diary$tired <- 0.3 * diary$beep + rnorm(180)
#' answered <- diary[sample(180, 160), ]
#' fit <- mswdro(
#'   answered, "a", site = "person",
#'   lags = 1, time = "beep", day = "day", covariates = ~ beep
#' )
#' round(lag_effects(fit), 2)
#'
#' # The six motion columns of confound files, as a list for `covariates`.
#' motion <- paste0(rep(c("trans_", "rot_"), each = 3), c("x", "y", "z"))
#' files <- file.path(tempdir(), "sub-01_desc-confounds_timeseries.tsv")
#' made_up <- matrix(rnorm(70), 10, dimnames = list(NULL, c("csf", motion)))
#' write.table(made_up, files, sep = "\t", row.names = FALSE)
#' confounds <- lapply(setNames(files, basename(files)), function(file) {
#'   read.delim(file, na.strings = "n/a")[motion]
#' })
#' str(confounds)
#' unlink(files)
#' @name mswdro_series
#' @family ways to prepare sites
NULL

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
    times <- Filter(function(x) is.ordered(x[[1]]), times)
    rules$levels <- usual_orders(times, merge = TRUE)[[1]]
    if (rules$lags > 0) rules <- with_steps(rules, sites)
  }
  rules
}
