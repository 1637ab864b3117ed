#' Read signals from files
#'
#' `read_signals()` reads one table with a row per observation and a column per
#' node. `read_sites()` reads one for each site, ready for [mswdro()].
#'
#' @section What is recognised:
#' * **Formats.** Text separated by commas, semicolons, tabs, bars or spaces,
#'   such as CSV, TSV and AFNI's `.1D`, plain or compressed; Excel workbooks,
#'   with the readxl package; and a matrix or data frame in an `.rds` file.
#' * **Encodings.** UTF-8, UTF-16 and Windows-1252, with any line ends.
#' * **Names.** A header of words, of whole numbers, or of names that start with
#'   `#`, which is removed; or no header.
#' * **Row labels.** A leading column of text or dates, one without a name, or
#'   rising numbers under a name such as `time`. They become the row names,
#'   unless they only count the rows.
#' * **Numbers.** Decimal points or commas, grouped thousands, typographic minus
#'   signs, and negatives in brackets.
#' * **Missing values.** Empty cells, `NA`, `N/A`, `NaN`, `NULL`, `None`,
#'   `missing`, `.`, `-`, `?` and spreadsheet errors such as `#DIV/0!`.
#'
#' Blank lines and trailing separators are ignored. A message lists the titles,
#' units, footnotes and totals that were left out, and the values that are
#' missing; columns of text are left out with a warning. A ragged or cut-off
#' line, or a word among numbers, is an error that gives the file and the line.
#' So is a file that can be read in two ways, and the error names the argument
#' that settles it. A file that is cut at the end of a line cannot be told from
#' a whole one, nor always one that is cut inside its very last number. Names
#' that are numbers like those below them need `header = TRUE`.
#'
#' @param path A string: the path of a file.
#' @param paths A character vector of files, one for each site. Or a list with a
#'   vector of files for each site, one file for each subject. Or one folder,
#'   whose data files are sites, and whose subfolders are sites with a file for
#'   each subject. Sites and subjects without a name take their file's. For one
#'   file with a column of sites, use [utils::read.csv()] and the `site` of
#'   [mswdro()].
#' @param header `TRUE` or `FALSE`: is there a row of names? Or a whole number:
#'   the line that holds them. `NULL` detects it.
#' @param row_names A logical: does the first column label the rows? `NULL`
#'   detects it.
#' @param sep A string: the character between values, with `" "` for any run of
#'   white space. `NULL` detects it.
#' @param dec A string: the decimal mark, `"."` or `","`. `NULL` detects it.
#' @param na A character or numeric vector of further marks of a missing value,
#'   such as `-999`, or `NULL`.
#' @param skip A whole number of lines to pass over at the top.
#' @param drop A character vector of names, or a numeric vector of positions:
#'   columns to leave out. Or `NULL`.
#' @param encoding A string from [iconvlist()], for a file without a byte-order
#'   mark. `NULL` detects it.
#' @param sheet A string or a whole number: a workbook's sheet. `NULL` takes the
#'   one that holds a table of numbers.
#' @param ... Arguments of `read_signals()`, which apply to every file.
#' @return `read_signals()` gives a numeric matrix, with the nodes as column
#'   names if the file has them. `read_sites()` gives a named list of such
#'   matrices or of [site_subjects()], with the nodes in one order. Neither
#'   centres or scales anything.
#' @seealso [read_abide()]
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Trial 4", "day;left;right", "Mon;1,5;2", "Tue;0,25;n/a"), path)
#' read_signals(path)
#'
#' folder <- tempfile()
#' dir.create(folder)
#' sim <- simulate_sites(nodes = 6, sources = 2)
#' write.csv(sim$sources[[1]], file.path(folder, "north.csv"))
#' write.csv2(sim$sources[[2]], file.path(folder, "south.csv"))
#' saveRDS(sim$target, file.path(folder, "clinic.rds"))
#' mswdro(read_sites(folder), target = "clinic")
#' unlink(c(path, folder), recursive = TRUE)
#' @export
read_signals <- function(path, header = NULL, row_names = NULL, sep = NULL,
                         dec = NULL, na = NULL, skip = 0, drop = NULL,
                         encoding = NULL, sheet = NULL) {
  check_file(path)
  options <- read_options(
    header, row_names, sep, dec, na, skip, drop, encoding, sheet
  )
  if (grepl("\\.rds$", path, ignore.case = TRUE)) {
    return(rds_matrix(path, options))
  }
  notes <- character()
  note <- function(text) {
    text <- cli::format_inline(gsub("\\s+", " ", text), .envir = parent.frame())
    notes <<- c(notes, text)
  }
  values <- grid_matrix(read_grid(path, options, note), options, note)
  if (length(notes) > 0) {
    inform(
      c("{file_place(path)}:", bullets_of("notes", notes, "*")),
      class = "mswdro_read_message"
    )
  }
  values
}

# cli bullets that show the elements of the variable `name` as they are.
bullets_of <- function(name, values, bullet) {
  rlang::set_names(sprintf("{%s[%d]}", name, seq_along(values)), bullet)
}

read_grid <- function(path, options = read_options(),
                      note = function(text) NULL) {
  reader <- if (is_workbook(path)) workbook_grid else delimited_grid
  reader(path, options, note)
}

