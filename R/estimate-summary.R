#' Summarise a fit
#'
#' Says whether the sources helped, which ones, and how well a Laplacian suits
#' the data.
#'
#' **Did the sources help?** The search's cross-validated loss at the chosen
#' parameters is compared with its best loss for the target alone. Both are
#' minima over the trials, and so a little optimistic; [heldout_loss()] on new
#' rows is the stricter test.
#'
#' **Does the model fit?** `explained` is the share of the fused covariance's
#' dependence that the graph captures, in log-likelihood and at the graph's best
#' overall scale: 0 for a complete graph with equal weights, and 1 for a perfect
#' match. A Laplacian can express only positive partial correlations. Those
#' below -0.1 are listed if they are also significant, at 5% over all pairs; for
#' a fit without rows, all below -0.1 are. Both need a fused covariance of full
#' rank, and more effective rows than nodes.
#'
#' @param object A fit, of class [mswdro_fit].
#' @param ... Not used.
#' @return A list of class `summary.mswdro_fit`. What does not apply to the fit
#'   is `NULL`.
#' * `description` and `findings`: character vectors.
#' * `sites`: a data frame with `site`, `role`, `rows`, `weight`, and the Bures
#'   distance `to_target`.
#' * `gain`: a number, the fall in held-out loss that the sources bring.
#' * `explained`: a number.
#' * `negative`: a data frame with `from`, `to` and `partial_correlation`.
#' * `edges`: a data frame of the heaviest edges.
#' @examples
#' sim <- simulate_sites(nodes = 10, rewire = c(0.1, 0.1, 0.9))
#' summary(mswdro(sim$sources, sim$target))
#' @export
summary.mswdro_fit <- function(object, ...) {
  object <- as_fit(object)
  sites <- site_table(object)
  target <- target_site(object)
  if (!is.null(target) && nrow(sites) > 1) {
    sites$to_target <- unname(vapply(
      site_covariances(object$sites), model_distance, 1, target$covariance,
      object
    ))
    sites$to_target[sites$role == "target"] <- 0
  }
  gain <- source_gain(object)
  model <- check_model(object)
  findings <- c(
    help_line(object, gain), which_line(sites), model$lines, units_line(object)
  )
  structure(
    list(
      format = result_format, description = fit_lines(object),
      findings = gsub("\n +", " ", findings),
      sites = sites, gain = gain, explained = model$explained,
      negative = model$negative, edges = utils::head(edge_table(object), 5)
    ),
    class = "summary.mswdro_fit"
  )
}

source_gain <- function(fit) {
  if (isFALSE(fit$tuning$on_target)) {
    return(NULL)
  }
  trials <- fit$tuning$trials
  alone <- trials$loss[trials$target_weight == 1]
  if (length(fit$sites) > 1 && length(alone) > 0 && any(trials$chosen)) {
    min(alone) - min(trials$loss[trials$chosen])
  }
}

help_line <- function(fit, gain) {
  if (length(source_sites(fit)) == 0) {
    return(NULL)
  }
  if (is.null(fit$target)) {
    return("There is no target, so whether the sources suit one is unknown.")
  }
  if (inherits(fit, "mswdro_sparse")) {
    return("The sources' hit and false-alarm rates are in details$selection; the
            dense fit's summary says whether they helped to predict.")
  }
  if (is.null(gain)) {
    return("Whether the sources helped was not measured on the target's rows.
            Compare fits with heldout_loss().")
  }
  if (gain <= 0) {
    return("The sources did not help: the target alone predicted its held-out
            rows best.")
  }
  loss <- min(fit$tuning$trials$loss[fit$tuning$trials$chosen])
  sprintf(
    "The sources helped%s: the held-out loss is %.3f with them, %.3f without.",
    if (gain < 0.005) " little" else "", loss, loss + gain
  )
}

units_line <- function(fit) {
  gap <- if (shows_scales(fit$sites)) scale_gap(node_scales(fit$sites), 4)
  if (!is.null(gap)) {
    sprintf(
      "%s varies %s times as much as %s. The model compares nodes directly, so
       if their units differ, use standardize = TRUE.",
      quoted(gap$high), number(gap$ratio), quoted(gap$low)
    )
  }
}

which_line <- function(sites) {
  sources <- sites[sites$role == "source", ]
  if (NROW(sources) < 2) {
    return(NULL)
  }
  sentences <- NULL
  if (sum(sources$weight) > 0) {
    sources <- sources[order(-sources$weight), ]
    share <- sources$weight / sum(sources$weight)
    label <- paste0(quoted(sources$site), " (", round(100 * share), "%)")
    heavy <- share * nrow(sources) > 1.1
    light <- share * nrow(sources) < 0.5
    sentences <- c(
      if (any(heavy)) {
        paste0("Of the sources' weight, most goes to ", some_of(label[heavy]))
      } else if (!any(light)) {
        "The sources have about equal weights"
      },
      if (any(light)) paste("Little used:", some_of(rev(label[light])))
    )
  }
  if (!is.null(sources$to_target)) {
    nearest <- sources$site[which.min(sources$to_target)]
    sentences <- c(sentences, paste("Nearest to the target:", quoted(nearest)))
  }
  if (length(sentences) > 0) paste0(sentences, ".", collapse = " ")
}

#' @export
print.summary.mswdro_fit <- function(x, ...) {
  cat_lines(x$description)
  if (length(x$findings) > 0) {
    cat("\n")
    cat_lines(x$findings)
  }
  if (!is.null(x$sites)) {
    cat("\nSites:\n")
    print_table(x$sites)
  }
  if (nrow(x$edges) > 0) {
    cat("\nHeaviest edges:\n")
    print_table(x$edges)
  }
  invisible(x)
}
