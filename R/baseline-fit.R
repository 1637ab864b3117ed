#' The paper's seven baselines, and the graphical lasso
#'
#' `fit_baseline()` fits one of the methods that MS-WDRO is compared with. It is
#' `train_baseline()`, which tunes or trains the method, followed by
#' `predict()`. Train once and predict often: a trained baseline holds no data,
#' [saveRDS()] keeps it whole, and it works in any units, with any number of
#' rows and sources.
#'
#' @section Methods:
#' The first seven are the paper's, and give Laplacians. Four see all sites'
#' rows pooled, and the next three are trained on the sources and then see the
#' target alone. \eqn{S} is the covariance, and
#' \eqn{d} the degrees. Penalties apply to data scaled so that the difference
#' between two nodes has a mean variance of two. Those that `...` does not give
#' are tuned.
#' \describe{
#'   \item{`"sigrep"`}{Minimises
#'     \eqn{|X - Y|^2 / n + \alpha (tr(Y L Y') / n + \beta |L|_F^2)} with
#'     \eqn{tr L = N}. Takes the positive numbers `alpha` and `beta`.}
#'   \item{`"gle_admm"`}{[wdro_laplacian()] by ADMM with `epsilon = 0`. Takes
#'     the number `rho`.}
#'   \item{`"mugl"`}{Minimises \eqn{tr(S L) + (\sqrt{\mu' L \mu} + \rho_1)^2 +
#'     \rho_2 |L|_F - \alpha \sum \log d} with \eqn{tr L = 2 N}. Takes the
#'     numbers `alpha` (positive), `rho_1` and `rho_2`.}
#'   \item{`"wdro_gl"`}{[train_unrolled()] with the pooled rows as the only
#'     site. Takes the whole numbers `steps` (240) and `layers` (10).}
#'   \item{`"glad"`}{Fifteen unrolled steps towards a sparse precision matrix,
#'     with learned thresholds. Takes the whole number `steps` (600) of Adam;
#'     zero leaves a network untrained.}
#'   \item{`"l2g"`}{Twenty unrolled primal-dual steps and a variational decoder.
#'     Takes `steps` (600) and the logical `decoder`. The decoder grows as
#'     \eqn{N^4}, and by default is left out above 40 nodes; it is refused above
#'     80. With it, a network takes only the number of nodes it was trained on.}
#'   \item{`"deepgraph"`}{A convolutional network on the correlation matrix.
#'     Takes the whole numbers `steps` (300) and `permutations` (20) of the
#'     nodes to average over. Its time and memory grow as \eqn{N^2}: for
#'     hundreds of nodes, train it on a corpus of smaller graphs.}
#'   \item{`"glasso"`, `"glasso_pooled"`}{The graphical lasso with an
#'     unpenalised diagonal, by [wdro_precision()], on the target alone or on
#'     all rows pooled. Each site's columns are standardized first, and the
#'     signed fit is put back into the target's units. Takes the number `rho`,
#'     in units of correlation.}
#' }
#'
#' @section Tuning and training:
#' Every method may try `budget` candidates on the same validation cases:
#' settings of its penalties, or evenly spaced checkpoints of its training.
#' WDRO-GL instead validates as [train_unrolled()] does, every ten steps.
#'
#' **With true graphs** in `corpus`, the cases are its last quarter, or its last
#' 20 instances if that is fewer. The best candidate has the lowest relative
#' error minus F-score, and the F-score's best threshold is kept. Networks train
#' on the other instances' targets, and on the sources of those that have
#' `source_laplacians`. A true `precision` serves only the graphical lasso,
#' where an edge counts with its sign; the other methods do without it.
#'
#' **Without true graphs**, the best candidate has the lowest [heldout_loss()]
#' on an instance's `test` rows, or else on five folds of its target, or else on
#' each source left out. GLAD, L2G and DeepGraph then train on *each source's
#' own estimate* from [wdro_laplacian()], as if that were its true graph. No
#' threshold is chosen.
#'
#' @section Missing values:
#' With `na.action = na.pass`, every method sees the covariances that
#' [site_summary()] estimates around the gaps. In a `corpus`, give a site with
#' gaps as such a summary.
#'
#' @section Rescaling:
#' SigRep and MUGL fix the trace, DeepGraph gives only scores, and GLAD gives a
#' precision matrix whose diagonal is discarded. Their Laplacians are multiplied
#' by \eqn{(N - 1) / tr(S L)}, the factor of greatest likelihood on the rows
#' that the method saw. No other method is rescaled.
#'
#' @section Departures from the publications:
#' * All: the data are scaled as above, and each site is centred on its own
#'   means unless `center = FALSE`. Tuning and rescaling are this package's.
#' * SigRep: its \eqn{\beta} is \eqn{\alpha} times ours, the objective is per
#'   row, and projected gradient solves the quadratic programme. The problem is
#'   convex in \eqn{L} and in \eqn{Y} but not in both, so the result is a
#'   stationary point.
#' * GLE-ADMM: the ADMM is this package's, whose penalty adapts. Tuning finds
#'   the same optimum by Newton's method.
#' * MUGL: the radii are tuned, not taken from concentration bounds, and the
#'   step lengths are Barzilai and Borwein's. Centred data have \eqn{\mu = 0},
#'   so that `rho_1` does nothing.
#' * WDRO-GL: this is our reading of its abstract, a Wasserstein ball around one
#'   empirical law solved by an unrolled ADMM. It may differ from the published
#'   method in any detail.
#' * GLAD, L2G and DeepGraph: they train for far fewer steps, and on the given
#'   sites. An example is a random subset of one site's rows, from a quarter to
#'   five times as many as the target has, with the nodes shuffled. What all
#'   nodes share in a row is removed. Adam's rate decays and its gradients are
#'   clipped.
#' * GLAD: a Laplacian is singular, so a shared unit variance is added and the
#'   true precision is \eqn{L + 11' / N^2}. The loss is relative, and discounted
#'   by 0.9 a layer. \eqn{\lambda} starts at one and the thresholds near zero,
#'   so that even untrained it is close to a graphical lasso. The edges are the
#'   precision's negative entries; positive ones are dropped.
#' * L2G: step sizes are learned on the log scale. The decoder starts near the
#'   identity, and large graphs go without. The encoder's convolutions are
#'   normalised, with ReLU units, and the latent's moments are linear in its
#'   output. The KL term has weight one. Negative final weights become zero.
#' * DeepGraph: it learns from Laplacian graphs, not from general sparse
#'   precision matrices, in batches of two. Its kernels start with most weight
#'   on their centres. Its scores become edge weights, and none of them is zero.
#'
#' @param method A string; see Methods.
#' @inheritParams mswdro
#' @param corpus A list of instances, as from [simulate_sites()] or
#'   [site_episodes()]: lists with `sources` and `target`, and optionally the
#'   true `laplacian` and `source_laplacians`, or the true `precision`, or
#'   held-out `test` rows. `NULL` makes `sources` and `target` the only
#'   instance.
#' @param ... The method's own arguments, by name; see Methods. Not used by
#'   `predict()`.
#' @param budget A whole number of candidates.
#' @param object A trained baseline, of class `mswdro_baseline`.
#' @return `fit_baseline()` and `predict()` give a fit, of class [mswdro_fit].
#'   Its `details$baseline` is the trained baseline, and `details$threshold` the
#'   chosen threshold as an edge weight, a number for [graph_accuracy()], or
#'   `NULL`. The fit itself is not thresholded.
#'
#'   `train_baseline()` gives a list of class `mswdro_baseline`, with the
#'   method's `parameters` (a list) and a data frame of the `candidates` and
#'   their losses.
#' @references
#' Dong, Thanou, Frossard and Vandergheynst (2016), SigRep. Zhao, Wang, Kumar
#' and Palomar (2019), GLE-ADMM. Wang, Pun and So (2023), MUGL. Zhang et al.
#' (2025), WDRO-GL. Shrivastava et al. (2020), GLAD. Pu, Cao, Zhang, Dong and
#' Chen (2021), L2G. Belilovsky, Kastner, Varoquaux and Blaschko (2017),
#' DeepGraph. Friedman, Hastie and Tibshirani (2008), the graphical lasso.
#' @seealso [compare_methods()]
#' @family comparisons of methods
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 8, sources = 2)
#' fit_baseline("mugl", sim$sources, sim$target)
#' fit_baseline("glasso_pooled", sim$sources, sim$target)
#'
#' corpus <- replicate(8, simulate_sites(8, 2), simplify = FALSE)
#' glad <- train_baseline("glad", corpus, steps = 30, budget = 3)
#' fit <- predict(glad, sim$sources, sim$target)
#' graph_accuracy(fit, sim$laplacian, fit$details$threshold)
#' @aliases mswdro_baseline
#' @export
fit_baseline <- function(method, sources, target = NULL, corpus = NULL, ...,
                         site = NULL, subject = NULL, center = TRUE,
                         standardize = FALSE, budget = 24,
                         na.action = na.fail) { # nolint: object_name_linter.
  baseline <- new_baseline(method, list(...), center, standardize, budget)
  data <- baseline_sites(
    baseline, sources, target, site, subject,
    na_action = na.action
  )
  check_baseline_target(baseline, data)
  instances <- if (is.null(corpus)) {
    list(data)
  } else {
    baseline_instances(corpus, baseline)
  }
  apply_baseline(learn_baseline(baseline, instances), data)
}

