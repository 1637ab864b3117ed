# The includes under `root` that point at a folder in the same row of `rows` or
# a later one, or at Rcpp from anywhere but the glue.
include_faults <- function(root, rows) {
  depths <- stats::setNames(rep(seq_along(rows), lengths(rows)), unlist(rows))
  files <- list.files(root, "\\.(h|cpp)$", recursive = TRUE)
  unlist(lapply(files[dirname(files) != "."], function(file) {
    own <- dirname(file)
    if (!own %in% names(depths)) {
      return(sprintf("%s is in a folder that has no row", file))
    }
    lines <- readLines(file.path(root, file))
    lines <- grep("^\\s*#\\s*include\\s*(\"|<Rcpp)", lines, value = TRUE)
    headers <- sub("^[^\"<]*[\"<]([^\">]*).*", "\\1", lines)
    folders <- dirname(headers)
    allowed <- folders %in% c(own, names(depths)[depths < depths[own]])
    sprintf("%s includes %s", file, headers[!allowed])
  }))
}

# A check that cannot fail would pass any layout.
test_include_faults <- function() {
  faults_of <- function(file, header) {
    root <- tempfile()
    dir.create(file.path(root, dirname(file)), FALSE, recursive = TRUE)
    writeLines(paste("#include", header), file.path(root, file))
    include_faults(root, list("low", c("left", "right")))
  }
  stopifnot(
    length(faults_of("left/a.h", "\"low/b.h\"")) == 0,
    length(faults_of("left/a.h", "\"left/b.h\"")) == 0,
    length(faults_of("rcpp_a.cpp", "\"left/b.h\"")) == 0,
    length(faults_of("low/a.h", "\"left/b.h\"")) == 1,
    length(faults_of("left/a.cpp", "\"right/b.h\"")) == 1,
    length(faults_of("low/a.cpp", "\"../left/b.h\"")) == 1,
    length(faults_of("left/a.h", "\"rcpp_session.h\"")) == 1,
    length(faults_of("left/a.h", "<Rcpp.h>")) == 1,
    length(faults_of("other/a.h", "<vector>")) == 1
  )
}
