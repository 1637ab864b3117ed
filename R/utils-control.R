# What one call into the C++ core may use: threads and a progress bar.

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
    if (!identical(list(stage, total), current)) {
      if (!is.null(bar)) cli::cli_progress_done(bar)
      current <<- list(stage, total)
      bar <<- cli::cli_progress_bar(
        stage,
        total = if (total > 0) total else NA,
        format = if (total == 0) spinner,
        current = FALSE, auto_terminate = FALSE, .envir = .envir
      )
    }
    # cli stops with an error if it has to draw a bar past its end.
    if (total > 0) done <- min(done, total)
    cli::cli_progress_update(set = done, id = bar)
  }
  list(threads = as.integer(threads), report = report)
}
