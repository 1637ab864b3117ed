#' Read an ABIDE download
#'
#' Reads the regional time series of the Autism Brain Imaging Data Exchange, as
#' the Preprocessed Connectomes Project lays them out: a file
#' `<FILE_ID>_rois_<atlas>.1D` for each subject, and a phenotype table. You
#' download them yourself, under ABIDE's terms.
#'
#' Scanners differ widely in scale, so each region of each subject is centred
#' and divided by its standard deviation. No subject affects another's scaling.
#'
#' A region is *dead* in a subject if it never varies, as when it lies outside
#' the field of view. Dead regions, unreadable files, and files and phenotype
#' rows without a partner are all reported, and listed in the result.
#'
#' @param dir A string: the folder with the files, which may be gzipped or in
#'   subfolders.
#' @param phenotype A string, the path of the phenotype table, or a data frame.
#'   It needs the columns `FILE_ID`, `SITE_ID` and `DX_GROUP` (1 for autism, 2
#'   for control).
#' @param sites A character vector of the `SITE_ID`s to read, in upper or lower
#'   case. `NULL` reads all.
#' @param dead A string: what to drop for a dead region. `"subjects"` keeps
#'   every region; `"regions"` drops the region at every site, and keeps every
#'   subject that has a signal.
#' @param unreadable A string: what a file does that is cut off, has missing
#'   values, or has other regions than the rest. `"drop"` leaves its subject out
#'   with a warning, and `"stop"` is an error. Both say where the fault is.
#' @param atlas A string: the atlas in the files' names.
#' @param max_motion A positive number, or `NULL` for no limit. Subjects
#'   are left out if their mean framewise displacement in mm, the phenotype
#'   column `func_mean_fd`, is this or more, or is unknown. The Preprocessed
#'   Connectomes download script uses 0.2. A message counts the subjects at each
#'   site, and the report lists those left out.
#' @return A named list with a [site_subjects()] for each site, whose diagnoses
#'   are a factor with the levels `"control"` and `"autism"`. Its attribute
#'   `"report"` is a data frame with a row for each problem, and the character
#'   columns `subject`, `site`, `problem` and `detail`.
#' @family ways to prepare sites
#' @examples
#' folder <- tempfile()
#' dir.create(folder)
#' phenotype <- data.frame(
#'   FILE_ID = c("NYU_01", "NYU_02", "NYU_03", "CMU_a_04", "CMU_b_05"),
#'   SITE_ID = c("NYU", "NYU", "NYU", "CMU", "CMU"), DX_GROUP = c(1, 2, 1, 2, 1)
#' )
#' for (id in phenotype$FILE_ID) {
#'   x <- matrix(rnorm(200), 50, dimnames = list(NULL, paste0("#", 2001:2004)))
#'   if (id == "NYU_02") x[, 3] <- 0
#'   path <- file.path(folder, paste0(id, "_rois_aal.1D"))
#'   write.table(x, path, quote = FALSE, sep = "\t", row.names = FALSE)
#' }
#' sites <- read_abide(folder, phenotype)
#' attr(sites, "report")
#' mswdro(sites, target = "CMU")
#' unlink(folder, recursive = TRUE)
#' @export
read_abide <- function(dir, phenotype, sites = NULL, dead = "subjects",
                       unreadable = "drop", atlas = "aal", max_motion = NULL) {
  check_choice(dead, c("subjects", "regions"))
  check_choice(unreadable, c("drop", "stop"))
  check_number(max_motion, min = 0, open = TRUE, allow_null = TRUE)
  files <- abide_files(dir, atlas)
  table <- read_phenotype(phenotype, motion = !is.null(max_motion))
  strangers <- setdiff(names(files), table$subject)
  table <- select_sites(table, sites)
  # The download script fetches no file for these, so none counts as absent.
  moved <- motion_problems(table, max_motion)
  table <- table[!table$subject %in% moved$subject, ]
  paired <- table$subject %in% names(files)
  scans <- read_scans(files[table$subject[paired]], unreadable)
  faults <- Filter(is.character, scans)
  scans <- Filter(is.matrix, scans)
  flat <- lapply(scans, function(x) colnames(x)[is.na(x[1, ])])
  rows_of <- function(x) table[match(names(x), table$subject), ]
  affected <- Filter(length, flat)
  report <- rbind(
    moved,
    problems(list(subject = strangers), "no phenotype row", files[strangers]),
    problems(table[!paired, ], "no file", paste("row", table$row[!paired])),
    problems(rows_of(faults), "unreadable", faults),
    problems(rows_of(affected), "dead regions", lapply(affected, toString))
  )

  kept <- lengths(flat) < if (dead == "regions") vapply(scans, ncol, 1L) else 1
  lost <- unique(unlist(flat[kept]))
  scans <- scans[kept]
  table <- rows_of(scans)
  emptied <- setdiff(report$site, c(table$site, NA))
  announce_problems(report, which(!kept), lost, emptied)
  if (!is.null(max_motion)) announce_motion(moved, table, max_motion)
  if (length(scans) == 0 || ncol(scans[[1]]) - length(lost) < 2) {
    abort_read(c(
      "Nothing is left of {.val {dir}}: no subject has a phenotype row, a
       readable file and live regions.",
      i = "Check the report above, {.arg dead} and {.arg max_motion}."
    ))
  }
  live <- setdiff(colnames(scans[[1]]), lost)
  # One at a time, so that memory never holds two copies of the study.
  for (i in seq_along(scans)) scans[[i]] <- align_columns(scans[[i]], live)
  result <- lapply(split_rows(table, table$site, "site"), function(site) {
    # site_subjects() would compare every subject's nodes with all the others'.
    diagnosis <- as_diagnosis(site$diagnosis, site$subject)
    new_subjects(scans[site$subject], diagnosis)
  })
  structure(result, report = report)
}

