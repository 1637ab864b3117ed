# Simulated files in ABIDE's layout, for the other abide scripts to source. They
# hold no ABIDE data: only the sites' names and sizes are the paper's.

paper_sites <- c(
  NYU = 172, UM_1 = 86, USM = 71, YALE = 56, PITT = 50, STANFORD = 39, KKI = 33,
  CMU = 14
)

# Every subject has its own scale, every 25th has a dead region, and the third
# file is cut off in the middle of a line. None moves by 0.2 mm or more. Returns
# the phenotype table's path.
write_simulated_abide <- function(folder, subjects = paper_sites, regions = 116,
                                  rows = 200, difference = 0.1) {
  sim <- mswdro::simulate_subjects(
    regions, subjects, rows,
    difference = difference, autocorrelation = 0.7,
    density = min(0.2, 12 / regions)
  )
  sites <- c(sim$sources, list(sim$target))
  scans <- do.call(c, unname(lapply(sites, unclass)))
  diagnosis <- unlist(lapply(sites, attr, "diagnosis"))
  scale <- rep(10^stats::runif(length(subjects), 0, 3), subjects)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  files <- file.path(folder, paste0(names(scans), "_rois_aal.1D"))
  for (i in seq_along(scans)) {
    x <- round(scans[[i]] * scale[i] * stats::rlnorm(1, 0, 0.3), 6)
    if (i %% 25 == 0) x[, sample(regions, 1)] <- 0
    colnames(x) <- paste0("#", 2000 + seq_len(regions))
    data.table::fwrite(as.data.frame(x), files[i], sep = "\t", quote = FALSE)
  }
  lines <- readLines(files[3])
  cut <- substr(lines[rows], 1, nchar(lines[rows]) %/% 2)
  cat(paste(c(lines[seq_len(rows - 1)], cut), collapse = "\n"), file = files[3])

  phenotype <- file.path(folder, "Phenotypic_V1_0b_preprocessed1.csv")
  table <- data.frame(
    SITE_ID = c(rep(names(subjects), subjects), names(subjects)[1]),
    FILE_ID = c(names(scans), "no_filename"),
    DX_GROUP = c(ifelse(diagnosis == "case", 1, 2), 2),
    func_mean_fd = c(0.05 + 0.01 * (seq_along(scans) %% 15), NA)
  )
  utils::write.csv(table, phenotype, row.names = FALSE)
  phenotype
}
