#' Where graphs differ
#'
#' For a fit, lists where the target differs from most of the sources that it
#' resembles, or of all if it resembles none. For a joint fit, lists where two
#' of its sites differ, two groups of them, or its clusters.
#'
#' Between single sites, a difference is an edge that only one has, or that has
#' the other sign; its weight is not compared. That needs evidence from the
#' sites' own rows. With few of them each follows the rest and little is listed,
#' which does not show that they are alike.
#'
#' Between groups, it is a difference in the mean weight, and each subject or
#' site counts as one observation, however many rows it has. The groups are
#' taken as independent samples: if they also differ in their scanner, or share
#' subjects, the probabilities do not know.
#'
#' Between the clusters of [site_clusters()], it is an edge that only one
#' cluster's graph has, or that has the other sign. Clusters that were found in
#' the data differ by construction, so their table describes them and tests
#' nothing. `fdr` is refused for them, and so are their labels in `groups`, with
#' an error of class `mswdro_cluster_error`. Other `groups` that divide the fits
#' just as they do give a message of class `mswdro_cluster_message`.
#'
#' @param fit A fit with a target and sources, from [select_edges()]; any other
#'   fit that holds its sites is passed through that first. Or a joint fit, from
#'   [mswdro_joint()] or [mswdro_windows()].
#' @param threshold A number between 0 and 1: list the differences whose
#'   probability is above it.
#' @param ... Not used. The arguments after it need their full names.
#' @param fdr A number between 0 and 1, in place of `threshold`: list the
#'   largest set whose expected share of false differences is at most this. Or
#'   `NULL`.
#' @param between A character vector: the two sites, groups or clusters to
#'   compare; or one cluster, to compare with most of the others. `NULL` will do
#'   if there are only two sites or groups.
#' @param groups A vector with a label for each fit, in their order or named
#'   after them; `NA` leaves one out. With `NULL`, the labels are the fits'
#'   names, or else the subjects' diagnoses or sites.
#' @return A data frame of class `mswdro_differences`, with a row per
#'   difference, the most probable first:
#'   * `from`, `to`: character, the nodes.
#'   * `difference`: a factor that describes the target, or the second side:
#'     `"gained"`, `"lost"` or `"reversed"`, or for groups `"higher"` or
#'     `"lower"`.
#'   * `probability`: of a difference. For a target or a cluster, of that
#'     difference, treating the graphs' edge probabilities as independent.
#'   * For a target, the numbers `target`, the probability that it has the edge;
#'     `sources`, the expected share of them that have it; and the edge's
#'     `weight`.
#'   * For a joint fit, the numbers `first` and `second`: the sides' posterior
#'     mean weights, which [select_edges()] does not change.
#' @family tables of edges and nodes
#' @examples
#' set.seed(1)
#' ring <- igraph::make_ring(8)
#' changed <- igraph::add_edges(igraph::delete_edges(ring, 1), c(1, 5))
#' sources <- simulate_sites(graph = ring, rewire = 0)$sources
#' target <- simulate_sites(graph = changed, n_target = 100)$target
#' edge_differences(select_edges(mswdro(sources, target)))
#' @export
edge_differences <- function(fit, threshold = 0.5, ..., fdr = NULL) {
  UseMethod("edge_differences")
}

#' @export
edge_differences.default <- function(fit, threshold = 0.5, ..., fdr = NULL) {
  check_dots_empty(...)
  fit <- with_sites(fit, "A comparison of edges")
  if (is.null(fit$target) || length(fit$sites) == 1) {
    abort(c(
      "{.arg fit} has no {if (is.null(fit$target)) 'target' else 'sources'},
       so there is nothing to compare.",
      i = "Give {.fn mswdro} both {.arg sources} and {.arg target}, or pass a
           whole joint fit."
    ))
  }
  if (!inherits(fit, "mswdro_sparse")) fit <- select_edges(fit)
  candidates <- candidate_pairs(fit)[lower.tri(fit$probability)]
  pairs <- edge_table(fit, all = TRUE)[candidates, ]
  selection <- fit$details$selection
  like <- utils::head(like_target(fit), -1)
  compared <- if (any(like)) like else TRUE
  sources <- selection$source_probability[, compared, drop = FALSE]
  target <- selection$presence %||% pairs$probability
  kinds <- majority_differences(
    target, selection[["negative"]], sources,
    selection$source_negative[, compared, drop = FALSE]
  )
  table <- data.frame(
    pairs[c("from", "to")],
    difference = likeliest_kind(kinds),
    probability = do.call(pmax, as.data.frame(kinds)), target = target,
    sources = rowMeans(sources), weight = pairs$weight
  )
  others <- if (all(compared)) "the sources" else "the sources like it"
  new_differences(table, threshold, fdr, c(others, "the target"))
}

# For each pair and kind of difference: that one graph so differs from most of
# the others, which are in the columns. Each has the probability of an edge, and
# in the signed model that of a negative one.
majority_differences <- function(own, own_negative, others, others_negative) {
  cbind(
    gained = own * majority_probability(1 - others),
    lost = (1 - own) * majority_probability(others),
    reversed = if (!is.null(others_negative)) {
      own_negative * majority_probability(others - others_negative) +
        (own - own_negative) * majority_probability(others_negative)
    }
  )
}

difference_kinds <- c("gained", "lost", "reversed")

likeliest_kind <- function(kinds) {
  factor(colnames(kinds)[max.col(kinds, "first")], colnames(kinds))
}

new_differences <- function(table, threshold, fdr, between) {
  check_number(threshold, min = 0, max = 1)
  check_number(fdr, min = 0, max = 1, open = TRUE, allow_null = TRUE)
  listed <- if (is.null(fdr)) {
    table$probability > threshold
  } else {
    probable_edges(table$probability, fdr)
  }
  table <- table[listed, ]
  structure(
    `rownames<-`(table[order(-table$probability), ], NULL),
    between = between, class = c("mswdro_differences", "data.frame")
  )
}

#' @export
print.mswdro_differences <- function(x, ...) {
  between <- attr(x, "between")
  if (!is.null(between) && nrow(x) == 0) {
    cat_lines(sprintf(
      "No difference between %s and %s is probable enough to list. With few
       rows or subjects, that does not show that they are alike.",
      between[1], between[2]
    ))
  } else {
    cat_lines(sprintf("How %s differs from %s:", between[2], between[1]))
    print(as.data.frame(x), digits = 3)
  }
  if (isTRUE(attr(x, "found"))) {
    cat_lines("The clusters were found in these data, so this describes them.
               It is no test that they differ.")
  }
  invisible(x)
}

# For each row of independent probabilities: that more than half come true.
majority_probability <- function(probability) {
  counts <- matrix(1, nrow(probability))
  for (m in seq_len(ncol(probability))) {
    counts <- cbind(counts * (1 - probability[, m]), 0) +
      cbind(0, counts * probability[, m])
  }
  rowSums(counts[, 0:ncol(probability) > ncol(probability) / 2, drop = FALSE])
}
