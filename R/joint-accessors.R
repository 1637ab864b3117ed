# A joint fit as a list of fits, and as tables over all of them.

#' @export
as.list.mswdro_joint <- function(x, ...) {
  check_format(x$format, result_format, "x")
  x$fits
}

#' @export
`[[.mswdro_joint` <- function(x, i) {
  fits <- as.list(x)
  known <- if (is.numeric(i)) seq_along(fits) else names(fits)
  graphs <- c(list(shared = x$shared), x$clusters)
  if (rlang::is_string(i, names(graphs)) && !i %in% known) {
    return(graphs[[i]])
  }
  if (length(i) != 1 || !i %in% known) {
    abort("This joint fit has no site {describe(i)}. Its sites are
           {.val {names(fits)}}.")
  }
  fits[[as.vector(i)]]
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

#' @export
print.mswdro_joint <- function(x, ...) {
  what <- if (is.null(x$sites$site)) "sites" else "subjects"
  if (inherits(x, "mswdro_windows")) what <- "windows"
  sparse <- inherits(x$shared, "mswdro_sparse")
  edges <- function(fit) {
    if (sparse) count_edges(fit) else sum(fit$details$posterior$probability)
  }
  span <- function(x) paste(unique(round(range(x))), collapse = " to ")
  changes <- x$changes[x$changes$probability > 0.5, ]
  cat_lines(c(
    sprintf(
      "<joint MS-WDRO fit> %d %s of %s rows, %d nodes",
      length(x), what, span(x$sites$rows), length(x$nodes)
    ),
    model_line(x$shared),
    sprintf(
      "Edges %s: %s in each, and %.0f in the graph that they share",
      if (sparse) "kept" else "expected", span(vapply(x, edges, 1)),
      edges(x$shared)
    ),
    if (!is.null(changes)) {
      paste("Probable changes:", if (nrow(changes) == 0) {
        "none"
      } else {
        toString(
          sprintf("after row %.0f (%.2f)", changes$row, changes$probability)
        )
      })
    },
    if (!sparse) {
      "The fits are dense; select_edges() keeps their probable edges."
    }
  ))
  invisible(x)
}
