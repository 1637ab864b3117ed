# lapply() through the user's future::plan(), with a progress bar. Each item has
# its own stream of random numbers, so the plan changes no result. Items run in
# batches, because only the calling process can draw the bar. `code` holds any
# functions of the user's that the task calls.
repeat_tasks <- function(items, task, label, code = list()) {
  needs <- worker_needs(code)
  if (show_progress()) {
    bar <- cli::cli_progress_bar(label, total = length(items))
  }
  size <- 4 * future::nbrOfWorkers()
  seeds <- sample.int(.Machine$integer.max, length(items))
  results <- vector("list", length(items))
  for (batch in split(seq_along(items), ceiling(seq_along(items) / size))) {
    results[batch] <- withr::with_preserve_seed(future.apply::future_Map(
      run_seeded, items[batch], seeds[batch],
      MoreArgs = list(task = task), future.seed = TRUE,
      future.globals = needs$globals,
      future.packages = c("mswdro", needs$packages)
    ))
    if (show_progress()) cli::cli_progress_update(length(batch), id = bar)
  }
  stats::setNames(results, names(items))
}

# The `globals` and `packages` that the functions in `code` need on a worker.
worker_needs <- function(code) {
  needs <- list(globals = list())
  for (fun in Filter(is.function, code)) {
    found <- future::getGlobalsAndPackages(fun, environment(fun))
    needs$globals[names(found$globals)] <- unclass(found$globals)
    needs$packages <- union(needs$packages, found$packages)
  }
  needs
}

run_seeded <- function(item, seed, task) with_fixed_seed(task(item), seed)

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
  force(task)
  unlist(repeat_tasks(groups, function(size) replicate(size, task()), label))
}
