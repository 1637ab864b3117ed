#' The fit object
#'
#' Every estimator returns a list of class `mswdro_fit`. It holds no external
#' pointer, so [saveRDS()] and parallel workers take it as it is. It keeps the
#' sites' rows for resampling: to share a fit without them, fit to
#' [site_summary()] objects.
#'
#' Read it with [edge_table()], [precision()], [summary()][summary.mswdro_fit],
#' [tidy()][tidy.mswdro_fit], [residuals()][row_weights], [heldout_loss()] and
#' [plot()][autoplot.mswdro_fit]. [update()][update.mswdro_fit] fits it again.
#'
#' @section Classes:
#' A fit has a class for its model, `mswdro_laplacian` or `mswdro_signed`, and
#' one for its kind: `mswdro_fused` from [mswdro()], `mswdro_single` from one
#' covariance, `mswdro_sparse` from [select_edges()], `mswdro_unrolled` from the
#' unrolled network, `mswdro_rival` from a baseline, and `mswdro_posterior` for
#' a site of [mswdro_joint()]. A fit that an earlier
#' version saved works as it is, in every function.
#'
#' @section Elements:
#' Those that do not apply to a method are `NULL`.
#' \describe{
#'   \item{`format`}{An integer: the version of this layout.}
#'   \item{`method`}{A string: a label for print.}
#'   \item{`model`}{A string: `"laplacian"` or `"signed"`.}
#'   \item{`family`}{A string: `"gaussian"`, `"student"`, `"rank"` or
#'     `"ordinal"`.}
#'   \item{`choice`}{A list, if the Laplacian was tested on the data: the
#'     logicals `automatic` (did the test pick the model?), `preferred`,
#'     `rejected` and `doubted` (may its edges be false?), and the `reason`, a
#'     string.}
#'   \item{`clusters`}{A list: read it with [site_clusters()].}
#'   \item{`layers`}{A list, for a fit with ordinal columns, lags, covariates or
#'     hidden factors: the numbers of `lags` and of `hidden` factors, and the
#'     names of the `covariates`. Its `sites` then hold the residuals that these
#'     leave, and each keeps itself as it was `observed`.}
#'   \item{`nodes`}{A character vector.}
#'   \item{`laplacian`}{A numeric matrix, for the Laplacian model.}
#'   \item{`precision`}{A numeric matrix, for the signed model, in the target's
#'     units unless the fit was standardized.}
#'   \item{`scale`}{A numeric vector, for the signed model: the standard
#'     deviations that put `precision` into those units.}
#'   \item{`level`}{A numeric vector, for a signed fit to rows that sum to a
#'     constant: the direction in which they do not vary freely.}
#'   \item{`probability`}{A numeric matrix of edge probabilities.}
#'   \item{`covariance`}{A numeric matrix: what the graph was fitted to. For a
#'     signed fit to sites, a correlation matrix.}
#'   \item{`sites`}{A named list, the target last. Each site has `name`, `n`,
#'     `n_effective`, `mean`, `scale`, `covariance`, `rows`, `subject`, and the
#'     numbers of any `omitted` rows. Where they apply, it has the `summary` as
#'     given, the `absent` nodes, Student's `df` and `row_weights`, and the
#'     `treated` rows: ranked, weighted or filled in.}
#'   \item{`target`}{A string: the target's name in `sites`.}
#'   \item{`weights`, `epsilon`, `rho`, `fusion`, `mask`, `center`,
#'     `standardize`}{The parameters, given or chosen.}
#'   \item{`arguments`}{A list: the arguments of the call, without its data.}
#'   \item{`tuning`}{A list: the `rule`, the number of `folds`, the `parameters`
#'     that were chosen, and a data frame of `trials` with their losses. The
#'     chosen loss is a minimum over trials, and so a little optimistic.}
#'   \item{`convergence`}{A list: `converged`, `iterations`, `kkt`, `objective`,
#'     `solver`, and the ADMM's `trace` as a data frame.}
#'   \item{`details`}{A list of what is particular to the method.}
#' }
#' @family ways to read a fit
#' @name mswdro_fit
NULL

