# Edge weights from resampled sites.

# A row for each of the pairs `listed`, and a column for each replicate.
bootstrap_weights <- function(fit, listed, replicates, resample, block_length) {
  check_number(replicates, min = 2, whole = TRUE)
  check_choice(resample, c("auto", "rows", "subjects", "blocks"))
  check_number(block_length, min = 1, whole = TRUE, allow_null = TRUE)
  if (!is.null(block_length) && resample != "blocks") {
    abort("{.arg block_length} needs {.code resample = \"blocks\"}.")
  }
  if (!inherits(fit, c("mswdro_fused", "mswdro_sparse")) ||
        !is.null(fit$details$posterior)) {
    abort(c(
      "{.arg fit} is a {fit$method} fit, which cannot be repeated from what it
       holds.",
      i = "Use a fit from {.fn mswdro} or {.fn select_edges}."
    ))
  }
  samplers <- lapply(fit$sites, function(site) {
    # A summary is drawn before its factors are taken out.
    if (is.null(site$rows)) site <- observed_site(site)
    edge_sampler(site, fit, resample, block_length)
  })
  draws <- replicate_numbers(
    replicates, replicate_task(fit, samplers, listed), "Resampling the sites"
  )
  structure(
    matrix(draws, length(listed), replicates),
    resampled = vapply(samplers, `[[`, "", "scheme")
  )
}

edge_sampler <- function(site, fit, resample, block_length) {
  if (is.null(site$rows)) {
    return(gaussian_sampler(site, fit))
  }
  if (site$n < 3) {
    abort("{site_place(site$name)} has {site$n} rows: too few to resample.")
  }
  several <- nlevels(site$subject) > 1
  if (resample == "subjects" && !several) {
    abort(c(
      "{site_place(site$name)} does not have several subjects to resample.",
      i = "Mark them with {.fn site_subjects}, or use
           {.code resample = \"auto\"}."
    ))
  }
  if (several && resample %in% c("auto", "subjects")) {
    return(subject_sampler(site, fit$center))
  }
  width <- if (resample == "rows") 1 else block_length
  if (is.null(width)) {
    return(block_sampler(site, fit$center))
  }
  if (width > site$n / 2) {
    abort("{.arg block_length} is {width}, more than half of the {site$n} rows
           of {lower_first(site_place(site$name))}.")
  }
  circular_sampler(site, fit$center, width, site$n)
}

# A function that gives the `listed` pairs' weights in one replicate. It goes to
# the workers of a plan, which are the threads, with no more rows than it
# needs.
replicate_task <- function(fit, samplers, listed) {
  force(samplers)
  force(listed)
  fit$details <- list()
  redraw <- if (has_latent(fit)) redraw_observed else redraw_residuals
  if (!has_latent(fit)) fit <- as_residual_fit(fit)
  function() {
    withr::local_options(mswdro.threads = 1)
    weights <- adjacency(refit(redraw(fit, samplers)))
    weights[lower.tri(weights)][listed]
  }
}

# The error in the effects of lags and covariates hardly reaches the graph, so
# their residuals can be resampled. Latent variables and factors are estimated
# together with it, and must be estimated again.
has_latent <- function(fit) {
  identical(fit$family, "ordinal") || isTRUE(fit$layers$hidden > 0)
}

as_residual_fit <- function(fit) {
  fit$layers <- NULL
  fit$sites <- lapply(fit$sites, function(site) {
    site$rescaled <- !on_contrasts(fit) ||
      (fit$standardize && fit$center && !is.null(site$rows))
    site[c("rows", "treated", "observed", "sides")] <- list(NULL)
    site
  })
  fit
}

redraw_residuals <- function(fit, samplers) {
  fit$sites <- Map(function(site, sampler) {
    site$covariance <- redraw_covariance(site, sampler, fit)
    site
  }, fit$sites, samplers)
  fit
}

redraw_observed <- function(fit, samplers) {
  data <- unclass(fit)
  data$sites <- Map(function(site, sampler) {
    site <- observed_site(site)
    if (!is.null(site$rows)) {
      return(picked_site(site, modelled_rows(site)[sampler$pick()]))
    }
    site$covariance <- with_nodes(sampler$draw(), fit$nodes)
    site
  }, fit$sites, samplers)
  data <- explain_sites(data, fit$layers$hidden, fit$clusters$cluster)
  fit[c("sites", "layers")] <- model_sites(fit, data)[c("sites", "layers")]
  fit
}

# The `picked` rows of an observed site, and after them their earlier ones. Its
# covariance stays, since a sampler only starts from it.
picked_site <- function(site, picked) {
  at <- c(picked, site$earlier[picked, ])
  for (part in intersect(c("rows", "treated", "covariates"), names(site))) {
    site[[part]] <- site[[part]][at, , drop = FALSE]
  }
  site$row_weights <- site$row_weights[at]
  site$subject <- site$subject[at]
  if (!is.null(site$earlier)) {
    site$earlier <- matrix(NA_integer_, length(at), ncol(site$earlier))
    site$earlier[seq_along(picked), ] <- seq_along(at)[-seq_along(picked)]
  }
  site$across <- NULL
  site$n <- length(at)
  site$mean <- colMeans(site$treated %||% site$rows)
  site
}

# The same estimate, from the sites that `fit` holds now.
refit <- function(fit) UseMethod("refit")

#' @export
refit.mswdro_fused <- function(fit) {
  fit_sites(
    fit, fit, fit[c("weights", "epsilon", "rho")], fit$fusion, fit$mask,
    working_precision(fit)
  )
}

#' @export
refit.mswdro_sparse <- function(fit) {
  sparse_fit(fit, fit$arguments, edge_posterior(fit, fit$arguments$sweeps))
}

# A tiny site can draw one row over and over. Like the site itself, a replicate
# must have no constant column.
redraw_covariance <- function(site, sampler, fit) {
  for (attempt in seq_len(100)) {
    covariance <- with_nodes(sampler$draw(), fit$nodes)
    constant <- diag(covariance) < 1e-12 * diag(sampler$covariance)
    if (!any(constant)) {
      return(if (site$rescaled) stats::cov2cor(covariance) else covariance)
    }
  }
  abort("{site_place(site$name)} cannot be resampled: its column
         {.val {fit$nodes[constant][1]}} varies in too few rows.")
}
