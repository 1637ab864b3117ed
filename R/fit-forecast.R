# Rows that follow from their covariates and from earlier rows.
#
# They come as `sides`, in the form that new_sides() gives.

# The sides of one of the fit's sites, in the order in which they were given.
own_sides <- function(site) {
  site <- observed_site(site)
  at <- order(given_rows(site))
  sides <- site[intersect(c("rows", "covariates", "earlier"), names(site))]
  if (!is.null(site$baselines)) {
    sides$baselines <- baseline_rows(site$baselines, site$subject)
  }
  sides <- lapply(sides, take_rows, at)
  if (!is.null(sides$earlier)) sides$earlier[] <- match(sides$earlier, at)
  c(sides, list(subject = site$subject[at], order = order(at)))
}

# Which rows of a series lack the one just before them.
opening_rows <- function(sides) {
  if (is.null(sides$earlier)) {
    return(logical(nrow(sides$rows)))
  }
  is.na(sides$earlier[, 1])
}

# The level to which each row's series returns, in standard units.
resting_levels <- function(law, sides) {
  baselines <- sides$baselines %||% array(0, dim(sides$rows))
  t(t(baselines) / law$scale + law$rest)
}

# Each row's expected value from its covariates and its earlier rows alone.
# Those count by their distance from rest. For a gap or a latent cell, that is
# expected from all that was seen up to its own row, so such rows take turns.
forecast_rows <- function(fit, law, sides, cells) {
  count <- nrow(sides$rows)
  rest <- resting_levels(law, sides)
  expected <- rest + covariate_shifts(law, sides$covariates, count)
  if (is.null(sides$earlier)) {
    return(expected)
  }
  # A last row at rest stands for every row that is not there.
  earlier <- replace(sides$earlier, is.na(sides$earlier), count + 1)
  state <- rbind(cells$lower - rest, 0)
  known <- c(rowSums(cells$upper - cells$lower) %in% 0, TRUE)
  first <- opening_rows(sides)
  fill <- lapply(c(FALSE, TRUE), function(first) {
    cell_predictor(fit, law, first, others = FALSE)
  })
  waiting <- seq_len(count)
  while (length(waiting) > 0) {
    ready <- rowSums(matrix(!known[earlier[waiting, ]], length(waiting))) == 0
    now <- waiting[ready]
    waiting <- waiting[!ready]
    before <- lapply(seq_len(ncol(earlier)), function(lag) {
      take_rows(state, earlier[now, lag])
    })
    expected[now, ] <- expected[now, ] + do.call(cbind, before) %*% law$lagged
    open <- now[!known[now]]
    for (at in split(open, first[open])) {
      found <- fill[[1 + first[at[1]]]](cells_about(cells, expected, at))
      state[at, ] <- found$mean + expected[at, ] - rest[at, ]
    }
    known[now] <- TRUE
  }
  expected
}

# The `mean` of each cell in standard units, and a latent one's `variance`: from
# all else up to its own row, or without that row for a `forecast`.
expected_cells <- function(fit, law, sides, forecast) {
  cells <- standard_cells(sides$rows, law)
  expected <- forecast_rows(fit, law, sides, cells)
  dimnames(expected) <- dimnames(sides$rows)
  if (forecast) cells <- standard_cells(sides$rows * NA, law)
  first <- opening_rows(sides)
  result <- list(mean = expected, variance = expected * NA)
  for (at in split(seq_along(first), first)) {
    predictor <- cell_predictor(fit, law, first[at[1]])
    found <- predictor(cells_about(cells, expected, at))
    result$mean[at, ] <- expected[at, ] + found$mean
    result$variance[at, ] <- found$variance %||% NA
  }
  result
}

# The `sides` with empty rows for so many `steps` after each subject's last row,
# whose covariates go on as they were.
with_steps_ahead <- function(sides, steps) {
  count <- nrow(sides$rows)
  subject <- as.character(sides$subject %||% character(count))
  lasts <- sides$order[!duplicated(subject[sides$order], fromLast = TRUE)]
  lags <- ncol(sides$earlier)
  for (last in lasts) {
    new <- nrow(sides$earlier) + seq_len(steps)
    line <- c(rev(sides$earlier[last, -lags]), last, new)
    sides$earlier <- rbind(
      sides$earlier, stats::embed(line, lags + 1)[, -1, drop = FALSE]
    )
  }
  copied <- rep(lasts, each = steps)
  for (part in c("covariates", "baselines")) {
    sides[[part]] <- take_rows(sides[[part]], c(seq_len(count), copied))
  }
  empty <- matrix(NA_real_, length(copied), ncol(sides$rows))
  rownames(empty) <- paste0(subject[copied], "+", seq_len(steps))
  sides$rows <- rbind(sides$rows, empty)
  sides
}
