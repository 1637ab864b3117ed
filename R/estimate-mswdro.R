#' Learn one site's graph with the help of related sites
#'
#' Fuses the sites' covariances by their Wasserstein barycenter and solves
#' [wdro_laplacian()] or [wdro_precision()] for the result. The target joins the
#' barycenter as one more site. Any site, or all, may have fewer rows than
#' nodes. For real data, start with `model = "auto"`.
#'
#' @section The two models:
#' The **Laplacian** has non-negative weights, and describes the differences
#' between nodes. It is the more accurate where it holds, but cannot express a
#' negative partial correlation, an independent node or unequal units.
#'
#' The **signed** model is any precision matrix, and its weights are partial
#' correlations. It fuses the sites' correlation matrices, so a column may have
#' other units at each site, and puts the result into the target's units. If
#' rows sum to a constant, it treats their common level as unobserved.
#'
#' **`"auto"`** takes the signed model if the mask has separate parts, or if
#' some node is no more correlated with the rest than by chance. Otherwise both
#' models predict held-out rows of the largest sites, and are scored on the
#' differences between nodes. The Laplacian must lead by 0.01 in loss per node;
#' on rows that sum to a constant, it need only not be clearly behind. Rows that
#' were centred, and so sum to a constant exactly, also go to the signed model
#' if they show a faint edge on every pair: that is the level which they lost.
#' Seeing it takes a site with at least two rows a node. `summary()` gives the
#' reason. With `model` left out, the same test runs, and a warning of class
#' `mswdro_model_warning` says if the data reject the Laplacian.
#'
#' @section Ordinal and mixed columns:
#' With `family = "ordinal"`, each cell says only that a latent Gaussian
#' variable lies between two thresholds, which each site has for itself. **The
#' edges are between those latent variables.** One table may mix logical
#' columns, factors or text of two levels, ordered factors, labelled columns
#' from SPSS or Stata, counts and continuous columns. Levels are matched between
#' sites by their labels. Of two unordered levels the second is the higher, and
#' text goes by the alphabet: `"no" < "yes"`. A site need not have seen every
#' category, and where an item is constant, the other sites give its edges. An
#' unordered factor of more levels is refused: order it, or make logical columns
#' of it.
#'
#' If `model` is `"signed"` or `"auto"` and `family` is left out, this family is
#' taken when some column is logical, has two levels, is ordered, or holds whole
#' numbers of at most five values in 20 or more rows. A message of class
#' `mswdro_family_message` says so.
#'
#' @section Series, covariates and hidden factors:
#' `lags`, `covariates` and `hidden` take out of the rows what earlier rows,
#' known causes and unmeasured ones explain. The graph is that of the rest. They
#' combine with each other, with gaps and clusters, and with every family. With
#' `lags`, `hidden` or the ordinal family, a `model` that is left out or
#' `"auto"` is the signed one. [mswdro_series] says how times and covariates are
#' read.
#'
#' @section Faults in the data:
#' These are mended, with a condition of the class in brackets:
#' * A column that is constant at some sites is a node that they have not seen
#'   (`mswdro_column_warning`).
#' * A site, subject or window in which fewer than 2 columns vary is left out,
#'   unless it is the target or fewer than 2 would remain
#'   (`mswdro_omitted_warning`).
#' * Labels that look the same, but differ in spaces or in Unicode form, are
#'   joined. The levels of ordered factors are matched between sites by their
#'   labels (`mswdro_label_message`).
#'
#' These are fitted as they are, with a warning:
#' * Labels or nodes that differ only in case, spaces or punctuation
#'   (`mswdro_label_warning`).
#' * A column that is a linear combination of others, or their rounded sum or
#'   mean (`mswdro_column_warning`).
#' * A tenth or more of a site's rows that repeat others, beyond chance
#'   (`mswdro_repeat_warning`).
#' * A number such as -99 or 999 that lies apart from the rest of its column
#'   (`mswdro_code_warning`).
#'
#' A blank label is a missing one. Sites that share no node, and multiple
#' imputations, are refused.
#'
#' @section How parameters are chosen:
#' Parameters left `NULL` minimise the target's cross-validated
#' [heldout_loss()]. The search walks downhill on a grid of the target's weight
#' and `epsilon`, and always tries the sources alone and the target alone. The
#' loss's gradient then moves weight between the sources, against a prior of
#' equal weights that only a larger target can overcome. `rho` acts much like
#' `epsilon`, and replaces it where that is better. During the search, each
#' candidate's barycenter is approximated by one fixed-point step from the
#' sources' barycenter; the final one is exact. The result does not depend on
#' the random seed.
#'
#' **In the signed model** the penalties change places. The search walks on the
#' target's weight and `rho`, which gives exact zeros, and then tries `epsilon`
#' beside a weaker `rho`. The rest is the same.
#'
#' **With a small target**, worth fewer than 40 independent rows, its own folds
#' are noisy. So the sources rehearse: one at a time gives as many rows as the
#' target has, to predict the rest of its rows. The rehearsals count as much as
#' ten rows of the target. They count for more against a short stretch of a
#' time series, all of whose folds miss the same slow variation; the sources
#' then keep equal weights. A stretch is recognised by the likeness of its
#' successive rows, so keep the rows in their order.
#'
#' **With no target**, the sources keep equal weights, and the penalties are
#' chosen by predicting each source from the others.
#'
#' **With summaries**, no rows are needed. A target given by [site_summary()] is
#' cross-validated on simulated folds that add up to exactly its covariance; for
#' Gaussian data, these have the same distribution as folds of the real rows. A
#' source's summary rehearses with Gaussian rows drawn from it.
#'
#' @param sources A list of sites, each a numeric matrix or data frame with a
#'   row per observation and a column per node, a [site_subjects()] or a
#'   [site_summary()]. Or one data frame with the column named by `site`. Or
#'   `NULL`, to fit the target alone. Columns are matched by name, and by
#'   position where there are no names.
#' @param target One site in any of those forms; or a string, the name of a
#'   site in `sources`; or `NULL` for a target-free fit.
#' @param site A character vector: the column of `sources` that holds site
#'   labels, in any letter case; or several columns, for a site such as
#'   `"A/before"` for each combination. A labelled column from SPSS or Stata
#'   gives its value labels. `NULL` takes the groups of a grouped tibble.
#' @param epsilon,rho Numbers, the penalties of [wdro_laplacian()], or of
#'   [wdro_precision()] on the scale of correlations. `NULL` chooses them from
#'   the data.
#' @param weights A numeric vector of non-negative site weights, named after the
#'   sites or in the order they were given: `sources`, then a separate `target`.
#'   Without an entry for the target, its weight is chosen from the data. `NULL`
#'   chooses them all.
#' @param fusion A string. `"barycenter"` is the method; `"linear"` (the
#'   weighted mean of the covariances) and `"pooled"` (that mean with weights
#'   proportional to the rows) are the paper's ablations.
#' @param mask The candidate edges: a symmetric logical or 0/1 matrix, or an
#'   igraph graph, matched to the nodes by name. For a Laplacian, it must
#'   connect them. `NULL` allows every pair.
#' @inheritParams wdro_laplacian
#' @param center A logical: subtract each site's own column means?
#' @param standardize A logical: divide each site's columns by their own
#'   standard deviations? A Laplacian compares nodes directly, so it needs this
#'   if their units differ. Otherwise it costs accuracy, because a node's
#'   variance says how well it is connected. For the signed model it only leaves
#'   the result in standard units.
#' @param ... Not used. The arguments after it need their full names.
#' @param data A data frame, a list of sites, or `NULL`. With it, `sources` is a
#'   formula that picks the nodes and the site column, such as
#'   `~ a + b + log(c) | site`. In it, `.` is every column that does not label
#'   sites or subjects, and `-` drops one, as in `~ . - age | site`. It applies
#'   to a separate `target` too.
#' @param model A string: `"laplacian"`, `"signed"` or `"auto"`. `NULL` means
#'   the Laplacian, with a warning if the data reject it.
#' @param family A string. `"gaussian"` takes the rows as they are. `"student"`
#'   gives outlying rows less weight, by Student's t with each site's degrees of
#'   freedom fitted: see [row_weights()]. `"rank"` replaces each column of a
#'   site by the normal scores of its ranks, for skewed or ordinal columns and
#'   ordered factors. `"ordinal"` gives a graph of latent variables, for binary,
#'   ordered, count and mixed columns: see Ordinal and mixed columns in
#'   [mswdro()]. If `model` is `"signed"` or `"auto"`, `NULL` means `"ordinal"`
#'   for such columns and `"student"` for others. Otherwise it means
#'   `"gaussian"`.
#' @param na.action A function. `na.fail` stops at a missing value, and
#'   `na.omit` leaves incomplete rows out. `na.pass` uses every observed cell,
#'   by likelihood, and lets a site or subject lack whole nodes. A node that the
#'   target never saw gets its edges from the sources, and [edge_table()] marks
#'   them.
#' @param radius The radius of the ambiguity ball, in place of `epsilon`: a
#'   number in the units of the data, the result of [ambiguity_radius()], or
#'   `NULL`. It sets `epsilon` to twice the [truncation_radius()] times
#'   `radius`. That is the paper's guarantee, and shrinks the graph far more
#'   than a tuned `epsilon` does.
#' @param subject A character vector: the column or columns of subject labels in
#'   every site, read as `site` is; or `NULL`.
#'   Subjects are not centred one by one: see [center_subjects()].
#' @param folds A whole number of folds, which are runs of consecutive rows or
#'   groups of whole subjects; or a vector with a fold's label for each of the
#'   target's rows. `NULL` means 10 folds up to 50 nodes and 4 beyond, and lets
#'   the sources rehearse for a small target.
#' @param search A string: `"walk"`, or `"grid"` to try every target weight with
#'   every `epsilon`, or in the signed model every `rho`.
#' @param clusters Which sites belong together: `NULL` to find that, `1` to
#'   assume that all do, or a vector of labels named by site. See
#'   [site_clusters()].
#' @param lags A whole number: over how many steps a row may act on later ones.
#'   See [lag_effects()] and [mswdro_series]. Left out, it is 0, and a message
#'   of class `mswdro_lag_message` says if one node plainly predicts another's
#'   next value.
#' @param time A string: the column that orders each subject's rows, of numbers,
#'   dates, date-times, such times as text, or an ordered factor. `NULL` takes
#'   the rows in their order.
#' @param day A string: the column across whose changes no lag is taken, such as
#'   the day of a diary or the run of a scan; or `NULL`.
#' @param covariates What to adjust for, and not to take for nodes: a character
#'   vector of columns; a one-sided formula, such as `~ age + poly(time, 2)`; a
#'   list with a data frame, matrix or file for each site or subject; or `NULL`.
#'   See [mswdro_series].
#' @param hidden A whole number of unmeasured factors that act on many nodes at
#'   once, at most half the number of nodes; or `"auto"` to find their number.
#'   Among as few as five nodes, a factor can take the place of a true edge.
#'   See [factor_loadings()].
#' @inheritParams bures_barycenter
#' @return A fit: a list of class [mswdro_fit].
#' @family main functions
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 12, n_target = 15)
#' fit <- mswdro(sim$sources, sim$target)
#' fit
#' head(edge_table(fit))
#'
#' # Real data, from one data frame.
#' mswdro(~ . | Species, data = iris, target = "setosa", model = "auto")
#'
#' # Nothing is tuned when everything is given.
#' mswdro(sim$sources, sim$target, epsilon = 0.05, rho = 0, weights = rep(1, 6))
#' @export
mswdro <- function(sources, target = NULL, site = NULL, epsilon = NULL,
                   rho = NULL, weights = NULL, fusion = "barycenter",
                   mask = NULL, center = TRUE, standardize = FALSE, ...,
                   data = NULL, model = NULL, family = NULL, radius = NULL,
                   subject = NULL, folds = NULL, search = "walk",
                   na.action = na.fail, # nolint: object_name_linter.
                   solver = "auto", start = NULL, tolerance = NULL,
                   max_iterations = NULL, threads = NULL, clusters = NULL,
                   lags = 0, time = NULL, day = NULL, covariates = NULL,
                   hidden = 0) {
  check_dots_empty(...)
  options <- fit_options(as.list(environment()))
  check_tuning(options)
  settings <- settings_among(options)
  withr::local_options(mswdro.threads = thread_count(threads))
  data <- modelled_sites(given_sites(sources, target, options), options)
  if (missing(lags)) inform_lag_signs(data$sites)
  options["weights"] <- list(weights_of_kept(weights, data))
  start <- as_start(start, data$nodes, data$model)
  if (!is.null(start)) start <- start * scale_products(data)
  ball <- if (!is.null(radius)) radius_penalty(data, data$model, radius)
  chosen <- choose_parameters(data, options, epsilon %||% ball$epsilon)
  fit <- fit_sites(data, data$model, chosen, fusion, data$mask, start, settings)
  # What update() repeats. A family that was left out follows the model.
  options[c("mask", "family")] <- list(data$mask, family)
  options["covariates"] <- list(fit_rules(data)$covariates)
  once <- c(data_arguments, "start", "threads")
  fit$arguments <- options[setdiff(names(formals(mswdro)), c(once, "..."))]
  fit$details <- c(fit$details, ball$details)
  fit$details$formula_call <- formula_call(sources, site, subject)
  fit
}

