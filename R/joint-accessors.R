# A joint fit as a list of fits, and as tables over all of them.

#' @export
as.list.mswdro_joint <- function(x, ...) {
  check_format(x$format, result_format, "x")
  x$fits
}

#' @export
`[[.mswdro_joint` <- function(x, i) {
  fits <- as.list(x)
  found <- match_sites(i, names(fits))
  graphs <- c(list(shared = x$shared), x$clusters)
  if (rlang::is_string(i, names(graphs)) && is.na(found)) {
    return(graphs[[i]])
  }
  if (length(i) != 1 || is.na(found)) {
    abort("This joint fit has no site {describe(i)}. Its sites are
           {.val {names(fits)}}.")
  }
  fits[[found]]
}

#' @export
`[.mswdro_joint` <- function(x, i) as.list(x)[i]

#' @export
length.mswdro_joint <- function(x) length(x$fits)

#' @export
names.mswdro_joint <- function(x) names(x$fits)

#' @rdname mswdro_joint
#' @export
as.matrix.mswdro_joint <- function(x, ...) {
  check_dots_empty(...)
  pairs <- lower.tri(diag(length(x$nodes)))
  weights <- do.call(rbind, lapply(x, function(fit) adjacency(fit)[pairs]))
  `colnames<-`(weights, names(coef(x$shared)))
}

#' @export
coef.mswdro_joint <- function(object, ...) as.matrix(object)

# The fits' tables one below the other, after a column `site`. A logical column
# that only some have is false in the rest.
stack_sites <- function(joint, make, ...) {
  steps <- seq_along(joint$fits)
  if (show_progress()) steps <- cli::cli_progress_along(steps, "Sites")
  tables <- lapply(steps, function(m) make(joint$fits[[m]], ...))
  columns <- unique(unlist(lapply(tables, names)))
  stacked <- do.call(rbind, lapply(tables, function(table) {
    for (name in setdiff(columns, names(table))) {
      table[[name]] <- logical(nrow(table))
    }
    table[columns]
  }))
  sites <- rep(names(joint), vapply(tables, nrow, 1L))
  structure(data.frame(site = sites, stacked), class = class(tables[[1]]))
}

#' @export
edge_table.mswdro_joint <- function(fit, all = FALSE, ..., lag = 0) { # nolint
  stack_sites(fit, edge_table, all, ..., lag = lag)
}

#' @export
as.data.frame.mswdro_joint <- function(x, ..., all = FALSE, lag = 0) {
  edge_table(x, all, lag = lag)
}

#' @export
node_table.mswdro_joint <- function(fit, level = 0.95) { # nolint
  stack_sites(fit, node_table, level)
}

#' @export
select_edges.mswdro_joint <- function(fit, fdr = NULL, ...) { # nolint
  fit$fits <- lapply(fit, select_edges, fdr, ...)
  fit$shared <- select_edges(fit$shared, fdr, ...)
  if (!is.null(fit$clusters)) {
    fit$clusters <- lapply(fit$clusters, select_edges, fdr, ...)
  }
  fit
}
