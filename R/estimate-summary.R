#' Summarise a fit
#'
#' `print()` says in at most eight lines what was found, how far to believe it
#' and what to do next. `summary()` adds how the fit was made, whether the
#' sources helped and how well the model suits the data. It ends with checks of
#' the assumptions, each passed or with its cure.
#'
#' **Did the sources help?** The search's cross-validated loss at the chosen
#' parameters is compared with its best loss for the target alone. Both are
#' minima over the trials, and so a little optimistic; [heldout_loss()] on new
#' rows is the stricter test.
#'
#' **Does the model fit?** `explained` is the share of the dependence in the
#' sites' fused covariance that the graph captures, in log-likelihood and at the
#' graph's best overall scale: 0 for independent nodes, each with its own
#' variance, and 1 for a perfect match. If the sites' mean correlations are no
#' larger than independent nodes give in all but one of a thousand samples,
#' there is no dependence to explain, and `explained` is `NULL`. A Laplacian is
#' judged on the differences between nodes, in which neither a level that all
#' nodes share nor a pure star differs from independence.
#'
#' A Laplacian can express only positive partial correlations. Those
#' below -0.1 are listed if they are also significant, at 5% over all pairs; for
#' a fit without rows, all below -0.1 are. The share and this list need a fused
#' covariance of full rank, and more effective rows than nodes.
#'
#' @section Checks of the assumptions:
#' \describe{
#'   \item{clusters}{Fails if the graph rests on unlike clusters of sites, or
#'     the target resembles no source. See [site_clusters()].}
#'   \item{lags}{Fails if a node predicts another's next row, beyond any lags
#'     that were fitted.}
#'   \item{ordinal columns}{Fails if a column with at most 7 values was not
#'     fitted with `family = "ordinal"`.}
#'   \item{hidden factors}{Fails if `hidden = "auto"` finds more factors than
#'     were fitted, in the target and the largest sites like it, 6 in all.
#'     That takes short runs of the sampler, which leave your random numbers as
#'     they were. It is skipped above 60 nodes or 200,000 cells. A failure is no
#'     proof: a hub, a node with many edges, can look like a factor.}
#'   \item{outliers}{Fails if rows were taken as Gaussian, but at one of those
#'     sites follow Student's t with at most 10 degrees of freedom.}
#'   \item{chains}{Fails if the sampler's two chains disagreed.}
#' }
#' A check that passes has found nothing, which with few rows says little.
#'
#' @param object A fit, of class [mswdro_fit], or a joint fit.
#' @param ... Not used.
#' @return A list of class `summary.mswdro_fit`. What does not apply to the fit
#'   is `NULL`. For a joint fit, `edges` are those of the shared graph.
#' * `description` and `findings`: character vectors.
#' * `sites`: a data frame with `site`, `role`, `rows`, `weight`, and the Bures
#'   distance `to_target`. A sparse fit has no `weight`; it has each source's
#'   `hit_rate` and `false_alarm_rate`, as in [select_edges()]. Where there
#'   are several clusters, it has each site's `cluster`. A joint fit's has
#'   `site`, `rows`, `cluster`, its `probability` and the number of `edges`.
#' * `gain`: a number, the fall in held-out loss that the sources bring.
#' * `explained`: a number.
#' * `negative`: a data frame with `from`, `to` and `partial_correlation`, for
#'   a Laplacian.
#' * `edges`: a data frame of the heaviest edges.
#' * `checks`: a data frame with each `check`, whether it `passed` (a logical,
#'   `NA` if it could not be made), and its `finding` with any cure.
#' @family ways to read a fit
#' @examples
#' sim <- simulate_sites(nodes = 10, rewire = c(0.1, 0.1, 0.9))
#' summary(mswdro(sim$sources, sim$target))
#' @export
summary.mswdro_fit <- function(object, ...) {
  object <- as_fit(object)
  sites <- site_table(object)
  sites$weight <- unname(used_fusion(object)$weights)
  target <- target_site(object)
  if (!is.null(target) && nrow(sites) > 1) {
    sites$to_target <- unname(vapply(
      site_covariances(object$sites), model_distance, 1, target$covariance,
      object
    ))
    sites$to_target[sites$role == "target"] <- 0
  }
  if (length(unique(object$clusters$cluster)) > 1) {
    sites$cluster <- unname(object$clusters$cluster)
  }
  sources <- judge_sources(object, sites)
  model <- check_model(object)
  findings <- c(sources$lines, which_line(sites), model$lines)
  structure(
    list(
      format = result_format, description = fit_lines(object),
      findings = gsub("\n +", " ", findings),
      sites = sources$sites, gain = sources$gain, explained = model$explained,
      negative = model$negative, edges = utils::head(edge_table(object), 5),
      checks = check_assumptions(object, object$details$selection$unsettled)
    ),
    class = "summary.mswdro_fit"
  )
}

# Whether the sources helped: the `gain`, the `lines` that say so, and the table
# of `sites` with what else is known of them.
judge_sources <- function(fit, sites) UseMethod("judge_sources")

#' @export
judge_sources.mswdro_fit <- function(fit, sites) {
  gain <- source_gain(fit)
  list(sites = sites, gain = gain, lines = help_line(fit, gain))
}

#' @export
judge_sources.mswdro_sparse <- function(fit, sites) {
  rates <- fit$details$selection$sources
  if (is.null(rates)) {
    return(NextMethod())
  }
  shown <- c("hit_rate", "false_alarm_rate")
  sites[shown] <- rates[match(sites$site, rates$site), shown]
  list(sites = sites, lines = c(
    if (is.null(fit$target)) help_line(fit, NULL),
    "A source's hit rate is the share of this graph's edges that it has too, and
     its false-alarm rate the share of the other pairs. For an unrelated source,
     the two are equal."
  ))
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
  if (!any(utils::head(like_target(fit), -1))) {
    return("The target resembles none of the sources.")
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
    "The sources helped%s: the loss on the target's held-out rows (lower is
     better) is %.3f with them, %.3f without.",
    if (gain < 0.005) " little" else "", loss, loss + gain
  )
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
      if (round(share[1], 2) > 0.5) {
        paste("Of the sources' weight, most goes to", label[1])
      } else if (any(heavy)) {
        paste(
          "No source has over half of the sources' weight; the most goes to",
          some_of(label[heavy])
        )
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
    cat("\n")
    cat_lines(paste0("Sites", if (!is.null(x$sites$to_target)) {
      " (to_target is the distance between their covariances)"
    } else if (!is.null(x$sites$probability)) {
      " (probability is that of belonging to the cluster)"
    }, ":"))
    print_table(x$sites)
  }
  if (nrow(x$edges) > 0) {
    cat("\nHeaviest", if (isTRUE(x$joint)) "shared", "edges:\n")
    print_table(x$edges)
  }
  if (!is.null(x$checks)) {
    cat("\nChecks of the assumptions:\n")
    marks <- ifelse(x$checks$passed, "[pass]", "[FAIL]")
    cat_lines(sprintf(
      "%s %s: %s", replace(marks, is.na(marks), "[skip]"), x$checks$check,
      x$checks$finding
    ))
  }
  invisible(x)
}
