#' A fit as tidy data frames
#'
#' `tidy()` has a line for each edge, `glance()` one for the fit, and
#' `augment()` one for each row of data.
#'
#' @param x A fit, of class [mswdro_fit].
#' @param all A logical: list every pair of nodes, not only the edges?
#' @param conf.int A logical: add the intervals of [confint()]?
#' @param conf.level A number between 0 and 1: their level.
#' @param newdata A numeric matrix or data frame, a numeric vector for one row,
#'   or a [site_subjects()]. `NULL` takes the fit's own rows of `site`.
#' @param data The data frame or matrix that the fit was made from, or `NULL`.
#'   It may hold one site, or several with a column of their labels, and any
#'   other columns. Rows that are not the fit's own are taken as `newdata`. As
#'   in broom, `data` is not used if there is `newdata`.
#' @inheritParams predict.mswdro_fit
#' @inheritParams laplacian
#' @param ... For `tidy()` with `conf.int = TRUE`, further arguments of
#'   [confint()]. Otherwise not used.
#' @return A data frame.
#' * `tidy()`: the columns of [edge_table()], with the weight as `estimate`,
#'   after the pair's `term` as in [coef()][laplacian]; and `conf.low` and
#'   `conf.high` if asked for. A lagged effect has a term like `"a->b"`, and no
#'   interval.
#' * `glance()`: the same columns for every fit, with `NA` for what does not
#'   apply: the strings `method`, `model` and `family`; the numbers `nodes`,
#'   `edges`, `density`, `sources`, `nobs`, `target_weight`, `epsilon`, `rho`
#'   and `logLik`; and the logical `converged`.
#' * `augment()`: the rows, then each node's `.fitted_<node>` and
#'   `.resid_<node>`. The fit's own rows come after their `.row`, any `.subject`
#'   and their `.weight`, as in [row_weights()]. With `data`, all its rows and
#'   columns stay in their order, and each row is fitted in its own site's
#'   units. A row that the fit omitted, or that is not of `site`, gets `NA`.
#'   Row names are kept, and made unique if they are not.
#' @family ways to read a fit
#' @examples
#' fit <- mswdro(~ . | Species, "setosa", data = iris, model = "signed")
#' tidy(fit)
#' glance(fit)
#' head(augment(fit), 3)
#' augment(fit, data = iris)[c(1, 51, 101), ]
#' @importFrom generics tidy
#' @export
tidy.mswdro_fit <- function(x, all = FALSE,
                            conf.int = FALSE, # nolint: object_name_linter.
                            conf.level = 0.95, # nolint: object_name_linter.
                            ..., lag = 0) {
  x <- as_fit(x)
  check_flag(conf.int)
  table <- edge_table(x, all, lag = lag)
  if (conf.int && lag > 0) {
    abort("Lagged effects have probabilities, but no intervals. Leave
           {.arg conf.int} out.")
  }
  names(table)[names(table) == "weight"] <- "estimate"
  table <- cbind(term = pair_names(table, lag > 0), table)
  if (conf.int) {
    check_number(conf.level, 0, 1, open = TRUE)
    ends <- unname(stats::confint(x, table$term, conf.level, ...))
    table$conf.low <- ends[, 1]
    table$conf.high <- ends[, 2]
  }
  table
}

#' @rdname tidy.mswdro_fit
#' @importFrom generics glance
#' @export
glance.mswdro_fit <- function(x, ...) {
  x <- as_fit(x)
  known <- !is.null(x$sites)
  nodes <- length(x$nodes)
  edges <- count_edges(x)
  weight <- if (!is.null(x$target)) used_fusion(x)$weights[[x$target]]
  data.frame(
    method = x$method, model = x$model, family = x$family, nodes = nodes,
    edges = edges, density = edges / choose(nodes, 2),
    sources = length(source_sites(x)), nobs = if (known) nobs(x) else NA_real_,
    target_weight = weight %||% NA_real_,
    epsilon = x[["epsilon"]] %||% NA_real_, rho = x[["rho"]] %||% NA_real_,
    logLik = if (has_likelihood(x)) as.numeric(logLik(x)) else NA_real_,
    converged = x$convergence$converged %||% NA
  )
}

#' @rdname tidy.mswdro_fit
#' @importFrom generics augment
#' @export
augment.mswdro_fit <- function(x, newdata = NULL, site = NULL, ...,
                               data = NULL) {
  x <- as_fit(x)
  check_dots_empty(...)
  if (is.null(newdata) && !is.null(data)) {
    if (!is.null(site)) site_with_rows(x, site)
    own <- lapply(site %||% names(x$sites), fitted_in_data, x, data)
    return(join_fitted(data, own) %||% augment(x, data, site))
  }
  if (is.null(newdata)) {
    own <- site_with_rows(x, site)
    labels <- row_table(own)[-1]
    if (is.null(own$subject)) labels$subject <- NULL
    names(labels) <- paste0(".", names(labels))
    rows <- ordered_rows(own)
    return(cbind(labels, as_table(rows), fitted_columns(rows, fitted(x, site))))
  }
  rows <- new_sides(x, newdata, site)$rows
  added <- fitted_columns(rows, as.matrix(predict(x, newdata, site = site)))
  if (inherits(newdata, "mswdro_subjects")) {
    subject <- rep(names(newdata), vapply(newdata, nrow, 1L))
    return(cbind(.subject = subject, as_table(rows), added))
  }
  cbind(if (is.data.frame(newdata)) newdata else as_table(rows), added)
}

fitted_columns <- function(rows, fitted) {
  kinds <- rep(c(".fitted_", ".resid_"), each = ncol(rows))
  names <- paste0(kinds, colnames(rows))
  `dimnames<-`(cbind(fitted, rows - fitted), list(NULL, names))
}

as_table <- function(x) {
  if (is.data.frame(x)) {
    return(x)
  }
  if (!is.null(rownames(x))) rownames(x) <- make.unique(rownames(x))
  as.data.frame(x, optional = !is.null(colnames(x)))
}

# The columns that augment() adds to the rows of the site `name`, after their
# `.row` in `data`. NULL if the site's rows are not there.
fitted_in_data <- function(name, fit, data) {
  site <- observed_site(fit$sites[[name]])
  if (is.null(site$rows) || length(dim(data)) != 2) {
    return(NULL)
  }
  rows <- locate_site(site, as_table(data))
  if (!is.null(rows)) {
    own <- augment(fit, site = name)
    cbind(.row = rows, own[grepl("^[.](weight$|fitted_|resid_)", names(own))])
  }
}

# The numbers of a site's rows in `data`, or NULL. A fit does not record which
# column held the labels, so each is tried, and the nodes' values decide.
locate_site <- function(site, data) {
  values <- ordered_rows(site)
  nodes <- intersect(colnames(values), names(Filter(is.numeric, data)))
  labelled <- lapply(data, function(column) {
    if (is.atomic(column)) which(as.character(column) == site$name)
  })
  for (rows in c(labelled, list(seq_len(nrow(data))))) {
    if (length(rows) != site$n + length(site$omitted)) next
    rows <- rows[sort(given_rows(site))]
    given <- as.numeric(as.matrix(data[rows, nodes, drop = FALSE]))
    # Without nodes to compare, only a label can vouch for the rows.
    known <- length(nodes) > 0 || any(lengths(labelled) > 0)
    if (known && isTRUE(all.equal(given, c(values[, nodes])))) {
      return(rows)
    }
  }
}

# `data` beside the `parts` from fitted_in_data(), or NULL if there are none.
join_fitted <- function(data, parts) {
  added <- do.call(rbind, unname(parts))
  if (!is.null(added)) {
    added <- added[match(seq_len(nrow(data)), added$.row), -1]
    cbind(as_table(data), `rownames<-`(added, NULL))
  }
}

#' @export
generics::tidy

#' @export
generics::glance

#' @export
generics::augment
