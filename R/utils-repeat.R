# lapply(items, task, ...) through the user's future::plan(), with a progress
# bar. Each item has its own seed, so the plan changes no result. `code` holds
# any functions of the user's that the task calls.
#
# A worker gets its items, `...`, the package's options, and the task with its
# whole environment: so prefer a top-level task, with its data in `...`.
#
# A `run` with the functions `recall(name)` and `keep(name, value)` skips the
# items that have a result, and keeps the others' as they finish.
repeat_tasks <- function(items, task, label, code = list(), ...,
                         seeds = sample.int(.Machine$integer.max, count),
                         run = worker_needs(code)) {
  # future's limit on data guards against sending some by accident. These are
  # all needed, so only a limit that the user has set applies.
  withr::local_options(
    future.globals.maxSize = getOption("future.globals.maxSize", Inf)
  )
  count <- length(items)
  seeds <- rep_len(seeds, count)
  keeps <- !is.null(run$keep)
  results <- vector("list", count)
  if (keeps) results <- lapply(names(items), run$recall)
  waiting <- which(lengths(results) == 0)
  if (show_progress()) cli::cli_progress_bar(label, total = length(waiting))
  # Only the calling process draws the bar and keeps results, between batches.
  # Small batches lose less when cut off, and large ones idle workers less.
  size <- min(future::nbrOfWorkers(), count) * if (keeps) 1 else 4
  while (length(waiting) > 0) {
    batch <- utils::head(waiting, size)
    waiting <- waiting[-seq_along(batch)]
    started <- proc.time()[["elapsed"]]
    results[batch] <- withr::with_preserve_seed(future.apply::future_Map(
      run_task, items[batch], seeds[batch],
      MoreArgs = list(.task = task, .options = task_options(), ...),
      future.seed = TRUE, future.globals = run$globals,
      future.packages = c("mswdro", run$packages)
    ))
    if (keeps) Map(run$keep, names(items)[batch], results[batch])
    # Quick tasks share the cost of starting a future.
    if (proc.time()[["elapsed"]] - started < 1) size <- 2 * size
    if (show_progress()) cli::cli_progress_update(length(batch))
  }
  stats::setNames(results, names(items))
}

run_task <- function(.item, .seed, .task, .options, ...) {
  withr::local_options(.options)
  with_fixed_seed(.task(.item, ...), .seed)
}

# The caller's `mswdro.*` options. A task draws no bar beside the runner's.
task_options <- function() {
  own <- options()[startsWith(names(options()), "mswdro.")]
  utils::modifyList(own, list(mswdro.progress = FALSE))
}

# Leaves the user's random numbers as they were.
with_fixed_seed <- function(code, seed = 1L) {
  withr::with_seed(
    seed, code,
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion",
    .rng_sample_kind = "Rejection"
  )
}

new_seeds <- function(count) sample.int(.Machine$integer.max, count, TRUE)

# 1, 1, ..., 2, 2, ...: `count` items in at most `runs` runs of even length.
even_runs <- function(count, runs) {
  ceiling(seq_len(count) * min(runs, count) / count)
}

# `count` values of `task()`, in few enough groups that futures cost little.
replicate_numbers <- function(count, task, label) {
  groups <- tabulate(even_runs(count, 16))
  unlist(repeat_tasks(groups, replicate_group, label, draw = task))
}

replicate_group <- function(size, draw) replicate(size, draw())
