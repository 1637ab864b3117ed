# The checks with which summary() ends. Each gives a finding().

# A data frame, or NULL for a fit without sites. The chains disagreed on
# `unsettled` pairs, which is NULL if that is not known.
check_assumptions <- function(fit, unsettled, clusters = judge_clusters(fit)) {
  if (is.null(fit$sites)) {
    return(NULL)
  }
  # The largest sites show what a small target cannot.
  used <- like_target(fit)
  rows <- used * vapply(fit$sites, `[[`, 1, "n")
  target <- names(fit$sites) %in% fit$target
  some <- used & rank(-rows - target * max(rows), ties.method = "first") <= 6
  findings <- list(
    clusters = clusters, lags = judge_lags(fit, fit$sites[used]),
    "ordinal columns" = judge_columns(fit),
    "hidden factors" = judge_factors(fit, some),
    outliers = judge_tails(fit, fit$sites[some]),
    chains = judge_chains(fit, unsettled)
  )
  data.frame(
    check = names(findings), do.call(rbind, findings),
    row.names = NULL
  )
}

# `passed` is NA for a check that was not made, and `text` is cli text.
finding <- function(passed, text, .envir = parent.frame()) {
  text <- cli::pluralize(gsub("\n +", " ", text), .envir = .envir)
  data.frame(passed, finding = as.character(text))
}

has_rows <- function(sites) {
  Filter(function(site) !is.null(site$rows), sites)
}

needs_rows <- function() finding(NA, "This needs rows, and not summaries.")

