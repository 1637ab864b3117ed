# What the scripts share. dget() gives a list of the command line's `arguments`,
# `quick` and output `folder`; of `save`, which writes a table there and returns
# it as rounded; and of `trials`, which binds the rows that a function gives
# under the seeds 1 to `count`, on the workers of the future plan.
local({
  given <- commandArgs(trailingOnly = TRUE)
  arguments <- setdiff(given, "--quick")
  quick <- "--quick" %in% given
  folder <- c(arguments, "mswdro-output")[1]
  # A trial run must not replace the tables of a full one.
  if (quick) folder <- file.path(folder, "quick")
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  version <- format(utils::packageVersion("mswdro"))
  list(
    arguments = arguments, quick = quick, folder = folder,
    trials = function(count, trial) {
      if (quick) count <- ceiling(count / 10)
      force(trial)
      run <- function(i) {
        withr::local_options(mswdro.threads = 1, mswdro.progress = FALSE)
        withr::with_seed(i, suppressMessages(trial(i)), "Mersenne-Twister")
      }
      # future's own search misses what functions inside lists refer to.
      do.call(rbind, future.apply::future_lapply(
        seq_len(count), run,
        future.seed = TRUE, future.packages = "mswdro",
        future.globals = as.list(globalenv())
      ))
    },
    save = function(table, name, seed) {
      table <- as.data.frame(table)
      doubles <- vapply(table, is.double, logical(1))
      table[doubles] <- lapply(table[doubles], signif, 4)
      stamp <- data.frame(seed, version)[rep(1, nrow(table)), ]
      path <- file.path(folder, paste0(name, ".csv"))
      utils::write.csv(cbind(table, stamp), path, row.names = FALSE)
      invisible(table)
    }
  )
})
