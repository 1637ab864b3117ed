# The R packages that are missing: --debian prints Debian's names for them, and
# --install takes them from CRAN. With --dev, those of the checks count too.
flags <- commandArgs(trailingOnly = TRUE)
dev <- "--dev" %in% flags
fields <- read.dcf(
  "DESCRIPTION", c("Imports", "LinkingTo", if (dev) "Suggests")
)
needed <- trimws(sub("\\(.*", "", unlist(strsplit(fields, ","))))
needed <- unique(c(needed, "gss", if (dev) "lintr"))
absent <- function() {
  needed[!nzchar(vapply(needed, function(p) system.file(package = p), ""))]
}

if ("--debian" %in% flags) {
  cat(sprintf("r-cran-%s", tolower(absent())))
} else if (length(absent()) > 0) {
  if (identical(getOption("repos")[["CRAN"]], "@CRAN@")) {
    utils::chooseCRANmirror(ind = 1)
  }
  utils::install.packages(absent(), Ncpus = 2)
  if (length(absent()) > 0) stop("Could not install ", toString(absent()))
}
