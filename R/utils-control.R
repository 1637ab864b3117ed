# What one call into the C++ core may use: threads, a progress bar and memory.

show_progress <- function() !isFALSE(getOption("mswdro.progress"))

thread_count <- function(threads = NULL) {
  threads <- threads %||% getOption("mswdro.threads", 2L)
  check_number(threads, min = 1, max = 1024, whole = TRUE)
}

# The `control` argument of the glue. The core calls `report` a few times a
# second; its bar appears once the work is slow, and closes with the caller.
core_control <- function(threads = NULL, .envir = parent.frame()) {
  threads <- thread_count(threads)
  force(.envir)
  spinner <- "{cli::pb_spin} {cli::pb_name}{cli::pb_elapsed}"
  bar <- NULL
  current <- NULL
  report <- function(stage, done, total) {
    if (!show_progress()) {
      return(invisible())
    }
    if (!identical(stage, current)) {
      if (!is.null(bar)) cli::cli_progress_done(bar)
      current <<- stage
      bar <<- cli::cli_progress_bar(
        stage,
        total = if (total > 0) total else NA,
        format = if (total == 0) spinner,
        current = FALSE, auto_terminate = FALSE, .envir = .envir
      )
    }
    cli::cli_progress_update(set = done, id = bar)
  }
  list(threads = as.integer(threads), report = report)
}

check_size <- function(nodes, sites = 1) {
  limit <- getOption("mswdro.max_nodes", 5000)
  if (nodes > limit) {
    # Dense N x N matrices: about eight per site, and thirty for the iterations.
    abort(c(
      "{nodes} nodes are more than the limit of {limit}: the fit would need
       about {signif(8 * nodes^2 * (8 * sites + 30) / 1e9, 2)} GB of memory.",
      i = "Rows must be observations and columns nodes; use {.fn t} if not.",
      i = "To go ahead, set {.code options(mswdro.max_nodes = {nodes})}."
    ), class = "mswdro_size_error")
  }
}