# Paths, named after their FILE_ID.
abide_files <- function(dir, atlas) {
  if (!rlang::is_string(dir) || !dir.exists(dir)) {
    abort_read("{.arg dir} must be a folder that exists, not {describe(dir)}.")
  }
  if (!rlang::is_string(atlas) || !grepl("^\\w+$", atlas)) {
    abort("{.arg atlas} must be a name such as {.val aal}, not
           {describe(atlas)}.")
  }
  ending <- paste0("_rois_", atlas, "\\.1D(\\.gz)?$")
  files <- list.files(
    dir, ending,
    full.names = TRUE, recursive = TRUE, ignore.case = TRUE
  )
  if (length(files) == 0) {
    abort_read(c(
      "{.val {dir}} has no file named like {.file *_rois_{atlas}.1D}.",
      i = "Check {.arg dir} and {.arg atlas}."
    ))
  }
  ids <- sub(ending, "", basename(files), ignore.case = TRUE)
  for (id in ids[duplicated(ids)]) {
    abort_read(c(
      "Subject {.val {id}} has more than one file: {.val {files[ids == id]}}.",
      i = "Give the folder of one pipeline in {.arg dir}."
    ))
  }
  stats::setNames(files, ids)
}

# For each file, its scaled matrix with NA in dead regions, or else its fault.
read_scans <- function(files, unreadable) {
  attempt <- function(code) {
    if (unreadable == "stop") {
      return(code)
    }
    tryCatch(code, mswdro_error = function(e) {
      gsub("\\s+", " ", cli::ansi_strip(rlang::cnd_header(e)))
    })
  }
  scans <- each_file(files, function(file) attempt(read_scan(file)))
  read <- which(!vapply(scans, is.character, logical(1)))
  regions <- vapply(scans[read], function(x) toString(sort(colnames(x))), "")
  usual <- read[which.max(tabulate(match(regions, regions)))]
  for (i in read[regions != regions[match(usual, read)]]) {
    scans[[i]] <- attempt(check_same_nodes(
      colnames(scans[[i]]), colnames(scans[[usual]]),
      file_place(files[i]), file_place(files[usual])
    ))
  }
  scans
}

read_scan <- function(file) {
  x <- read_signals(file, row_names = FALSE)
  place <- file_place(file)
  colnames(x) <- colnames(x) %||% default_nodes(ncol(x))
  if (nrow(x) < 3) abort_read("{place} has only {nrow(x)} time point{?s}.")
  check_finite(x, place)
  # Some pipelines mark a region outside the field of view by NaN throughout.
  x[, colSums(is.na(x)) == nrow(x)] <- 0
  if (anyNA(x)) {
    abort_at_cell(x, is.na(x), place, "a missing value", "Download it again.")
  }
  flat <- cpp_constant_columns(x)
  x <- x - rep(colMeans(x), each = nrow(x))
  x <- x / rep(sqrt(colSums(x^2) / (nrow(x) - 1)), each = nrow(x))
  x[, flat] <- NA
  x
}

problems <- function(table, problem, detail) {
  count <- length(table$subject)
  data.frame(
    subject = table$subject, site = as.character(table$site)[seq_len(count)],
    problem = rep(problem, count),
    detail = as.character(detail)[seq_len(count)]
  )
}

announce_problems <- function(report, dropped, regions, sites) {
  of <- function(problem) report$subject[report$problem == problem]
  faults <- report$detail[report$problem == "unreadable"]
  if (length(faults) > 0) {
    warn(c(
      "Left out {length(faults)} unreadable file{?s}.",
      bullets_of("faults", utils::head(faults, 5), "x")
    ), class = "mswdro_read_warning")
  }
  strangers <- of("no phenotype row")
  absent <- of("no file")
  dead <- of("dead regions")
  lines <- c(
    "{length(strangers)} file{?s} without a phenotype row: {.val {strangers}}.",
    "{length(absent)} phenotype row{?s} without a file:
     {.val {unique(absent)}}.",
    "Dead regions in {length(dead)} subject{?s}: {.val {dead}}.",
    "Dropped {length(dropped)} subject{?s} for dead regions; see {.arg dead}.",
    "Dropped {length(regions)} region{?s} at every site: {.val {regions}}.",
    "No subject is left at {.val {sites}}."
  )
  said <- lengths(list(strangers, absent, dead, dropped, regions, sites)) > 0
  if (any(said)) {
    inform_read(c(
      rlang::set_names(lines[said], "*"),
      i = "The result's attribute {.val report} has the details."
    ))
  }
}
