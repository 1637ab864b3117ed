# How a fit was made, in the lines with which summary() opens.

fit_lines <- function(fit) {
  c(
    cli::pluralize(
      "<{fit$method} fit> {length(fit$nodes)} nodes, ",
      "{count_edges(fit)} edge{?s}"
    ),
    model_line(fit), sites_line(fit), treatment_lines(fit), layer_lines(fit),
    parameter_line(fit), tuning_line(fit$tuning),
    # A method says more about itself in lines of text.
    fit$details$notes,
    convergence_line(fit$convergence)
  )
}

model_line <- function(fit) {
  choice <- fit$choice
  name <- paste0("Model: ", sub("^l", "L", fit$model))
  if (isTRUE(choice$automatic)) {
    paste0(name, ", chosen because ", choice_reason(choice))
  } else if (isTRUE(choice$rejected)) {
    paste0(
      name, ", which the data reject: it ", choice$reason,
      ". Try model = \"auto\"."
    )
  } else {
    name
  }
}

# The `reason` is a clause about the Laplacian. Where it settles nothing, the
# rule for a tie is the rest of the answer.
choice_reason <- function(choice) {
  if (!choice$preferred) {
    return(paste0(
      "a Laplacian ", choice$reason,
      if (!choice$rejected) ", and the signed model assumes less"
    ))
  }
  if (endsWith(choice$reason, "better")) {
    paste("it", choice$reason, "than the signed model")
  } else {
    paste("it suits rows that sum to a constant, and", choice$reason)
  }
}

# What was done about the rows' tails, gaps and level.
treatment_lines <- function(fit) {
  df <- unlist(lapply(fit$sites, `[[`, "df"))
  gaps <- sum(vapply(fit$sites, function(site) sum(is.na(site$rows)), 1))
  absent <- target_site(fit)$absent
  closed <- sum(lengths(lapply(fit$sites, `[[`, "level")) > 0)
  c(
    if (any(is.finite(df))) {
      paste(
        "Outlying rows get less weight: Student's t with",
        paste(unique(range(df[is.finite(df)])), collapse = " to "),
        "degrees of freedom"
      )
    },
    if (identical(fit$family, "rank")) {
      "Fitted to each column's ranks, turned into normal scores"
    },
    if (gaps > 0) {
      sprintf("Missing cells: %.0f; every observed one is used", gaps)
    },
    if (length(absent) > 0) {
      paste(
        "Not seen in the target, so with edges from the sources alone:",
        toString(absent, 200)
      )
    },
    if (closed > 0) {
      cli::pluralize(
        "The rows of {closed} site{?s} sum to a constant, so their common ",
        "level is treated as unobserved"
      )
    }
  )
}

layer_lines <- function(fit) {
  hidden <- if (isTRUE(fit$layers$hidden > 0)) diag(hidden_covariance(fit))
  c(
    if (identical(fit$family, "ordinal")) {
      "The edges are between latent Gaussian variables, one behind each column"
    },
    if (count_lags(fit) > 0) {
      paste0(
        "The edges are within a time step, beside ", lag_words(fit),
        ": see lag_effects()"
      )
    },
    if (length(fit$layers$covariates) > 0) {
      paste("Adjusted for:", toString(fit$layers$covariates, 200))
    },
    if (!is.null(hidden)) {
      cli::pluralize(
        "{fit$layers$hidden} hidden factor{?s} explain{?s/} ",
        "{round(100 * mean(hidden))}% of the nodes' variance, and most of all ",
        "that of {quoted(fit$nodes[which.max(hidden)])}: see factor_loadings()"
      )
    }
  )
}

# Those between different nodes are counted where they were selected.
lag_words <- function(fit) {
  kept <- fit$details$selection[["lags"]]$kept
  if (is.null(kept)) {
    cli::pluralize("lagged effects over {count_lags(fit)} step{?s}")
  } else {
    cli::pluralize("{sum(kept)} lagged effect{?s} between nodes")
  }
}

sites_line <- function(fit) {
  if (is.null(fit$sites)) {
    return(NULL)
  }
  rows <- vapply(source_sites(fit), `[[`, 1, "n")
  target <- target_site(fit)
  used <- used_fusion(fit)
  omitted <- count_omitted(fit)
  c(
    if (is.null(target)) {
      "Target: none"
    } else {
      paste0(
        "Target: ", sprintf("\"%s\", %.0f rows", target$name, target$n),
        if (!is.null(used$weights)) {
          paste(", weight", number(used$weights[[length(fit$sites)]]))
        }
      )
    },
    if (length(rows) > 0) {
      paste0(
        sprintf("Sources: %d, with %.0f rows", length(rows), sum(rows)),
        sprintf("; fusion: %s (%s)", used$fusion, fusion_words[used$fusion])
      )
    },
    if (omitted > 0) sprintf("Rows omitted for missing values: %d", omitted)
  )
}

count_omitted <- function(fit) {
  sum(lengths(lapply(lapply(fit$sites, observed_site), `[[`, "omitted")))
}

fusion_words <- c(
  barycenter = "an optimal-transport mean of the covariances",
  linear = "a weighted mean of the covariances",
  pooled = "all rows as one sample"
)

parameter_line <- function(fit) {
  values <- unlist(fit[c("epsilon", "rho")])
  words <- c(epsilon = "robustness", rho = "lasso")[names(values)]
  if (length(values) > 0) {
    paste(
      "Penalties:",
      toString(sprintf("%s = %s (%s)", names(values), number(values), words))
    )
  }
}

tuning_line <- function(tuning) {
  if (!is.null(tuning)) {
    sprintf(
      "Chosen by %s, in %d folds: %s", tuning$rule, tuning$folds,
      toString(chartr("_", " ", tuning$parameters))
    )
  }
}

convergence_line <- function(convergence) {
  if (!is.null(convergence)) {
    count <- convergence$iterations
    steps <- if (count == 1) "iteration" else "iterations"
    paste0(
      if (convergence$converged) "Converged" else "NOT CONVERGED",
      if (count == 0) " at its start" else paste(" after", count, steps),
      if (!is.null(convergence$kkt)) {
        sprintf("; KKT residual %.1e (zero at the optimum)", convergence$kkt)
      }
    )
  }
}
