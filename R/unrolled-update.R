# update() of a network's fit.

#' @export
fit_again.mswdro_unrolled <- function(fit, changes) { # nolint
  check_changes(
    fit, changes, c(data_arguments, "mask", "na.action", "threads"),
    "To train the network otherwise, use {.fn mswdro_unrolled} or
     {.fn train_unrolled}."
  )
  network <- fit$arguments$network %||% fit$details$network %||% abort(
    "This fit does not hold its network. Use {.fn predict} on the network."
  )
  updated <- call_again(
    function(...) predict(network, ...), fit, list(mask = fit$mask), changes
  )
  updated$details$network <- fit$details$network
  updated
}
