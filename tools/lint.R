# Lints the files given, and fails if any has a lint. Tests and scripts see the
# packages that they run with.
library(testthat)
library(mswdro)
for (helper in Sys.glob("tests/testthat/helper-*.R")) source(helper)
source("inst/experiments/vignette_setup.R")

lints <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
