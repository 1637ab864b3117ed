# What AFNI's programs write.

# 3dNetCorr writes a region in each row of a .netts file, and no header.
netts_options <- function(path, options) {
  if (has_extension(path, "netts")) {
    options$transpose <- options$transpose %||% TRUE
    options$header <- options$header %||% if (options$transpose) FALSE
  }
  options
}

# With -1Dformat, 3dROIstats puts a comment above the names, and one that names
# the volume above each row.
without_volume_labels <- function(records, place) {
  top <- utils::head(records$text, 20)
  first <- grep("^#\\s*File\\s+Sub-brick\\s*$", top)[1]
  if (is.na(first)) {
    return(records)
  }
  labels <- startsWith(records$text, "#")
  if (labels[length(labels)]) {
    abort_read(c(
      "{place}, line {max(records$number)} names a volume, but no values
       follow.",
      i = "The file looks cut off. Copy or download it again."
    ))
  }
  labels[first + 1] <- FALSE
  lapply(records, `[`, !labels)
}

# By default, 3dROIstats starts each row with a file and a volume. The file
# stays as a label if there are several.
without_volume_columns <- function(grid, rows, columns, names, options) {
  if (!identical(names[1:2], c("File", "Sub-brick"))) {
    return(columns)
  }
  several <- length(unique(grid$column(rows, 1))) > 1
  labels <- if (options$row_names %||% (several && 1 %in% columns)) columns[1]
  setdiff(columns, setdiff(1:2, labels))
}
