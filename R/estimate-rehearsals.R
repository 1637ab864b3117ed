# Folds in which a source plays a small target: it gives as many rows as the
# target has, to predict the rest of its own.

# The rehearsals count as this many of the target's rows.
rehearsal_worth <- 10

# The sources that can play `target`; none if it is large enough to do without.
rehearsing_sources <- function(target, sources, weights) {
  if (target$n_effective >= 4 * rehearsal_worth) {
    return(integer())
  }
  which(weights > 0 & vapply(sources, function(source) {
    can_follow <- !is.null(source$rows) && is_autocorrelated(source)
    source$n >= 1.25 * target$n + 2 && (can_follow || !is_stretch(target))
  }, logical(1)))
}

# The target's own folds' share of the loss. A short stretch cannot show its own
# memory, so it takes the sources'; and its folds mislead, beyond being noisy,
# until it outlasts that memory many times.
own_share <- function(target, actors) {
  rows <- target$n_effective
  if (!is_stretch(target)) {
    return(rows / (rows + rehearsal_worth))
  }
  rows <- min(rows, target$n * memory_rate(actors))
  rows^2 / (rows^2 + (2 * rehearsal_worth)^2)
}

rehearsal_folds <- function(target, sources, actors, count, center) {
  spread <- seq(1, length(actors), length.out = min(count, length(actors)))
  cast <- rep_len(unname(actors[round(spread)]), count)
  folds <- with_fixed_seed(lapply(cast, function(m) {
    source <- sources[[m]]
    if (is.null(source$rows)) {
      rows <- gaussian_rows(source$covariance, target$n)
      test <- source$covariance
    } else {
      given <- sample_rows(source$n, target$n, is_autocorrelated(target))
      rows <- working_rows(source, center)
      test <- rows_covariance(rows[-given, , drop = FALSE], center)
      rows <- rows[given, , drop = FALSE]
    }
    new_fold(rows_covariance(rows, center), test, 1 / count, m)
  }))
  list(
    folds = folds,
    rule = "rehearsals (each source in turn plays a target this small)"
  )
}
