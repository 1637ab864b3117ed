# print() answers a user's first questions in a few plain lines. How the fit was
# made is left to summary(), unless it went wrong.

brief_width <- 80

#' @export
print.mswdro_fit <- function(x, ...) {
  fit <- as_fit(x)
  cat_brief(c(
    list(
      title = cli::pluralize(
        "<{fit$method} fit> {length(fit$nodes)} nodes, {count_edges(fit)} ",
        "edge{?s} ({edge_words(fit)})"
      ),
      rows = rows_line(fit), layers = beside_line(fit),
      strongest = strongest_line(fit, "Strongest edges: "),
      sites = likeness_line(fit), caveats = caveat_lines(fit),
      faults = fault_lines(fit, fit$details$selection$unsettled)
    ),
    trust_lines(fit)
  ))
  invisible(x)
}

# Prints the eight most needed of the named `parts`, each of which has some
# lines or none.
cat_brief <- function(parts) {
  shown <- c(
    "title", "rows", "counts", "layers", "strongest", "trust", "doubt",
    "evidence", "sites", "caveats", "faults", "advice"
  )
  needed <- c(
    "title", "faults", "strongest", "counts", "trust", "sites", "layers",
    "evidence", "advice", "caveats", "rows", "doubt"
  )
  parts <- parts[intersect(shown, names(parts))]
  need <- match(rep(names(parts), lengths(parts)), needed)
  need <- rank(need, ties.method = "first")
  lines <- unlist(parts, use.names = FALSE)[need <= 8]
  writeLines(cli::ansi_strip(cli::ansi_strtrim(lines, brief_width)))
}

# As many of the `items` as fit on a line after `start`. The rest are counted if
# they are all there is to tell.
listing <- function(start, items, count_rest = TRUE) {
  lines <- vapply(seq_len(min(length(items), 20)), function(count) {
    rest <- count_rest * (length(items) - count)
    more <- if (rest > 0) sprintf(" and %d more", rest)
    paste0(start, toString(items[seq_len(count)]), more, ".")
  }, "")
  lines[max(which(nchar(lines, "width", TRUE) <= brief_width), 1)]
}

edge_words <- function(fit) {
  if (identical(fit$family, "ordinal")) {
    return("between latent variables")
  }
  if (on_contrasts(fit)) "positive weights" else "partial correlations"
}

row_unit <- function(fit) if (count_lags(fit) > 0) "steps" else "rows"

rows_line <- function(fit) {
  target <- target_site(fit)
  rows <- vapply(source_sites(fit), `[[`, 1, "n")
  unit <- row_unit(fit)
  if (!is.null(fit$sites)) {
    paste0(
      if (is.null(target)) "No target.",
      sprintf("Target: %s, %.0f %s.", quoted(target$name), target$n, unit),
      if (length(rows) > 0) {
        sprintf(" Sources: %d, with %.0f %s.", length(rows), sum(rows), unit)
      }
    )
  }
}

beside_line <- function(fit) {
  hidden <- fit$layers$hidden %||% 0
  covariates <- length(fit$layers$covariates)
  parts <- c(
    if (count_lags(fit) > 0) lag_words(fit),
    if (hidden > 0) cli::pluralize("{hidden} hidden factor{?s}"),
    if (covariates > 0) cli::pluralize("{covariates} covariate{?s}")
  )
  if (length(parts) > 0) paste0("Adjusted for: ", toString(parts), ".")
}

strongest_line <- function(fit, start) {
  edges <- utils::head(edge_table(fit), 4)
  if (nrow(edges) > 0) {
    weights <- signif(edges$weight, 2)
    listing(start, sprintf("%s (%s)", pair_names(edges), weights), FALSE)
  }
}

# Which sources the target resembles, and leans on.
likeness_line <- function(fit) {
  sources <- names(source_sites(fit))
  if (is.null(fit$target)) {
    return(average_line(fit))
  }
  if (length(sources) == 0) {
    return(NULL)
  }
  fellows <- target_fellows(fit)
  sought <- isTRUE(fit$clusters$sought)
  verb <- if (surely_placed(fit)) "resembles" else "may resemble"
  start <- paste("The target", if (sought) verb else "was grouped with")
  if (length(fellows) == 0) {
    return(paste(start, "none of the sources."))
  }
  use <- sort(source_use(fit)[fellows], decreasing = TRUE)
  if (length(fellows) < length(sources)) {
    count <- sprintf("%d of %d sources: ", length(fellows), length(sources))
    return(listing(paste(start, count), quoted(names(use) %||% fellows)))
  }
  all <- sprintf("all %d sources", length(sources))
  if (length(sources) == 1) all <- "its source"
  clauses <- c(if (sought) paste0(verb, " ", all), leaning_words(use, sought))
  if (length(clauses) > 0) {
    paste0("The target ", paste(clauses, collapse = ", and "), ".")
  }
}

# `use` is sorted. The sources may have been `named` in the sentence already.
leaning_words <- function(use, named) {
  if (length(use) == 0) {
    return(NULL)
  }
  if (use[1] <= 0) {
    return("leans on none")
  }
  if (length(use) == 1) {
    return(paste("leans on", if (named) "it" else "its source"))
  }
  if (use[1] <= 1.1 * mean(use)) {
    return(paste("leans on", if (named) "them" else "its sources", "alike"))
  }
  paste("leans most on", quoted(names(use)[1]))
}