read_options <- function(header = NULL, row_names = NULL, sep = NULL,
                         dec = NULL, na = NULL, skip = 0, drop = NULL,
                         encoding = NULL, sheet = NULL) {
  if (!rlang::is_bool(header)) {
    check_number(header, min = 1, whole = TRUE, allow_null = TRUE)
  }
  if (!is.null(row_names)) check_flag(row_names)
  if (!is.null(sep)) check_choice(sep, c(",", ";", "\t", "|", ":", " ", ""))
  if (!is.null(dec)) check_choice(dec, c(".", ","))
  check_number(skip, min = 0, whole = TRUE)
  if (!is.null(encoding) && !is_encoding(encoding)) {
    abort("{.arg encoding} must be one of {.fn iconvlist}, not
           {describe(encoding)}.")
  }
  list(
    header = header, row_names = row_names, sep = sep, dec = dec,
    na = c(missing_words, as.character(na[!is.na(na)])), skip = skip,
    drop = drop, encoding = encoding, sheet = sheet
  )
}

is_encoding <- function(name) {
  rlang::is_string(name) &&
    !inherits(try(iconv("", name, "UTF-8"), silent = TRUE), "try-error")
}

rds_matrix <- function(path, options) {
  place <- file_place(path)
  x <- tryCatch(suppressWarnings(readRDS(path)), error = function(e) {
    abort_read("{place} is cut off, or was not written by {.fn saveRDS}.")
  })
  if (is.matrix(x) || is.data.frame(x)) {
    if (is.data.frame(x)) x <- as.data.frame(x, optional = TRUE)
    drop <- dropped_columns(list(place = place), colnames(x), ncol(x), options)
    if (length(drop) > 0) x <- x[, -drop, drop = FALSE]
    labels <- x[, 1]
    if (options$row_names %||% (is.data.frame(x) && !is.numeric(labels))) {
      if (is.null(options$row_names) && any(is_numeral(as.character(labels)))) {
        inform("{place}: the first column is not numeric, and was taken as row
                labels.")
      }
      x <- as_numeric_matrix(x[, -1, drop = FALSE], place)
      rownames(x) <- as.character(labels)
    }
  }
  x <- as_numeric_matrix(x, place)
  replace(x, x %in% stats::na.omit(suppressWarnings(as.double(options$na))), NA)
}

#' @rdname read_signals
#' @export
read_sites <- function(paths, ...) {
  if (rlang::is_string(paths) && dir.exists(paths)) paths <- folder_sites(paths)
  if (length(paths) == 0 || !all(vapply(paths, is.character, logical(1))) ||
        any(lengths(paths) == 0)) {
    abort("{.arg paths} must be a folder, a vector of files or a list of such
           vectors, not {describe(paths)}.")
  }
  of_subjects <- is.list(paths) &
    (lengths(paths) > 1 | vapply(paths, rlang::is_named, logical(1)))
  names(paths) <- file_labels(paths, of_subjects, "site")
  files <- unlist(paths, use.names = FALSE)
  tables <- each_file(files, function(file) read_signals(file, ...))
  nodes <- common_nodes(
    lapply(tables, colnames), vapply(tables, ncol, 1L), file_place(files)
  )
  tables <- lapply(tables, align_columns, nodes)
  tables <- split(tables, rep(seq_along(paths), lengths(paths)))
  Map(function(files, tables, of_subjects) {
    if (!of_subjects) {
      return(tables[[1]])
    }
    site_subjects(stats::setNames(tables, file_labels(files, FALSE, "subject")))
  }, paths, tables, of_subjects)
}

each_file <- function(files, read) {
  if (show_progress()) {
    bar <- cli::cli_progress_bar("Reading files", total = length(files))
  }
  lapply(files, function(file) {
    if (show_progress()) cli::cli_progress_update(id = bar)
    read(file)
  })
}

data_extension <- "\\.(csv|tsv|tab|txt|dat|1d|rds|xlsx?|xlsm)(\\.(gz|bz2|xz))?$"

# Given names, or else those of the files; `by_folder` takes their folder's.
file_labels <- function(paths, by_folder, what) {
  first <- vapply(paths, `[`, "", 1)
  first[by_folder] <- dirname(first[by_folder])
  stems <- sub(data_extension, "", basename(first), ignore.case = TRUE)
  labels <- ifelse(rlang::names2(paths) == "", stems, rlang::names2(paths))
  list_labels(stats::setNames(labels, labels), what)
}

folder_sites <- function(folder, nested = TRUE) {
  entries <- sort(list.files(folder, full.names = TRUE), method = "radix")
  inner <- nested & dir.exists(entries)
  sites <- as.list(entries)
  sites[inner] <- lapply(entries[inner], function(subfolder) {
    files <- unlist(folder_sites(subfolder, nested = FALSE))
    if (!is.null(files)) names(files) <- file_labels(files, FALSE, "subject")
    files
  })
  # Excel keeps a lock file, "~$name.xlsx", beside an open workbook.
  used <- ifelse(
    inner, lengths(sites) > 0,
    grepl(data_extension, entries, TRUE) & !startsWith(basename(entries), "~$")
  )
  if (nested && !any(used)) abort_read("{.val {folder}} has no data files.")
  if (!all(used)) {
    inform(
      "Not read as data in {.val {folder}}: {.val {basename(entries[!used])}}.",
      class = "mswdro_read_message"
    )
  }
  sites[used]
}
