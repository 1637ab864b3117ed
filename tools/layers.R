# Fails unless every file in R/ and every test has a layer's prefix, no layer
# uses one below it, and a folder of src/ includes only those in rows above its
# own. CONTRIBUTING.md says what the layers and folders are for.
source("tools/includes.R")
folders <- list(
  "runtime", "linalg", c("graph", "transport", "optim"), "rows",
  c("sampling", "tuning"), c("laplacian", "signed"),
  c("choice", "unrolled", "risk", "study", "baselines")
)
layers <- list(
  "utils", "sites", c("read", "simulate"), "model", "fit", "estimate",
  c("edges", "joint", "unrolled", "risk", "baseline"), "compare", "plot"
)
depths <- stats::setNames(
  rep(seq_along(layers), lengths(layers)), unlist(layers)
)
depth_of <- function(files) {
  depths[sub("^(test-)?([a-z]+)-.*", "\\2", basename(files))]
}

files <- setdiff(Sys.glob("R/*"), c("R/RcppExports.R", "R/mswdro-package.R"))
named <- c(files, Sys.glob("tests/testthat/test*"))
faults <- sprintf("%s has no layer's prefix", named[is.na(depth_of(named))])

definitions <- do.call(rbind, lapply(files, function(file) {
  calls <- Filter(function(x) is.call(x) && x[[1]] == "<-", parse(file))
  data.frame(
    file = rep(file, length(calls)),
    name = vapply(calls, function(x) as.character(x[[2]]), ""),
    uses = I(lapply(calls, function(x) {
      codetools::findGlobals(as.function(list(x[[3]])))
    }))
  )
}))
homes <- stats::setNames(definitions$file, definitions$name)
faults <- c(
  faults, sprintf("%s is defined twice", names(homes)[duplicated(names(homes))])
)
for (i in seq_along(homes)) {
  used <- homes[intersect(definitions$uses[[i]], names(homes))]
  below <- used[which(depth_of(used) > depth_of(homes[i]))]
  faults <- c(faults, sprintf(
    "%s() in %s uses %s of %s", names(homes)[i], homes[i], names(below), below
  ))
}
test_include_faults()
faults <- c(faults, include_faults("src", folders))
writeLines(faults)
quit(status = as.integer(length(faults) > 0))
