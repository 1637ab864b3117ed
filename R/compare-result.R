comparison_format <- 1L

comparison_measures <- c(
  f_zero = "F-score at zero", f_selected = "F-score after selection",
  relative_error = "Relative error", heldout_loss = "Held-out loss",
  seconds = "Seconds"
)

comparison_columns <- c(
  "setting", "trial", "method", names(comparison_measures), "cpu_seconds",
  "edges", "threshold", "error", "warning", "measure", "mean", "se", "trials",
  "failed"
)

new_comparison <- function(trials, settings, labels) {
  trials$method <- factor(trials$method, labels)
  groups <- split(trials, trials[c("method", "setting")])
  summary <- do.call(rbind, unname(lapply(groups, summarise_trials)))
  with_settings <- function(table) {
    if (!is.null(settings)) {
      columns <- as.data.frame(settings)[table$setting, , drop = FALSE]
      table <- cbind(table[1], columns, table[-1])
    }
    `rownames<-`(table, NULL)
  }
  for (line in trouble_lines(trials)) {
    warn("{line}", class = "mswdro_trial_warning")
  }
  structure(
    list(
      format = comparison_format, summary = with_settings(summary),
      trials = with_settings(trials)
    ),
    class = "mswdro_comparison"
  )
}

summarise_trials <- function(rows) {
  values <- lapply(rows[names(comparison_measures)], function(x) x[!is.na(x)])
  means <- vapply(values, function(x) if (length(x) > 0) mean(x) else NA, 1)
  errors <- vapply(values, stats::sd, 1) / sqrt(lengths(values))
  data.frame(
    setting = rows$setting[1], method = rows$method[1], measure = names(values),
    mean = means, se = ifelse(is.finite(errors), errors, NA_real_),
    trials = lengths(values), failed = sum(!is.na(rows$error))
  )
}

trouble_lines <- function(trials) {
  verbs <- c(error = "failed", warning = "gave warnings")
  unlist(lapply(names(verbs), function(column) {
    rows <- which(!is.na(trials[[column]]))
    if (length(rows) > 0) {
      sprintf(
        "%d of %d fits %s; see `$trials$%s`. The first was %s: %s",
        length(rows), nrow(trials), verbs[[column]], column,
        trials$method[rows[1]], trials[[column]][rows[1]]
      )
    }
  }))
}

#' @export
as.data.frame.mswdro_comparison <- function(x, ...) x$summary

# The columns of `table` that came from the user's settings.
setting_columns <- function(table) table[!names(table) %in% comparison_columns]

setting_labels <- function(columns) {
  parts <- Map(function(column, name) {
    paste(name, "=", vapply(as.list(column), setting_text, ""))
  }, columns, names(columns))
  do.call(paste, c(unname(parts), sep = "; "))
}

setting_text <- function(x) if (is.atomic(x)) toString(x) else describe(x)

#' @export
print.mswdro_comparison <- function(x, ...) {
  check_format(x$format, comparison_format, "x")
  cat_lines(cli::pluralize(
    "<comparison> {nlevels(x$trials$method)} method{?s}, ",
    "{max(x$trials$trial)} trial{?s}: means (standard errors)"
  ))
  for (rows in split(x$summary, x$summary$setting)) {
    cat_lines(setting_labels(setting_columns(rows[1, ])))
    cells <- sprintf("%.3f (%.3f)", rows$mean, rows$se)
    cells <- ifelse(is.na(rows$se), sprintf("%.3f", rows$mean), cells)
    cells <- matrix(
      cells, nlevels(rows$method),
      byrow = TRUE, dimnames = list(levels(rows$method), unique(rows$measure))
    )
    print(
      cells[, colSums(cells != "NA") > 0, drop = FALSE],
      quote = FALSE, right = TRUE
    )
  }
  cat_lines(trouble_lines(x$trials))
  invisible(x)
}