# How much each source counts, by name; or NULL.
source_use <- function(fit) {
  rates <- fit$details$selection[["sources"]]
  used_fusion(fit)$weights %||% if (!is.null(rates)) {
    stats::setNames(rates$hit_rate - rates$false_alarm_rate, rates$site)
  }
}

average_line <- function(fit) {
  if (length(fit$sites) < 2) {
    return(NULL)
  }
  count <- length(distinct_clusters(fit$clusters, fit_weights(fit) > 0))
  if (count > 1) {
    sprintf(
      "This one graph averages %d unlike clusters of sites: see %s.", count,
      "site_clusters()"
    )
  } else if (isTRUE(fit$clusters$sought)) {
    "The sites behind this graph resemble each other."
  }
}

# How far to believe the edges (`trust`, `evidence`), and `advice` on what next.
trust_lines <- function(fit) UseMethod("trust_lines")

check_advice <- "summary() checks assumptions."
select_advice <-
  paste("Next: select_edges() keeps the probable edges;", check_advice)

#' @export
trust_lines.mswdro_fit <- function(fit) {
  list(
    trust = if (count_edges(fit) > 0) {
      "These edges are not tested: many of the weak ones may be false."
    },
    advice = if (is.null(fit$sites)) {
      "Next: plot() or edge_table() shows the edges; summary() says more."
    } else {
      select_advice
    }
  )
}

#' @export
trust_lines.mswdro_posterior <- function(fit) {
  list(advice = select_advice, trust = sprintf(
    "Most weights are slight: expect about %.0f of these edges to be real.",
    sum(fit$details$posterior$probability)
  ))
}

#' @export
trust_lines.mswdro_sparse <- function(fit) selection_lines(list(fit))

# The same over the sparse `fits` together, which may be the `members` of a
# joint fit.
selection_lines <- function(fits, members = NULL) {
  of <- function(field) {
    unlist(lapply(fits, function(fit) fit$details$selection[[field]]))
  }
  chances <- lapply(fits, function(fit) {
    weights <- adjacency(fit)
    fit$probability[lower.tri(weights) & weights != 0]
  })
  kept <- lengths(chances)
  false <- sum(of("expected_fdr") * kept)
  missed <- sum(of("expected_missed"))
  counts <- table(factor(of("evidence"), c("present", "absent", "undecided")))
  unlikely <- sum(unlist(chances) < 0.5)
  share <- false / max(sum(kept), 1)
  timid <- missed > max(sum(kept) - false, 5) && !"f_score" %in% of("rule")
  words <- if (is.null(members)) {
    c(
      "Expect %s of the kept edges to be false%s.",
      ", and %.0f more to have been missed",
      "Evidence on the pairs of nodes: "
    )
  } else {
    c(
      sprintf("Summed over %s: expect %%s of kept edges false%%s.", members),
      ", and %.0f missed", paste0("Pairs, summed over ", members, ": ")
    )
  }
  list(
    trust = sprintf(
      words[1],
      if (share < 0.01) "under 1%" else sprintf("%.0f%%", 100 * share),
      if (missed < 0.5) "" else sprintf(words[2], missed)
    ),
    doubt = if (unlikely > 0) {
      cli::pluralize(
        "Kept, yet more likely false than true: {unlikely} edge{?s} in all."
      )
    },
    evidence = if (sum(counts) > 0) {
      paste0(words[3], toString(paste(counts, names(counts))), ".")
    },
    advice = if (timid) {
      "Next: rule = \"f_score\" finds more of the missed edges; see summary()."
    } else if (count_lags(fits[[1]]) > 0) {
      paste("Next: plot(), edge_table() or lag_effects();", check_advice)
    } else {
      paste("Next: plot() or edge_table() shows the edges;", check_advice)
    }
  )
}

# What makes the result doubtful. The chains disagreed on `unsettled` pairs.
fault_lines <- function(fit, unsettled) {
  left_out <- fit$details$selection$negative_left_out
  c(
    if (isFALSE(fit$convergence$converged)) {
      "NOT CONVERGED: the weights may be off. Raise max_iterations."
    },
    if (isTRUE(unsettled > 0)) {
      sprintf(
        "NOT SETTLED: %.0f probabilities cannot be trusted. Raise sweeps.",
        unsettled
      )
    },
    if (!is.null(left_out)) {
      sprintf(
        "Negative edges left out: %.0f. To keep them, use model = \"auto\".",
        left_out
      )
    } else if (on_contrasts(fit) && isTRUE(fit$choice$rejected)) {
      "The data reject this model of positive weights: use model = \"auto\"."
    }
  )
}

caveat_lines <- function(fit) {
  absent <- target_site(fit)$absent
  omitted <- count_omitted(fit)
  parts <- max(fit$details$selection$component, 1)
  c(
    if (length(absent) > 0) {
      listing("Unseen in the target, so from the sources alone: ", absent)
    },
    if (omitted > 0) {
      sprintf("Rows omitted for missing values: %d in all.", omitted)
    },
    if (parts > 1 && on_contrasts(fit)) {
      sprintf("The graph is in %d parts; connect = TRUE joins them.", parts)
    }
  )
}
