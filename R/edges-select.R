#' A sparse graph, with a probability for every edge
#'
#' The convex estimate predicts well, but most of its edges are slight and
#' false. `select_edges()` gives each pair of nodes its probability of being an
#' edge of the target, keeps the probable ones and estimates their weights
#' again. It needs no true graph and no threshold. `vignette("edges")` has the
#' two models, their calibration, and a check to run on your own data.
#'
#' A Gibbs sampler gives every site a sparse graph of its own, and ties them by
#' a graph that they share. How far each site follows that is fitted to its
#' data, so sources that are unrelated to the target lose their say, and each of
#' the [site_clusters()] has a shared graph of its own. Only the sites, their
#' clusters and the mask of `fit` bear on the probabilities; its penalties and
#' site weights do not. A site counts as its `n_effective` rows, which allows
#' for autocorrelation: see [site_summary()]. Gaps are drawn anew as it goes.
#'
#' In the signed model, a pair's probability is that of an edge *with its
#' likelier sign*. The kept edges' weights minimise the [heldout_loss()] that
#' the posterior expects. Without a target, the probabilities are those of the
#' shared graph, and the weights are fitted to the sites' fused covariance.
#'
#' @section Evidence:
#' A pair without a line may have no edge, or too few rows to show one. So
#' [edge_table()] with `all = TRUE` gives each pair its `evidence`, by an
#' inclusion Bayes factor: its posterior odds of an edge over its prior odds.
#' It is `"present"` from a factor of 10, `"absent"` up to one of 1/10, and
#' otherwise `"undecided"`. The factor must hold both against even odds and
#' against those of the graph's fitted density, so that the sparseness of a
#' large graph alone never makes a pair absent.
#'
#' @section Data that reject the Laplacian:
#' A Laplacian's probabilities are wrong for such data: independent noise gets
#' every edge. So they are then taken from the signed model, and only its
#' positive edges are kept. A message of class `mswdro_model_message` says so,
#' and how many negative ones were left out. The same holds for any fit to
#' ranks, which lack the common unit that a Laplacian needs.
#'
#' @section Limits:
#' The probabilities, and so the false discovery rate, hold under the model.
#' Measurement noise adds edges that look certain. So do heavy tails, skew and
#' coarse scales, effects over time, and common causes, unless `family`, `lags`,
#' `covariates` or `hidden` in [mswdro()] allows for them. A signed
#' edge with a partial correlation well below 0.07 can pass for none.
#'
#' The probabilities come from random draws: use [set.seed()] to repeat them,
#' and more `sweeps` to steady them. Chains that disagree give a warning of
#' class `mswdro_chain_warning`.
#'
#' @param fit A fit that holds its sites, as from [mswdro()]; or a joint fit
#'   from [mswdro_joint()], which is not sampled again.
#' @param fdr A number between 0 and 1: keep the largest set of edges whose
#'   expected share of false ones is at most this. Or `NULL`. The rate is the
#'   set's, and not each edge's: beside many certain edges, the last few may be
#'   improbable. `print()` counts those, and [edge_table()] has every edge's
#'   `probability`.
#' @param ... Not used. The arguments after it need their full names.
#' @param rule A string. `"probability"` keeps the edges above one half, unless
#'   `fdr` is given. `"f_score"` keeps the set with the best expected F-score,
#'   within any `fdr`: use it for a dense graph with few rows, where few edges
#'   reach one half.
#' @param connect A logical: if the kept edges leave the graph in parts, join
#'   them by the most probable other edges? A Laplacian in parts has an infinite
#'   [heldout_loss()]. The added edges may take the false discovery rate above
#'   `fdr`.
#' @param sweeps A whole number, at least 20: how often each of two chains
#'   visits every pair. `NULL` means 1000 for a Laplacian and 400 for a signed
#'   graph up to 40 nodes, falling to 120 and 60 at 116 nodes, and to 60 for
#'   both at 400. A signed joint fit of over 100 sites makes fewer, down to 120.
#' @inheritParams bures_barycenter
#' @return A fit, of class [mswdro_fit], with exact zeros and the matrix
#'   `probability`, which [edge_table()] lists; for a joint fit, a joint fit of
#'   such fits. Its `details$selection` is a list that includes:
#'   * `expected_fdr`, a number: the expected share of false edges.
#'   * `expected_missed`, a number: the edges expected among the other pairs.
#'     If it is large, the rows are too few to settle most of the graph.
#'   * `evidence`, a character vector over the candidate pairs: see Evidence.
#'   * `sign`, a numeric matrix, for a signed fit: each pair's likelier sign.
#'   * `negative_left_out`, a number, where the data reject the Laplacian.
#'   * `component`, a named integer vector: each node's connected component.
#'   * `isolated`, a character vector: the nodes without an edge.
#'   * `sources`, a data frame with each source's expected number of `edges`,
#'     the share of the result's edges that it has (`hit_rate`) and the share of
#'     the other pairs (`false_alarm_rate`). The two are equal for an unrelated
#'     source.
#'   * `sampling_error`, a number: the typical Monte Carlo error of a
#'     probability between 0.1 and 0.9.
#'   * `covariance`, a numeric matrix: what the weights were fitted to. The
#'     fit's own `covariance` and site `weights` stay those of `fit`.
#' @seealso [edge_differences()], [edge_intervals()], [node_table()]
#' @family main functions
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 15, rewire = c(0.1, 0.1, 0.3, 1))
#' dense <- mswdro(sim$sources, sim$target)
#' sparse <- select_edges(dense)
#' sparse
#' head(edge_table(sparse))
#' sparse$details$selection$sources
#' rbind(
#'   dense = graph_accuracy(dense, sim$laplacian),
#'   sparse = graph_accuracy(sparse, sim$laplacian)
#' )
#' @export
select_edges <- function(fit, fdr = NULL, ..., rule = "probability",
                         connect = FALSE, sweeps = NULL, threads = NULL) {
  UseMethod("select_edges")
}

