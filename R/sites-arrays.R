# Sites that come as the slices of a three-way array.

# The usual order of the axes is rows, nodes, sites. Another is taken only where
# the target's columns, and a rows axis much the longer, leave no doubt.
array_sites <- function(x, target) {
  sizes <- dim(x)
  nodes <- node_axes(x, target)
  rest <- setdiff(1:3, nodes)[order(-sizes[setdiff(1:3, nodes)])]
  usual <- 2 %in% nodes && sizes[1] > max(sizes[3], sizes[2] * (1 %in% nodes))
  if (!usual && (length(nodes) != 1 || sizes[rest[1]] < 3 * sizes[rest[2]])) {
    abort(c(
      "{.arg sources} is a {paste(sizes, collapse = ' x ')} array, and it is
       ambiguous which axes are its rows, nodes and sites.",
      i = "Give a list of matrices, such as {.code asplit(x, 3)}, with a row per
           observation. Pass covariances through {.fn site_summary}."
    ))
  }
  if (!usual) {
    inform(
      "{.arg sources} was read with its rows along axis {rest[1]}, its nodes
       along axis {nodes} and its sites along axis {rest[2]}.",
      class = "mswdro_array_message"
    )
    x <- aperm(x, c(rest[1], nodes, rest[2]))
  }
  sites <- lapply(seq_len(dim(x)[3]), function(m) x[, , m])
  stats::setNames(sites, dimnames(x)[[3]])
}

# The axes that could hold the nodes.
node_axes <- function(x, target) {
  if (NCOL(target) < 2 && !is.list(target)) {
    return(if (which.max(dim(x)) == 1) 2L else 1:3)
  }
  named <- vapply(dimnames(x), function(names) {
    !is.null(names) && setequal(names, colnames(target))
  }, TRUE)
  which(if (any(named)) named else dim(x) == count_nodes(target))
}
