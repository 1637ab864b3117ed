# A comparison's finished tasks, on disk. Only the calling process touches the
# folder, so workers need no shared file system.

# The `run` of repeat_tasks(), with the `seed` of the whole comparison. `inputs`
# holds all that decides the results: the user's methods, data and settings.
new_run <- function(folder, inputs) {
  run <- c(list(seed = new_seeds(1)), worker_needs(inputs))
  if (is.null(folder)) {
    return(run)
  }
  run <- c(run, open_checkpoint(folder))
  key <- rlang::hash(run$contents)
  saved <- run$recall("comparison") %||%
    run$keep("comparison", list(key = key, seed = run$seed))
  if (saved$key != key) {
    abort(c(
      "{.arg checkpoint} {.path {folder}} belongs to a comparison of other
       methods, data or settings, or by another version of mswdro.",
      i = "A method includes the values of the variables that it reads.",
      i = "Use another folder, or delete this one to start again."
    ))
  }
  run$seed <- saved$seed
  run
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
