# Times mswdro beside its peers, and writes speed.csv.
#   Rscript run.R [output folder] [--quick]
# Each BLAS and thread count gets its own R process. Peers that are not
# installed are left out.
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("bench", "processes.R", package = "mswdro"))
jobs <- system.file("bench", "jobs.R", package = "mswdro")
seed <- 1

measure <- function(blas, threads) {
  message(blas, " BLAS, ", threads, " thread(s)")
  output <- tempfile(fileext = ".rds")
  status <- with_blas(blas, threads, system2(
    file.path(R.home("bin"), "Rscript"),
    shQuote(c(jobs, output, threads, seed, if (script$quick) "--quick"))
  ))
  stopifnot(status == 0)
  cbind(blas, threads, readRDS(output))
}

runs <- expand.grid(
  blas = names(libraries), threads = 1:2, stringsAsFactors = FALSE
)
table <- do.call(rbind, unname(Map(measure, runs$blas, runs$threads)))
print(script$save(table, "speed", seed), row.names = FALSE)
