# Time and memory from files to a default fit, on SIMULATED files of the paper's
# size in ABIDE's layout, and with ten times the rows. Times are CPU seconds on
# one thread. Peak memory is that of a fresh R process, and needs Linux.
# Usage: Rscript abide_size.R [output folder]

library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
seed <- 1
source(system.file("experiments", "abide_files.R", package = "mswdro"))

measure <- function(download, phenotype) {
  options(mswdro.progress = FALSE, mswdro.threads = 1)
  seconds <- function(code) sum(system.time(code)[1:2])
  read <- seconds(sites <- mswdro::read_abide(download, phenotype))
  fit <- seconds(mswdro::mswdro(sites, "CMU", model = "laplacian"))
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  peak <- as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)))
  subjects <- sum(lengths(sites))
  sites <- NULL
  base <- seconds(
    for (file in list.files(download, "1D$", full.names = TRUE)) {
      suppressWarnings(
        utils::read.table(file, header = TRUE, comment.char = "", fill = TRUE)
      )
    }
  )
  data.frame(
    subjects, read_table = base, read_abide = read, fit,
    ratio = (read + fit) / base, peak_mb = c(peak / 1024, NA)[1]
  )
}

results <- lapply(c(200, 2000), function(rows) {
  set.seed(seed)
  download <- withr::local_tempdir()
  phenotype <- write_simulated_abide(download, rows = rows)
  gc()
  process <- parallel::makePSOCKcluster(1)
  on.exit(parallel::stopCluster(process), add = TRUE)
  found <- parallel::clusterCall(process, measure, download, phenotype)[[1]]
  print(cbind(data = "simulated files, not ABIDE data", rows, round(found, 2)))
})
script$save(do.call(rbind, results), "abide_simulated_size", seed)