#' @rdname fit_baseline
#' @export
train_baseline <- function(method, corpus, ..., center = TRUE,
                           standardize = FALSE, budget = 24) {
  baseline <- new_baseline(method, list(...), center, standardize, budget)
  learn_baseline(baseline, baseline_instances(corpus, baseline))
}

#' @rdname fit_baseline
#' @export
predict.mswdro_baseline <- function(object, sources, target = NULL, ...,
                                    site = NULL, subject = NULL,
                                    na.action = na.fail) { # nolint
  check_dots_empty(...)
  check_format(object$format, baseline_format, "object")
  data <- baseline_sites(
    object, sources, target, site, subject,
    na_action = na.action
  )
  check_baseline_target(object, data)
  apply_baseline(object, data)
}

#' @export
print.mswdro_baseline <- function(x, ...) {
  check_format(x$format, baseline_format, "x")
  cat_lines(c(sprintf("<%s baseline>", baseline_spec(x)$label), x$notes))
  invisible(x)
}

check_baseline_target <- function(baseline, data) {
  spec <- baseline_spec(baseline)
  if (!spec$pooled && is.null(data$target)) {
    abort("{spec$label} sees the target alone, so it needs a {.arg target}.")
  }
}

apply_baseline <- function(baseline, data) {
  spec <- baseline_spec(baseline)
  input <- baseline_input(data$sites, data, spec$pooled)
  result <- estimate_baseline(baseline, input)
  if (is.null(result$precision)) {
    abort(c(
      "{spec$label} diverged on these data.",
      i = "Train it on sites more like them."
    ))
  }
  # The package's own solvers have said so already.
  if (isFALSE(result$convergence$converged) &&
        !result$convergence$solver %in% c("admm", "newton")) {
    warn(
      "{spec$label} did not converge in {result$convergence$iterations}
       iteration{?s}.",
      class = "mswdro_convergence_warning"
    )
  }
  new_fit(
    with_nodes(result$precision, data$nodes), spec$label, data,
    covariance = input$covariance, probability = result$probability,
    weights = if (spec$pooled) input$weights,
    fusion = if (spec$pooled) "pooled",
    convergence = result$convergence,
    details = list(
      notes = baseline$notes, baseline = baseline,
      threshold = if (!is.null(baseline$threshold)) {
        baseline$threshold * threshold_unit(result$precision)
      }
    ),
    kind = "rival", model = baseline_model(baseline)
  )
}
