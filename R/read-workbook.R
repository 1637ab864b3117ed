# A spreadsheet as a grid, as described in read-delimited.R.

is_workbook <- function(path) {
  bytes <- readBin(path, "raw", 4)
  starts_with_bytes(bytes, c(0x50, 0x4b, 3, 4)) ||
    starts_with_bytes(bytes, c(0xd0, 0xcf, 0x11, 0xe0))
}

workbook_grid <- function(path, options) {
  rlang::check_installed("readxl", "to read spreadsheets.")
  sheet <- choose_sheet(path, options$sheet)
  if (identical(options$dec, ",")) {
    stored <- !is.na(sheet$values)
    sheet$text[stored] <- chartr(".", ",", sheet$text[stored])
  }
  filled <- rowSums(sheet$text != "") > 0
  below <- seq_along(filled) > options$skip
  note_empty_rows(which(below), filled[below], "row")
  number <- which(filled & below)
  list(
    place = paste0(
      file_place(path), ", sheet ", encodeString(sheet$name, quote = "\"")
    ),
    unit = "row", number = number, open = FALSE, bare = FALSE,
    comment = logical(length(number)),
    width = rep(ncol(sheet$text), length(number)),
    cells = function(rows) sheet$text[number[rows], , drop = FALSE],
    column = function(rows, j) sheet$text[number[rows], j],
    marked = function(rows) {
      rowSums(sheet$typed[number[rows], , drop = FALSE])
    },
    padded = function(rows, n) logical(length(rows)),
    plain = function(rows, columns, dec, sample) {
      lapply(columns, function(j) {
        values <- sheet$values[number[rows], j]
        text <- sheet$text[number[rows], j]
        if (all(is_missing(text[is.na(values)]))) values else text
      })
    }
  )
}

choose_sheet <- function(path, sheet) {
  names <- with_readxl(path, readxl::excel_sheets(path))
  if (!is.null(sheet)) {
    index <- match(sheet, if (is.numeric(sheet)) seq_along(names) else names)
    if (length(index) != 1 || is.na(index)) {
      abort_read("{file_place(path)} has no sheet {describe(sheet)}. Set
                  {.arg sheet} to one of {.val {names}}.")
    }
    return(read_sheet(names[index], path))
  }
  sheets <- lapply(names, read_sheet, path)
  tables <- which(vapply(sheets, function(sheet) {
    numbers <- !is.na(sheet$values)
    numbers[sheet$typed] <- is_numeral(sheet$text[sheet$typed])
    sum(rowSums(numbers) > 1) > 1
  }, logical(1)))
  if (length(tables) > 1) {
    abort_read(c(
      "{file_place(path)} has tables of numbers on the sheets
       {.val {names[tables]}}.",
      i = "Choose one with {.arg sheet}."
    ))
  }
  chosen <- c(tables, 1)[1]
  if (length(names) > 1) {
    note("Left out, without a table of numbers: sheet{?s}
          {.val {names[-chosen]}}.")
  }
  sheets[[chosen]]
}

with_readxl <- function(path, code) {
  tryCatch(code, error = function(e) {
    abort_read(c(
      "{file_place(path)} is not a readable Excel workbook: it is cut off,
       encrypted, or another kind of archive.",
      x = "{conditionMessage(e)}"
    ))
  })
}

# Every cell keeps its own type, and the range keeps the sheet's row numbers.
read_sheet <- function(name, path) {
  table <- with_readxl(path, readxl::read_excel(
    path, name,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", progress = FALSE, .name_repair = "minimal"
  ))
  cells <- unlist(table, recursive = FALSE, use.names = FALSE)
  dates <- vapply(cells, is.object, logical(1))
  numbers <- vapply(cells, is.double, logical(1)) & !dates
  words <- !dates & !numbers & !is.na(cells)
  values <- matrix(NA_real_, nrow(table), ncol(table))
  text <- matrix("", nrow(table), ncol(table))
  values[numbers] <- as.double(unlist(cells[numbers]))
  text[numbers] <- as_cells(values[numbers])
  text[dates] <- format(.POSIXct(as.double(unlist(cells[dates])), "UTC"))
  text[words] <- trim_cells(vapply(cells[words], as.character, ""))
  dim(words) <- dim(text)
  list(name = name, text = text, values = values, typed = words)
}
