# What the benchmarks share, for them to source.

# The BLAS libraries to time. On Debian and Ubuntu these are the reference BLAS
# and OpenBLAS (libopenblas0-pthread) where installed; elsewhere, R's own.
libraries <- list(
  reference = Sys.glob(c("/usr/lib/*-gnu/blas", "/usr/lib/*-gnu/lapack")),
  OpenBLAS = Sys.glob("/usr/lib/*-gnu/openblas-pthread")
)
libraries <- libraries[lengths(libraries) > 0]
if (length(libraries) == 0) libraries <- list(default = character())

# The elements that are named after an installed package.
installed <- function(x) {
  x[nzchar(vapply(names(x), function(name) system.file(package = name), ""))]
}

# The R processes that `code` starts use that library.
with_blas <- function(blas, threads, code) {
  path <- paste(c(libraries[[blas]], R.home("lib")), collapse = ":")
  withr::with_envvar(
    c(R_LD_LIBRARY_PATH = path, OPENBLAS_NUM_THREADS = threads), code
  )
}

# Times the named functions `steps` in a new R process. The first gets `input`,
# and each other the result of the one before. The peak memory is the whole
# process's until then, and needs Linux.
time_steps <- function(blas, steps, input, threads = 2) {
  process <- with_blas(blas, threads, parallel::makePSOCKcluster(1))
  withr::defer(parallel::stopCluster(process))
  path <- withr::local_tempfile()
  saveRDS(input, path, compress = FALSE)
  measure <- function(steps, path, threads) {
    library(mswdro)
    options(mswdro.threads = threads, mswdro.progress = FALSE)
    set.seed(1)
    result <- readRDS(path)
    do.call(rbind, lapply(names(steps), function(job) {
      time <- system.time(result <<- suppressMessages(steps[[job]](result)))
      peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
      data.frame(
        job,
        seconds = time[["elapsed"]],
        peak_mb = round(as.numeric(gsub("\\D", "", peak)) / 1024)
      )
    }))
  }
  environment(measure) <- globalenv()
  parallel::clusterCall(process, measure, steps, path, threads)[[1]]
}
