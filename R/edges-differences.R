#' Where the target differs from the sources
#'
#' Lists the edges that the target has and most sources lack, and those that
#' most sources have and the target lacks.
#'
#' A difference needs evidence from the target's own rows. With few of them the
#' target follows the sources and little is listed, which does not show that
#' they are alike. Only presence is compared, not weight.
#'
#' @param fit A fit with a target and sources, from [select_edges()]. Any other
#'   fit that holds its sites is passed through that first.
#' @param threshold A number between 0 and 1: list the differences whose
#'   probability is above it.
#' @return A data frame with a row per difference, the most probable first:
#'   * `from`, `to`: character, the nodes.
#'   * `difference`: a factor, `"gained"` where only the target has the edge and
#'     `"lost"` where only the sources have it.
#'   * `probability`: of that difference, treating the sites' edge probabilities
#'     as independent.
#'   * `target`: the probability that the target has the edge.
#'   * `sources`: the expected share of the sources that have it.
#'   * `weight`: the edge's weight in `fit`.
#' @examples
#' set.seed(1)
#' ring <- igraph::make_ring(8)
#' changed <- igraph::add_edges(igraph::delete_edges(ring, 1), c(1, 5))
#' sources <- simulate_sites(graph = ring, rewire = 0)$sources
#' target <- simulate_sites(graph = changed, n_target = 100)$target
#' edge_differences(select_edges(mswdro(sources, target)))
#' @export
edge_differences <- function(fit, threshold = 0.5) {
  fit <- with_sites(fit, "A comparison of edges")
  check_number(threshold, min = 0, max = 1)
  if (is.null(fit$target) || length(fit$sites) == 1) {
    abort(c(
      "{.arg fit} has no {if (is.null(fit$target)) 'target' else 'sources'},
       so there is nothing to compare.",
      i = "Give {.fn mswdro} both {.arg sources} and {.arg target}."
    ))
  }
  if (!inherits(fit, "mswdro_sparse")) fit <- select_edges(fit)
  candidates <- candidate_pairs(fit)[lower.tri(fit$probability)]
  pairs <- edge_table(fit, all = TRUE)[candidates, ]
  sources <- fit$details$selection$source_probability
  gained <- pairs$probability * majority_probability(1 - sources)
  lost <- (1 - pairs$probability) * majority_probability(sources)
  table <- data.frame(
    pairs[c("from", "to")],
    difference = factor(gained > lost, c(TRUE, FALSE), c("gained", "lost")),
    probability = pmax(gained, lost), target = pairs$probability,
    sources = rowMeans(sources), weight = pairs$weight
  )
  table <- table[table$probability > threshold, ]
  `rownames<-`(table[order(-table$probability), ], NULL)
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