# An estimator's arguments travel in one list, from which each step reads its
# own. This checks those that all estimators share, and settles their defaults.
fit_options <- function(options) {
  if (!is.null(options$model)) {
    check_choice(options$model, c(models, "auto"), "model")
  }
  options$open_family <- is_family_open(options)
  options$family <- options$family %||% default_family(options$model)
  site_options(options)
}

# The arranged `inputs` as their `model` takes them, with the `mask` and the
# `choice` of that model.
modelled_sites <- function(inputs, options) {
  data <- validate_sites(inputs, options)
  if (length(inputs$coarse) > 0) inform_ordinal(inputs$coarse)
  warn_copied_columns(data$sites, data$family == "ordinal")
  check_hidden(options[["hidden"]], data$nodes)
  warn_combined_columns(data$sites, data$family)
  connected <- (options$model %||% "laplacian") == "laplacian"
  data$mask <- as_mask(options$mask, data$nodes, connected)
  data <- explain_sites(data, options[["hidden"]] %||% 0, options[["clusters"]])
  if (!is.null(data$layers)) data$layers$asked <- options[["hidden"]]
  data <- c(data, choose_model(data, options$model))
  data <- model_sites(data$model, data)
  data$clusters <- find_clusters(data, data$model, options[["clusters"]])
  data
}

