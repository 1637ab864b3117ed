# Lints the files given, and fails if any has a lint. Tests and scripts see the
# packages and helpers that they run with.
library(testthat)
library(mswdro)
for (helper in Sys.glob("tests/testthat/helper-*.R")) source(helper)
for (shared in c("vignette_setup", "real_data", "edge_scores")) {
  source(sprintf("inst/experiments/%s.R", shared))
}
source("inst/bench/processes.R")

lints <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
