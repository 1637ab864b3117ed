#' Read signals from files
#'
#' `read_signals()` reads one table with a row per observation and a column per
#' node. `read_sites()` reads one for each site, or splits one by a column of
#' sites, ready for [mswdro()].
#'
#' @section What is recognised:
#' * **Formats.** Text separated by commas, semicolons, tabs, bars or spaces,
#'   such as CSV, TSV and AFNI's `.1D`, plain or compressed; Excel workbooks,
#'   with the readxl package; and a matrix or data frame in an `.rds` file.
#' * **SPSS and Stata.** `.sav`, `.zsav`, `.por` and `.dta`, with the haven
#'   package. Codes that are declared missing become `NA`. Nodes keep their
#'   codes, and sites and subjects take their value labels.
#' * **AFNI.** The tables of 3dROIstats, by default or with `-1Dformat`, and the
#'   `.netts` of 3dNetCorr, with or without its column of labels.
#' * **Encodings.** UTF-8, UTF-16 and Windows-1252, with any line ends.
#' * **Names.** A header of words, of whole numbers, or of names that start with
#'   `#`, which is removed; or no header. A message quotes names that were taken
#'   from what may be a comment.
#' * **Row labels.** A leading column of text or dates, one without a name, or
#'   rising numbers under a name such as `time`, or distinct ones under a name
#'   such as `record_id`. They become the row names, unless they only count the
#'   rows. Other columns of numbers that look like identifiers or sites are
#'   kept, with a message.
#' * **Numbers.** Decimal points or commas, grouped thousands, typographic minus
#'   signs, and negatives in brackets. Currency and percent signs are removed,
#'   so `5%` is 5; a column that mixes them is an error.
#' * **Totals.** Last rows with a label such as `Total`, `Mean` or `SD` are left
#'   out. Among rows labelled by names, their numbers must bear the label out.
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
#' that are numbers like those below them need `header = TRUE`. A table in long
#' format, with a column of nodes and one of values, gets a warning that says
#' how to widen it.
#'
#' @param path A string: the path of a file.
#' @param paths A character vector of files, one for each site. Or a list with a
#'   vector of files for each site, one file for each subject. Or one folder,
#'   whose data files are sites, and whose subfolders are sites with a file for
#'   each subject. Sites and subjects without a name take their file's.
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
#'   columns to leave out, with all that share a name. Or `NULL`.
#' @param encoding A string from [iconvlist()], for a file without a byte-order
#'   mark. `NULL` detects it.
#' @param sheet A string or a whole number: a workbook's sheet. `NULL` takes the
#'   one that holds a table of numbers.
#' @param transpose A logical: does the file have a node in each row? Then
#'   `row_names` is about the nodes' names, `header` about those of the
#'   observations, and `drop` takes nodes. `NULL` is `TRUE` for a `.netts` file.
#' @param ... Arguments of `read_signals()`, which apply to every file.
#' @param site A string: the column, of text or numbers, that gives each row's
#'   site. Rows with one label are one site, whichever file they are in. `NULL`
#'   takes the sites from `paths`.
#' @param subject A string: the column that gives each row's subject, which
#'   makes every site a [site_subjects()]. `NULL` takes any subjects from
#'   `paths`.
#' @param na.action A function, or its name. With [na.fail()], every file must
#'   have the same nodes, and every row its `site` and `subject`. [na.pass()]
#'   gives a file columns of `NA` for the nodes that it lacks, and leaves out
#'   rows without a label, with a warning. Missing values are kept either way.
#' @return `read_signals()` gives a numeric matrix, with the nodes as column
#'   names if the file has them. `read_sites()` gives a named list of such
#'   matrices or of [site_subjects()], with the nodes in one order. Neither
#'   centres or scales anything.
#' @seealso [read_abide()]
#' @family main functions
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
#'
#' writeLines(c("site,a,b", "A,1,2", "A,3,1", "B,2,2", "B,5,4"), path)
#' read_sites(path, site = "site")
#' unlink(c(path, folder), recursive = TRUE)
#' @export
read_signals <- function(path, header = NULL, row_names = NULL, sep = NULL,
                         dec = NULL, na = NULL, skip = 0, drop = NULL,
                         encoding = NULL, sheet = NULL, transpose = NULL) {
  read_file(path, read_options(
    header, row_names, sep, dec, na, skip, drop, encoding, sheet, transpose
  ))
}

read_file <- function(path, options) {
  check_file(path)
  options <- netts_options(path, options)
  if (isTRUE(options$transpose) && length(options$groups) > 0) {
    abort_read("{file_place(path)} has a node in each row, so it has no column
                for {.arg {names(options$groups)}}.")
  }
  with_notes(path, if (has_extension(path, "rds")) {
    rds_matrix(path, options)
  } else {
    grid_matrix(read_grid(path, options), options)
  })
}

# What the user should know about the file that is being read, as cli text.
note <- function(text) {
  text <- cli::format_inline(gsub("\\s+", " ", text), .envir = parent.frame())
  rlang::signal(text, "mswdro_note")
}

# The value of `code`, and one message with all its notes.
with_notes <- function(path, code) {
  notes <- character()
  withCallingHandlers(code, mswdro_note = function(condition) {
    notes <<- c(notes, condition$message)
    rlang::cnd_muffle(condition)
  })
  if (length(notes) > 0) {
    inform_read(c("{file_place(path)}:", bullets_of("notes", notes, "*")))
  }
  code
}

# cli bullets that show the elements of the variable `name` as they are.
bullets_of <- function(name, values, bullet) {
  rlang::set_names(sprintf("{%s[%d]}", name, seq_along(values)), bullet)
}

read_grid <- function(path, options) {
  reader <- if (has_extension(path, "z?sav|por|dta")) {
    haven_grid
  } else if (is_workbook(path)) {
    workbook_grid
  } else {
    delimited_grid
  }
  reader(path, options)
}

read_options <- function(header = NULL, row_names = NULL, sep = NULL,
                         dec = NULL, na = NULL, skip = 0, drop = NULL,
                         encoding = NULL, sheet = NULL, transpose = NULL) {
  if (!is.null(transpose)) check_flag(transpose)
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
    drop = drop, encoding = encoding, sheet = sheet, transpose = transpose
  )
}

is_encoding <- function(name) {
  rlang::is_string(name) &&
    !inherits(try(iconv("", name, "UTF-8"), silent = TRUE), "try-error")
}