# More factors than that leave no graph to tell from them.
check_hidden <- function(hidden, nodes) {
  if (is.numeric(hidden) && hidden > length(nodes) / 2) {
    abort("{.arg hidden} is {hidden}, but {length(nodes)} nodes can tell at most
           {length(nodes) %/% 2} factor{?s} from their graph.")
  }
}

# The fit at known `parameters`: a list of `weights`, `epsilon` and `rho`, with
# `tuning` if they were chosen.
fit_sites <- function(data, model, parameters, fusion, mask = NULL,
                      start = NULL, settings = solver_settings()) {
  fused <- fused_sites(data, model, parameters$weights, fusion)
  solution <- model_solve(
    model, fused$covariance, parameters$epsilon, parameters$rho, mask, start,
    settings, "The fused covariance"
  )
  convergence <- solution$convergence
  convergence$barycenter <- fused[c("converged", "iterations")]
  convergence$converged <- convergence$converged && fused$converged
  new_fit(
    solution$precision, "MS-WDRO", data,
    covariance = fused$covariance, weights = parameters$weights,
    epsilon = parameters$epsilon, rho = parameters$rho, fusion = fusion,
    mask = mask, tuning = parameters$tuning, convergence = convergence,
    kind = "fused", model = model
  )
}

fused_sites <- function(data, model, weights, fusion) {
  fuse_covariances(
    site_covariances(data$sites), weights, fusion, NULL, model,
    # Far below the sampling error. Singular sites converge slowly beyond it.
    tolerance = if (is_large(data$nodes)) 1e-4 else 1e-8
  )
}
