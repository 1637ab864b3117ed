# Training and held-out covariances for the search. Each *_folds() function
# returns `folds`, as the core takes them, and the `rule` in words.

# `on_target` says whether the folds can judge the sources for this target,
# and `seen` what share of its rows they hold out.
plan_folds <- function(target, sources, weights, folds, center) {
  if (is.null(target)) {
    return(c(source_folds(sources, weights), on_target = FALSE))
  }
  # More folds waste fewer rows, and cost little on a small graph.
  count <- if (length(target$mean) <= 50) 10 else 4
  if (is.null(folds)) target <- with_sources_memory(target, sources)
  actors <- if (is.null(folds)) rehearsing_sources(target, sources, weights)
  made <- if (is.null(folds) && is_large(target$mean)) 2 else Inf
  own <- site_folds(target, folds %||% count, center, made)
  seen <- if (is.finite(made)) sum(vapply(own$folds, `[[`, 1, "share")) else 1
  weigh <- function(fold, by) replace(fold, "share", fold$share * by)
  own$folds <- lapply(own$folds, weigh, 1 / seen)
  if (length(actors) < 2) {
    return(c(own, on_target = TRUE, seen = seen))
  }
  rehearsals <- rehearsal_folds(
    target, sources, actors, min(count, made), center
  )
  share <- own_share(target, sources[actors])
  list(
    folds = c(
      lapply(own$folds, weigh, share),
      lapply(rehearsals$folds, weigh, 1 - share)
    ),
    rule = paste(own$rule, "and", rehearsals$rule),
    on_target = !is_stretch(target), seen = seen
  )
}

new_fold <- function(train, test, share, left_out = 0L) {
  list(train = train, test = test, share = share, left_out = left_out)
}

source_folds <- function(sources, weights) {
  folds <- lapply(which(weights > 0), function(m) {
    new_fold(matrix(0, 0, 0), sources[[m]]$covariance, weights[[m]], m)
  })
  list(folds = folds, rule = "predicting each source from the others")
}

# Of the `folds`, only the first `count` are made.
site_folds <- function(site, folds, center, count = Inf) {
  if (site$n < 2 + center) {
    abort(c(
      "{site_place(site$name)} has too few rows to choose parameters by:
       {site$n}, where at least {2 + center} are needed.",
      i = "Give {.arg weights}, {.arg epsilon} and {.arg rho}, or leave the
           target out."
    ))
  }
  if (is.null(site$rows)) {
    made <- summary_folds(site, folds, center)
    made$folds <- utils::head(made$folds, count)
    return(made)
  }
  assigned <- assign_folds(site, folds)
  rows <- working_rows(site, center)
  held_out <- utils::head(split(seq_len(site$n), assigned$labels), count)
  parts <- lapply(held_out, function(held) {
    if (site$n - length(held) < 1 + center) {
      abort("{.arg folds} leaves {lower_first(site_place(site$name))} too few
             rows to train on. Use more, or more even, folds.")
    }
    test <- rows[held, , drop = FALSE]
    train <- rows[-held, , drop = FALSE]
    centre <- center * colMeans(train)
    # The error of the training mean inflates the held-out scatter.
    inflation <- 1 + center / nrow(train)
    new_fold(
      rows_covariance(train, center),
      cpp_scatter(test, centre) / (nrow(test) * inflation),
      nrow(test) / site$n
    )
  })
  list(folds = parts, rule = paste("cross-validation over", assigned$unit))
}

# Consecutive rows stay together, so that autocorrelation cannot leak a
# held-out row into training.
assign_folds <- function(site, folds) {
  if (length(folds) != 1) {
    observed <- observed_site(site)
    given <- observed$n + length(observed$omitted)
    if (!is.atomic(folds) || length(folds) != given || anyNA(folds)) {
      abort("{.arg folds} must be one number, or a label for each of the {given}
             rows of {lower_first(site_place(site$name))}.")
    }
    labels <- factor(folds[given_rows(observed)[modelled_rows(observed)]])
    return(list(labels = labels, unit = "the given folds"))
  }
  if (nlevels(site$subject) > 1 && site$n - max(tabulate(site$subject)) > 1) {
    groups <- even_runs(nlevels(site$subject), folds)
    return(list(labels = groups[as.integer(site$subject)], unit = "subjects"))
  }
  list(labels = even_runs(site$n, folds), unit = "blocks of rows")
}

# Given their scatter, Gaussian rows are a uniformly random rotation of any
# rows with that scatter. So Wishart parts, whitened by their sum, split it as
# real folds would. The seed is fixed: a summary always gives the same fit.
summary_folds <- function(site, folds, center) {
  if (length(folds) != 1) {
    abort("{.arg folds} must be one number for a target without rows.")
  }
  factor <- cpp_psd_factor(site$covariance, contrasts = FALSE)
  rank <- ncol(factor)
  total <- max(round(site$n_effective) - center, rank, 2)
  count <- min(folds, total)
  sizes <- diff(round(seq(0, total, length.out = count + 1)))
  parts <- with_fixed_seed(lapply(sizes, function(size) {
    if (size >= rank) {
      return(matrix(stats::rWishart(1, size, diag(rank)), rank))
    }
    crossprod(matrix(stats::rnorm(size * rank), size))
  }))
  colour <- t(backsolve(chol(Reduce(`+`, parts)), diag(rank)))
  colour <- factor %*% colour * sqrt(total)
  parts <- lapply(parts, function(part) tcrossprod(colour %*% part, colour))
  whole <- Reduce(`+`, parts)
  list(
    folds = Map(function(part, size) {
      new_fold((whole - part) / (total - size), part / size, size / total)
    }, parts, sizes),
    rule = "cross-validation over rows simulated to match the summary"
  )
}