judge_clusters <- function(fit) {
  if (length(fit$sites) == 1) {
    return(finding(NA, "There is one site."))
  }
  if (isTRUE(fit$clusters$sought)) {
    return(judge_found_clusters(fit))
  }
  if (!is.null(names(fit$clusters$given))) {
    return(finding(NA, "They were given; clusters = NULL would find them."))
  }
  found <- find_clusters(fit, fit)
  count <- length(distinct_clusters(found))
  if (!found$sought) {
    finding(NA, "The nodes are too few to tell graphs apart.")
  } else if (count > 1) {
    finding(FALSE, "This fit takes {count} unlike clusters of sites for one.
                    Use mswdro() or mswdro_joint() with clusters = NULL.")
  } else {
    finding(TRUE, "The sites are alike.")
  }
}

judge_found_clusters <- function(fit) {
  count <- length(distinct_clusters(fit$clusters, fit_weights(fit) > 0))
  unlike <- !like_target(fit)
  stray <- sum(used_fusion(fit)$weights[unlike])
  if (is.null(fit$target)) {
    if (count > 1) {
      return(finding(FALSE, "The graph averages {count} unlike clusters of
                             sites. Name a target, or use mswdro_joint()."))
    }
  } else if (length(target_fellows(fit)) == 0) {
    return(finding(FALSE, paste(
      "The target", if (surely_placed(fit)) "resembles" else "may resemble",
      "no source. Check that its columns mean the same, or find others."
    )))
  }
  if (stray > 0) {
    finding(FALSE, "Sources unlike the target have {percent(stray)} of the
                    weight. Leave weights and fusion at their defaults.")
  } else if (any(unlike)) {
    finding(TRUE, "{sum(unlike)} source{?s} unlike the target {?was/were} set
                   apart.")
  } else {
    finding(TRUE, "The sites are alike.")
  }
}

# The `sites` hold what any lags of the fit have left.
judge_lags <- function(fit, sites) {
  if (length(has_rows(sites)) == 0) {
    return(needs_rows())
  }
  case <- lag_signs(sites)
  if (is.null(case)) {
    return(finding(TRUE, paste0(
      "No node predicts another's next row",
      if (count_lags(fit) > 0) ", beyond the fitted lags", "."
    )))
  }
  finding(FALSE, "{quoted(case$from)} predicts the next row of
                  {quoted(case$to)}, which can pass for an edge. If the rows are
                  in the order of time, use lags = {count_lags(fit) + 1}.")
}

judge_columns <- function(fit) {
  if (identical(fit$family, "ordinal")) {
    return(finding(TRUE, "They were fitted through latent variables."))
  }
  sites <- has_rows(lapply(fit$sites, observed_site))
  if (length(sites) == 0) {
    return(needs_rows())
  }
  rows <- do.call(rbind, lapply(sites, function(x) utils::head(x$rows, 500)))
  coarse <- fit$nodes[apply(rows, 2, function(x) {
    x <- x[!is.na(x)]
    length(x) > 14 && length(unique(x)) <= 7
  })]
  if (length(coarse) == 0) {
    return(finding(TRUE, "No column has only a few values."))
  }
  finding(FALSE, "{length(coarse)} column{?s} {?has/have} at most 7 values
                  ({some_of(quoted(coarse))}). Use family = \"ordinal\".")
}

# Counts the factors in the sites that the logical `some` marks.
judge_factors <- function(fit, some) {
  sites <- lapply(fit$sites[some], observed_site)
  nodes <- length(fit$nodes)
  rows <- sum(vapply(sites, `[[`, 1, "n"))
  if (nodes < 6 || rows <= 2 * nodes) {
    return(finding(NA, "There are too few nodes or rows to tell."))
  }
  if (nodes > 60 || rows * nodes > 2e5) {
    return(finding(NA, "This would take long on so large a fit. To look for
                        them, fit with hidden = \"auto\"."))
  }
  data <- fit[c("target", "nodes", "center", "standardize", "family", "mask")]
  data$sites <- sites
  # The fit gave any warnings about its data already.
  data <- suppressWarnings(
    model_sites(as_model("signed"), data),
    classes = "mswdro_warning"
  )
  data$layers <- fit$layers %||% list(lags = 0)
  data$layers$start <- NULL
  if (!is.null(fit$clusters)) data$clusters <- clusters_of(fit$clusters, some)
  count <- count_factors(data)
  fitted <- fit$layers$hidden %||% 0
  if (count > fitted) {
    return(finding(FALSE, "The nodes may share {count} unmeasured cause{?s},
                           which can pass for edges; but a hub, a node with many
                           edges, looks alike. Compare with hidden = {count}, or
                           name known causes in covariates."))
  }
  finding(TRUE, if (fitted > 0) "No more were found." else "None was found.")
}

judge_tails <- function(fit, sites) {
  sites <- has_rows(sites)
  if (length(sites) == 0) {
    return(needs_rows())
  }
  if (by_ranks(fit$family)) {
    return(finding(TRUE, "Only the order of a column's values counts."))
  }
  if (fit$family == "student") {
    return(finding(TRUE, "Any outlying rows got less weight: see
                          row_weights()."))
  }
  freedom <- vapply(sites, function(site) {
    seen <- !fit$nodes %in% site$absent
    student_rows(site$rows[, seen, drop = FALSE])$df
  }, 1)
  heavy <- names(sites)[freedom <= 10]
  if (length(heavy) == 0) {
    return(finding(TRUE, "The rows' tails are not heavy."))
  }
  finding(FALSE, "There are outlying rows in {some_of(quoted(heavy))}, which can
                  make false edges. Use family = \"student\".")
}

judge_chains <- function(fit, unsettled) {
  if (isTRUE(unsettled > 0)) {
    sweeps <- fit$details$selection$sweeps %||% fit$details$posterior$sweeps
    return(finding(FALSE, sprintf(
      "They disagree about %.0f pairs. Use sweeps = %.0f.", unsettled,
      5 * sweeps
    )))
  }
  if (!is.null(unsettled)) {
    return(finding(TRUE, "The sampler's two chains agree."))
  }
  if (is.null(fit$details$selection %||% fit$details$posterior)) {
    return(finding(NA, "There are none before select_edges()."))
  }
  finding(NA, "This fit holds no record of them.")
}
