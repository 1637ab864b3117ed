# A comparison's finished tasks, on disk. Only the calling process touches the
# folder, so workers need no shared file system.

# The `run` of repeat_tasks(), with the `seed` of the whole comparison. `code`
# holds the user's methods and data, and `context` whatever else decides the
# results.
new_run <- function(folder, code, context) {
  run <- c(list(seed = new_seeds(1)), worker_needs(code))
  if (is.null(folder)) {
    return(run)
  }
  run <- c(run, open_checkpoint(folder))
  key <- rlang::hash(comparable(list(code, context, run$globals)))
  saved <- run$recall("comparison") %||%
    run$keep("comparison", list(key = key, seed = run$seed))
  if (saved$key != key) {
    abort(c(
      "{.arg checkpoint} {.path {folder}} belongs to a comparison of other
       methods, data or settings.",
      i = "Use another folder, or delete this one to start again."
    ))
  }
  run$seed <- saved$seed
  run
}

# Functions by their text: their environments and byte code differ between runs.
comparable <- function(x) {
  if (is.function(x)) {
    return(deparse(x))
  }
  if (is.list(x)) lapply(unclass(x), comparable) else if (is.atomic(x)) x
}

open_checkpoint <- function(folder) {
  if (!rlang::is_string(folder)) {
    abort("{.arg checkpoint} must be a folder's path, not {describe(folder)}.")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    abort("{.arg checkpoint} {.path {folder}} is not a folder that can be
           written to.")
  }
  path <- function(name) file.path(folder, paste0(name, ".rds"))
  recall <- function(name) {
    if (file.exists(path(name))) {
      saved <- readRDS(path(name))
      check_format(saved$format, comparison_format, "checkpoint")
      saved$value
    }
  }
  # Renaming is atomic, so a run that is cut off leaves no half-written result.
  keep <- function(name, value) {
    partial <- paste0(path(name), ".partial")
    saveRDS(list(format = comparison_format, value = value), partial)
    file.rename(partial, path(name))
    value
  }
  list(recall = recall, keep = keep)
}