fit_format <- 3L

# `precision` has the node names. `data` comes from model_sites(), or is another
# fit to the same sites. `method` is only a label: `kind` and `model` give the
# classes that decide what the fit can do.
new_fit <- function(precision, method, data = NULL, covariance = NULL,
                    probability = NULL, weights = NULL, epsilon = NULL,
                    rho = NULL, fusion = NULL, mask = NULL, tuning = NULL,
                    convergence = NULL, details = list(), kind = NULL,
                    model = as_model("laplacian"), arguments = NULL) {
  fit <- c(
    list(
      format = fit_format, method = method, model = model$model,
      nodes = colnames(precision)
    ),
    model_elements(model, precision, data),
    list(
      probability = probability, covariance = covariance,
      sites = data$sites, target = data$target, weights = weights,
      epsilon = epsilon, rho = rho, fusion = fusion, mask = mask,
      center = data$center %||% TRUE, standardize = data$standardize %||% FALSE,
      family = data$family %||% "gaussian", choice = data$choice,
      clusters = data$clusters, layers = data$layers,
      arguments = arguments, tuning = tuning, convergence = convergence,
      details = details
    )
  )
  structure(fit, class = fit_classes(kind, fit$model))
}

fit_classes <- function(kind, model) paste0("mswdro_", c(kind, model, "fit"))

# A user's fit in the current format. Every public function starts with this.
as_fit <- function(fit, arg = deparse1(substitute(fit))) {
  if (!inherits(fit, "mswdro_fit")) {
    abort("{.arg {arg}} must be a fit, as from {.fn mswdro}, not
           {describe(fit)}.")
  }
  check_format(fit$format, fit_format, arg)
  if (fit$format == 1) fit <- migrate_fit_1(fit)
  # Format 2 has neither clusters nor row layers, and so lacks nothing.
  fit$format <- fit_format
  fit
}

# Format 1 has one model and one class, and tells its kinds apart by their
# labels. What it did not choose from the data, it was given.
migrate_fit_1 <- function(fit) {
  kinds <- c(
    "MS-WDRO" = "fused", WDRO = "single", "Sparse MS-WDRO" = "sparse",
    "Unrolled MS-WDRO" = "unrolled"
  )
  kind <- unname(kinds[names(kinds) == fit$method])
  if (!is.null(fit$details$baseline)) kind <- "rival"
  chosen <- fit$tuning$parameters
  given <- setdiff(c("epsilon", "rho"), chosen)
  fit$arguments <- switch(c(kind, "none")[1],
    fused = c(
      fit[c(given, "fusion", "mask", "center", "standardize")],
      list(weights = weights_given_1(fit), model = "laplacian")
    ),
    single = fit[c(given, "mask")],
    sparse = fit$details$selection[c("fdr", "connect", "sweeps")]
  )
  fit$format <- 2L
  fit$model <- "laplacian"
  fit$family <- "gaussian"
  structure(fit, class = fit_classes(kind, fit$model))
}

# The weights that a fit of format 1 neither chose nor had by default.
weights_given_1 <- function(fit) {
  chosen <- fit$tuning$parameters
  sources <- fit$weights[names(source_sites(fit))]
  if (fit$fusion == "pooled" || length(sources) == 0) {
    return(NULL)
  }
  if (!is.null(fit$target) && !"target_weight" %in% chosen) {
    return(fit$weights)
  }
  if (sources_weighted_1(fit, sources)) sources
}

# Equal weights are the default wherever the target's rows cannot choose others.
sources_weighted_1 <- function(fit, sources) {
  unjudged <- is.null(fit$target) || isFALSE(fit$tuning$on_target)
  all(
    !"source_weights" %in% fit$tuning$parameters, length(sources) > 1,
    sum(sources) > 0, !unjudged || length(unique(sources)) > 1
  )
}
