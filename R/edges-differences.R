#' Where graphs differ
#'
#' For a fit, lists where the target differs from most of its sources. For a
#' joint fit, lists where two of its sites differ, or two groups of them.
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
#' @param fit A fit with a target and sources, from [select_edges()]; any other
#'   fit that holds its sites is passed through that first. Or a joint fit, from
#'   [mswdro_joint()] or [mswdro_windows()].
#' @param threshold A number between 0 and 1: list the differences whose
#'   probability is above it.
#' @param ... Not used. The arguments after it need their full names.
#' @param fdr A number between 0 and 1, in place of `threshold`: list the
#'   largest set whose expected share of false differences is at most this. Or
#'   `NULL`.
#' @param between A character vector: the two sites or groups to compare. `NULL`
#'   will do if there are only two.
#' @param groups A vector with a label for each fit, in their order or named
#'   after them; `NA` leaves one out. With `NULL`, the labels are the fits'
#'   names, or else the subjects' diagnoses or sites.
#' @return A data frame of class `mswdro_differences`, with a row per
#'   difference, the most probable first:
#'   * `from`, `to`: character, the nodes.
#'   * `difference`: a factor that describes the target, or the second side:
#'     `"gained"`, `"lost"` or `"reversed"`, or for groups `"higher"` or
#'     `"lower"`.
#'   * `probability`: of a difference. For a target, of that difference,
#'     treating the sites' edge probabilities as independent.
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
  sources <- selection$source_probability
  target <- selection$presence %||% pairs$probability
  kinds <- cbind(
    gained = target * majority_probability(1 - sources),
    lost = (1 - target) * majority_probability(sources),
    reversed = if (!is.null(selection$source_negative)) {
      against <- selection$source_negative
      selection[["negative"]] * majority_probability(sources - against) +
        (target - selection[["negative"]]) * majority_probability(against)
    }
  )
  table <- data.frame(
    pairs[c("from", "to")],
    difference = likeliest_kind(kinds),
    probability = do.call(pmax, as.data.frame(kinds)), target = target,
    sources = rowMeans(sources), weight = pairs$weight
  )
  new_differences(table, threshold, fdr, c("the sources", "the target"))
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