#' @export
select_edges.default <- function(fit, fdr = NULL, ..., rule = "probability",
                                 connect = FALSE, sweeps = NULL,
                                 threads = NULL) {
  check_dots_empty(...)
  fit <- with_sites(fit, "Edge selection")
  check_number(fdr, min = 0, max = 1, open = TRUE, allow_null = TRUE)
  check_choice(rule, c("probability", "f_score"))
  check_flag(connect)
  check_sweeps(sweeps)
  arguments <- list(fdr = fdr, rule = rule, connect = connect, sweeps = sweeps)
  if (!is.null(fit$details$posterior)) {
    if (!is.null(sweeps)) {
      abort("A joint fit is not sampled again: give {.arg sweeps} to
             {.fn mswdro_joint}.")
    }
    sparse <- sparse_fit(fit, arguments, fit$details$posterior)
    sparse$details$posterior <- fit$details$posterior
    sparse$details$posterior$weights <- mean_weights(fit)
    return(sparse)
  }
  withr::local_options(mswdro.threads = thread_count(threads))
  if (inherits(fit, "mswdro_laplacian")) {
    fit$choice <- fit$choice %||% judge_laplacian(fit)
    if (shows_scales(fit$sites)) {
      warn_unequal_nodes(fit$sites, 10, "unequal units would give false edges")
    }
  }
  fit$clusters <- fit_clusters(fit)
  posterior <- edge_posterior(fit, sweeps)
  posterior$unsettled <- warn_disagreement(list(posterior), posterior$sweeps)
  if (!is.null(fit$target)) {
    fit$sites[[fit$target]] <- with_explained(
      target_site(fit), posterior, fit$layers
    )
  }
  sparse <- sparse_fit(fit, arguments, posterior)
  if (posterior$borrowed) {
    inform(c(
      "{borrowed_note(sparse$details$selection, fit)}.",
      i = "To keep them, fit with {.code model = \"auto\"}."
    ), class = "mswdro_model_message")
  }
  sparse
}

check_sweeps <- function(sweeps) {
  check_number(sweeps, min = 20, max = 1e8, whole = TRUE, allow_null = TRUE)
}

# The selection itself, for checked `arguments`.
sparse_fit <- function(fit, arguments, posterior) {
  keep <- function(chances) {
    probable_edges(chances, arguments$fdr, arguments$rule %||% "probability")
  }
  negative <- posterior$negative
  positive <- posterior$probability - negative
  signs <- pair_matrix(ifelse(negative > positive, -1, 1), fit)
  probability <- pair_matrix(pmax(positive, negative), fit)
  left_out <- NULL
  if (isTRUE(posterior$borrowed)) {
    left_out <- sum(keep(probability) & signs < 0) / 2
    probability <- pair_matrix(pmax(positive, 1e-300), fit)
    signs <- abs(signs)
  }
  kept <- keep(probability)
  joins <- if (arguments$connect) joining_edges(kept, probability) else FALSE
  kept <- kept | joins
  refit <- model_refit(fit, posterior$covariance, kept * signs)
  selection <- c(
    arguments[c("fdr", "connect")],
    list(
      rule = arguments$rule, joins = sum(joins) / 2,
      expected_fdr = sum(1 - probability[kept]) / max(sum(kept), 1),
      expected_missed = sum(probability[!kept]) / 2,
      expected_found = sum(probability[kept]) / 2,
      lags = if (!is.null(posterior$lags)) kept_lags(posterior$lags, arguments),
      sign = if (!on_contrasts(fit)) signs, negative_left_out = left_out,
      component = stats::setNames(node_components(kept), fit$nodes),
      isolated = fit$nodes[rowSums(kept) == 0]
    ),
    posterior_details(posterior, probability[candidate_pairs(fit)])
  )
  new_fit(
    refit$precision, "Sparse MS-WDRO", fit,
    covariance = fit$covariance, probability = probability,
    weights = fit$weights, fusion = fit$fusion, mask = fit$mask,
    convergence = refit$convergence,
    details = list(
      notes = selection_notes(selection, fit), selection = selection
    ),
    kind = "sparse", model = fit, arguments = arguments
  )
}

# Over lag_pairs(): each lagged effect's `probability` with its likelier `sign`,
# and whether it is `kept`. They have a false discovery rate of their own.
kept_lags <- function(lags, arguments) {
  positive <- lags$probability - lags$negative
  probability <- pmax(positive, lags$negative)
  kept <- probable_edges(
    probability, arguments$fdr, arguments$rule %||% "probability"
  )
  list(
    probability = probability, presence = lags$probability,
    sign = ifelse(lags$negative > positive, -1, 1), kept = kept,
    evidence = edge_evidence(probability, lags$probability),
    expected_fdr = sum(1 - probability[kept]) / max(sum(kept), 1)
  )
}

# What a sparse fit keeps of its posterior. `edge` is its probabilities.
posterior_details <- function(posterior, edge) {
  of_sources <- function(field) {
    posterior_columns(posterior[["sources"]], field, length(edge))
  }
  sources <- of_sources("probability")
  signed <- any(posterior$negative > 0)
  list(
    sweeps = posterior$sweeps, unsettled = posterior$unsettled,
    evidence = edge_evidence(edge, posterior$probability),
    sources = source_agreement(sources, edge),
    source_probability = sources,
    source_negative = if (signed) of_sources("negative"),
    presence = if (signed) posterior$probability,
    negative = if (signed) posterior$negative,
    sampling_error = sampling_error(posterior$probability, posterior$gap),
    covariance = posterior$covariance, draws = posterior$draws
  )
}

borrowed_note <- function(selection, fit) {
  paste0(
    "The probabilities are the signed model's, because a Laplacian ",
    fit$choice$reason, ". Negative edges left out: ",
    selection$negative_left_out
  )
}

selection_notes <- function(selection, fit) {
  parts <- max(selection$component)
  isolated <- selection$isolated
  by_score <- identical(selection$rule, "f_score")
  c(
    sprintf(
      "Edge probabilities from %d sweeps of a sampler over all sites",
      selection$sweeps
    ),
    if (!is.null(selection$negative_left_out)) borrowed_note(selection, fit),
    sprintf(
      "Edges kept %s; %.1f%% of them are expected to be false",
      if (by_score) {
        "for the best expected F-score"
      } else if (is.null(selection$fdr)) {
        "above probability 0.5"
      } else {
        paste("for a false discovery rate of", selection$fdr)
      },
      100 * selection$expected_fdr
    ),
    sprintf(
      "Edges expected among the other pairs: %.0f", selection$expected_missed
    ),
    if (!by_score &&
          selection$expected_missed > max(selection$expected_found, 5)) {
      "That is most of them: rule = \"f_score\" keeps more, at more false ones"
    },
    if (selection$joins > 0) {
      paste("Edges added to connect the graph:", selection$joins)
    },
    # Only a Laplacian needs to be connected.
    if (parts > 1 && on_contrasts(fit)) {
      sprintf("Not connected: %d components (see `connect`)", parts)
    },
    if (length(isolated) > 0) {
      sprintf(
        "Isolated nodes (%d): %s", length(isolated), toString(isolated, 200)
      )
    }
  )
}
