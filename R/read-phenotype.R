# ABIDE's phenotype table, and the subjects chosen by it.

# A data frame of `subject`, `site`, `diagnosis`, the table's `row`, whether a
# file is `listed` there, and if asked for, `motion`.
read_phenotype <- function(phenotype, motion = FALSE) {
  needed <- c("FILE_ID", "SITE_ID", "DX_GROUP", if (motion) "func_mean_fd")
  if (!is.data.frame(phenotype)) {
    check_file(phenotype)
    phenotype <- phenotype_text(suppressMessages(
      with_notes(phenotype, read_grid(phenotype, read_options()))
    ))
  }
  columns <- match(toupper(needed), toupper(names(phenotype)))
  if (anyNA(columns)) {
    abort_read("The phenotype table lacks the column{?s}
                {.val {needed[is.na(columns)]}}.")
  }
  text <- lapply(columns, function(j) trimws(as.character(phenotype[[j]])))
  code <- suppressWarnings(as.double(text[[3]]))
  table <- data.frame(
    subject = text[[1]], site = text[[2]], row = seq_along(code),
    diagnosis = factor(code, 2:1, c("control", "autism"))
  )
  listed <- !is_missing(table$subject, c(NA, missing_words, "no_filename"))
  unknown <- c(NA, missing_words, "-9999")
  faults <- list(
    "repeats the FILE_ID of an earlier one" = duplicated(table$subject),
    "has no SITE_ID" = table$site %in% c(NA, ""),
    "has a DX_GROUP other than 1 (autism) or 2 (control)" =
      is.na(table$diagnosis) & !is_missing(text[[3]], unknown)
  )
  table$listed <- listed
  if (motion) {
    absent <- is_missing(text[[4]], unknown)
    table$motion <- replace(rough_values(text[[4]]), absent, NA)
    faults[["has a func_mean_fd that is no distance"]] <-
      !absent & !(table$motion >= 0) %in% TRUE
  }
  for (fault in names(faults)) {
    for (row in which(faults[[fault]] & listed)) {
      abort_read("The phenotype table's row {row}, {.val {table$subject[row]}},
                  {fault}.")
    }
  }
  table
}

phenotype_text <- function(grid) {
  if (length(grid$number) < 2) abort_read("{grid$place} lists no subjects.")
  cells <- grid$cells(seq_along(grid$number))
  header <- which.max(rowSums(toupper(cells) == "FILE_ID"))
  rows <- seq_len(nrow(cells))[-seq_len(header)]
  if (length(rows) > 0) {
    named <- seq_len(last_filled(cells[header, , drop = FALSE]))
    check_widths(grid, rows, cells[header, named])
  }
  stats::setNames(as.data.frame(cells[rows, , drop = FALSE]), cells[header, ])
}

select_sites <- function(table, sites) {
  if (is.null(sites)) {
    return(table)
  }
  unknown <- sites[!toupper(sites) %in% toupper(table$site)]
  if (length(unknown) > 0) {
    abort(c(
      "The phenotype table has no site {.val {unknown}}.",
      i = "Its sites are {.val {unique(table$site)}}."
    ))
  }
  table[order(match(toupper(table$site), toupper(sites)), na.last = NA), ]
}

# The rows of the report for subjects who moved too much, or may have.
motion_problems <- function(table, limit) {
  moved <- table[0, ]
  if (!is.null(limit)) {
    moved <- table[table$listed & !(table$motion < limit) %in% TRUE, ]
  }
  amount <- ifelse(is.na(moved$motion), "unknown", moved$motion)
  problems(moved, "motion", paste("mean framewise displacement", amount))
}

announce_motion <- function(moved, kept, limit) {
  sites <- unique(c(kept$site, moved$site))
  count <- function(table) tabulate(match(table$site, sites), length(sites))
  counts <- sprintf(
    "%s: %d kept, %d left out", sites, count(kept), count(moved)
  )
  inform_read(c(
    "Left out {nrow(moved)} subject{?s} whose mean framewise displacement is
     {limit} or more, or unknown.",
    bullets_of("counts", counts, "*"),
    i = if (nrow(moved) > 0) "The result's attribute {.val report} lists them."
  ))
}
