# update() of a baseline's fit.

#' @export
fit_again.mswdro_rival <- function(fit, changes) { # nolint
  check_changes(
    fit, changes, c(data_arguments, "na.action"),
    "To tune or train the baseline otherwise, use {.fn fit_baseline}."
  )
  baseline <- fit$details$baseline
  call_again(function(...) predict(baseline, ...), fit, list(), changes)
}
