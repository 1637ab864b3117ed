# Running a comparison's tasks through the user's future::plan(), and keeping
# their results on disk. Only the calling process touches the folder, so workers
# need no shared file system.

# `code` holds the user's methods and data, and `context` whatever else decides
# the results. Returns the `folder`, the `seed` of the whole run, and the
# `globals` and `packages` that the user's functions need on a worker.
new_run <- function(folder, code, context) {
  run <- c(list(folder = folder, seed = new_seeds(1)), worker_needs(code))
  if (is.null(folder)) {
    return(run)
  }
  if (!rlang::is_string(folder)) {
    abort("{.arg checkpoint} must be a folder's path, not {describe(folder)}.")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    abort("{.arg checkpoint} {.path {folder}} is not a folder that can be
           written to.")
  }
  key <- rlang::hash(comparable(list(code, context, run$globals)))
  saved <- recall(run, "comparison") %||%
    keep(run, "comparison", list(key = key, seed = run$seed))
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

checkpoint_path <- function(run, name) {
  file.path(run$folder, paste0(name, ".rds"))
}

recall <- function(run, name) {
  if (!is.null(run$folder) && file.exists(checkpoint_path(run, name))) {
    saved <- readRDS(checkpoint_path(run, name))
    check_format(saved$format, comparison_format, "checkpoint")
    saved$value
  }
}

# Renaming is atomic, so a run that is cut off leaves no half-written result.
keep <- function(run, name, value) {
  if (!is.null(run$folder)) {
    partial <- paste0(checkpoint_path(run, name), ".partial")
    saveRDS(list(format = comparison_format, value = value), partial)
    file.rename(partial, checkpoint_path(run, name))
  }
  value
}

# task(item, ...) under each item's seed, for the `items` whose names have no
# kept result. Unlike repeat_tasks(), it keeps each batch as it finishes.
run_kept <- function(run, items, seeds, task, label, ...) {
  results <- lapply(names(items), recall, run = run)
  waiting <- which(lengths(results) == 0)
  if (show_progress()) cli::cli_progress_bar(label, total = length(waiting))
  seeds <- rep_len(seeds, length(items))
  workers <- min(future::nbrOfWorkers(), length(items))
  size <- workers
  while (length(waiting) > 0) {
    batch <- utils::head(waiting, size)
    waiting <- waiting[-seq_along(batch)]
    started <- proc.time()[["elapsed"]]
    done <- withr::with_preserve_seed(future.apply::future_Map(
      run_quietly, items[batch], seeds[batch],
      MoreArgs = list(task = task, arguments = list(...)), future.seed = TRUE,
      future.globals = run$globals, future.packages = c("mswdro", run$packages)
    ))
    results[batch] <- Map(keep, list(run), names(items)[batch], done)
    # Quick tasks share the cost of starting a future.
    if (proc.time()[["elapsed"]] - started < 1) size <- 2 * size
    if (show_progress()) cli::cli_progress_update(length(batch))
  }
  results
}

run_quietly <- function(item, seed, task, arguments) {
  withr::local_options(mswdro.progress = FALSE)
  with_fixed_seed(do.call(task, c(list(item), arguments)), seed)
}
