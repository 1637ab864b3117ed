#' Compare methods on simulated or real sites
#'
#' Runs every method on the same trials, and tabulates their accuracy, held-out
#' loss and time.
#'
#' @section Measures:
#' * `f_zero`: the F-score of all pairs with a weight. In every F-score, an
#'   edge counts only with its true sign.
#' * `f_selected`: the F-score of the pairs with a probability above one half,
#'   for a method that gives probabilities. For any other, of the pairs above
#'   the threshold that is best on validation instances: `validation` new ones
#'   from the function in `data`, or else the last of `corpus`. Without either,
#'   a trained baseline's own threshold serves. A trial's truth is never used.
#' * `relative_error`: as in [graph_accuracy()]. It means little for a
#'   standardized fit, whose units are not the truth's.
#' * `heldout_loss`: [heldout_loss()] on the `test` rows, or without them its
#'   expectation under the true graph. A disconnected Laplacian makes it
#'   infinite, and its standard error `NA`. It is in the fit's units, so it
#'   cannot rank a standardized fit against one that is not. Nor can it rank a
#'   signed fit against a Laplacian, which leaves the rows' level out:
#'   [study_reconstruction()] does that.
#' * `seconds`: the elapsed time of one fit. It includes whatever tuning a
#'   method does in each trial, and no training done before the trials.
#'
#' A measure is `NA` where what it needs is missing, such as a true graph.
#'
#' @section Training:
#' The baselines and `"mswdro_unrolled"` are trained once on `corpus`. Without
#' one, they are trained once per setting on 60 new instances, if `data` is a
#' function that gives true graphs. Otherwise they are trained in every trial on
#' that trial's sites, which is slow for the networks. To choose how they are
#' trained, or to use them again, pass trained objects.
#'
#' @section Long runs:
#' Trials run through [future::plan()]. Each has its own seed, so neither the
#' plan nor the other methods change a method's results. An error or a warning
#' in a fit is recorded in the trial's row, and the run goes on. With
#' `checkpoint`, the same call goes on from the finished trials with their
#' seeds, and a larger `trials` adds to them. The folder is refused if anything
#' else differs, such as the value of a variable that a method reads.
#'
#' Data of any size go to the workers, unless you have set the option
#' `future.globals.maxSize`.
#'
#' @param methods A character vector or a list, whose names label the methods.
#'   Each element is one of:
#'   * `"mswdro"`, `"mswdro_signed"` or `"mswdro_auto"`, for [mswdro()] with
#'     the Laplacian, the signed or the automatic `model`;
#'   * `"select_edges"`, `"select_edges_signed"` or `"select_edges_auto"`, for
#'     [select_edges()] after those;
#'   * `"mswdro_unrolled"`, or the name of a method of [fit_baseline()];
#'   * a trained baseline or [mswdro_network];
#'   * a `function(sources, target)` that returns a fit, a Laplacian matrix or a
#'     precision matrix.
#' @param data Where the trials' instances come from. An instance is a list with
#'   `sources` and `target` as for [mswdro()], and optionally the true
#'   `laplacian` or `precision`, and held-out `test` rows. One of:
#'   * a function that draws a new instance at each call, on a new graph if it
#'     gives the true one;
#'   * a list of instances, one per trial;
#'   * one instance, for real sites. Each trial then keeps some of the target's
#'     rows, as [site_episodes()] does, and holds out the rest.
#' @param trials A whole number, per setting. `NULL` means 20, or every instance
#'   of a list.
#' @param settings A data frame with a row per setting, or `NULL`. Its columns,
#'   which may be lists, are arguments of the function in `data`. For real sites
#'   they are `n_target`, the rows to keep (half by default, and rounded to
#'   whole subjects), and `target`, the name of a site in `sources`.
#' @param corpus A list of instances to train and validate on, or `NULL`.
#' @param ... Not used. The arguments after it need their full names.
#' @param validation A whole number of instances to choose thresholds on.
#' @param center,standardize Logicals, as in [mswdro()], for the methods given
#'   by name and for those that return a matrix.
#' @param checkpoint A string: a folder in which to keep finished work. Or
#'   `NULL`.
#' @return A list of class `mswdro_comparison` with two data frames. Both start
#'   with `setting`, the row of `settings`, and that row's columns.
#'   * `summary`, which [as.data.frame()] gives, has a row per setting, `method`
#'     and `measure`: the `mean`, its standard error `se`, the number of
#'     `trials` behind them, and the number that `failed`.
#'   * `trials` has a row per setting, `trial` and `method`: the measures,
#'     `cpu_seconds`, the number of `edges`, the `threshold` in units of the
#'     estimate's mean degree or as a partial correlation, and the text of any
#'     `error` and `warning`.
#' @family comparisons of methods
#' @examples
#' set.seed(1)
#' alone <- function(sources, target) mswdro(NULL, target)
#' result <- compare_methods(
#'   list("mswdro", "Target alone" = alone),
#'   function(n_target) simulate_sites(8, 2, n_target = n_target),
#'   trials = 3, settings = data.frame(n_target = c(10, 40)), validation = 2
#' )
#' result
#' plot(result)
#'
#' # Real sites have no true graph.
#' sites <- simulate_sites(8, 2, n_target = 60)[c("sources", "target")]
#' compare_methods(c("mswdro", "gle_admm"), sites, trials = 2)
#' @aliases mswdro_comparison
#' @export
compare_methods <- function(methods, data = simulate_sites, trials = NULL,
                            settings = NULL, corpus = NULL, ...,
                            validation = 10, center = TRUE, standardize = FALSE,
                            checkpoint = NULL) {
  check_dots_empty(...)
  check_number(trials, min = 1, max = 1e6, whole = TRUE, allow_null = TRUE)
  check_number(validation, min = 0, whole = TRUE)
  check_flag(center)
  check_flag(standardize)
  if (!is.null(corpus)) check_corpus(corpus)
  methods <- as_methods(methods)
  design <- comparison_design(data, settings, trials)
  scaling <- list(center = center, standardize = standardize)
  run <- new_run(
    checkpoint, list(methods, data, settings, corpus, validation, scaling)
  )
  run$scaling <- scaling
  # Row 1 prepares the methods, and row 2 seeds the trials.
  seeds <- with_fixed_seed(matrix(new_seeds(2 * length(design)), 2), run$seed)
  if (!is.null(corpus)) {
    methods <- train_methods(methods, corpus, run, "all", run$seed)
  }
  rows <- Map(function(setting, first, second) {
    ready <- prepare_methods(methods, setting, corpus, validation, run, first)
    run_trials(ready, setting, length(design), run, second)
  }, design, seeds[1, ], seeds[2, ])
  new_comparison(do.call(rbind, rows), settings, names(methods))
}
