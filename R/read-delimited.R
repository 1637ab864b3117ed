# Delimited text as a grid. A grid is a file's rows that are not blank:
#   place, unit    how messages name the file and a row
#   number         each row's line or row number in the file
#   width          each row's count of cells
#   comment        is each row a comment, after a hash?
#   open           does the file end without a line break?
#   dec            the decimal mark where the numbers leave it open, or NULL
#   cells(rows)    a character matrix, padded with ""
#   column(rows, j)  one column of that matrix
#   marked(rows)   how many cells of each row were saved as text
#   plain(rows, columns)  a numeric matrix, or NULL unless all of those cells
#                  are plain numbers or missing

delimited_grid <- function(path, options, note) {
  place <- file_place(path)
  lines <- read_lines(path, options$encoding, note)
  number <- which(
    seq_along(lines) > options$skip &
      !grepl("^(\\s*|```\\w*|\\x1a)$", lines, perl = TRUE, useBytes = TRUE)
  )
  records <- join_quoted(lines[number], number, place)
  declared <- grepl("^\"?sep=.\"?$", records$text[1])
  sep <- options$sep %||%
    if (declared) sub("^\"?sep=(.).*", "\\1", records$text[1])
  if (declared) records <- lapply(records, `[`, -1)
  sep <- sep %||% guess_separator(records$text)
  text <- records$text
  if (sep %in% c("", " ")) {
    text <- spaces_to_tabs(text)
    sep <- "\t"
  }
  mark <- sprintf("\\x%02x", utf8ToInt(sep))
  filled <- grepl(sprintf("[^\\s\"%s]", mark), text, perl = TRUE)
  note_empty_rows(records$number, filled, "line", note)
  text <- text[filled]
  width <- count_cells(text, sep)
  list(
    place = place, unit = "line", number = records$number[filled],
    comment = startsWith(records$text[filled], "# "),
    width = width, open = attr(lines, "open"), dec = if (sep == ";") ",",
    cells = function(rows) split_cells(text[rows], sep, width[rows]),
    column = function(rows, j) {
      # Only the cells up to the j-th are split.
      start <- sprintf("^((?:(?:\"[^\"]*\"|[^%1$s])*%1$s){%2$d}).*", mark, j)
      split_cells(sub(start, "\\1", text[rows], perl = TRUE), sep)[, j]
    },
    marked = function(rows) count_character(text[rows], "\"") %/% 2,
    plain = function(rows, columns) {
      if (length(unique(width[rows])) == 1) {
        read_plain(text[rows], sep, columns, options$na)
      }
    }
  )
}

# Among the rows, an empty one may have been an observation.
note_empty_rows <- function(number, filled, unit, note) {
  inside <- !filled & cumsum(filled) > 0 & rev(cumsum(rev(filled))) > 0
  if (any(inside)) note("Left out as empty: {name_rows(unit, number[inside])}.")
}

count_character <- function(text, character) {
  nchar(text, "bytes") -
    nchar(gsub(character, "", text, fixed = TRUE, useBytes = TRUE), "bytes")
}

# A quoted cell may hold line breaks, which become spaces.
join_quoted <- function(text, number, place) {
  open <- cumsum(count_character(text, "\"")) %% 2 == 1
  if (!any(open)) {
    return(list(text = text, number = number))
  }
  starts <- c(TRUE, !open[-length(open)])
  if (open[length(open)]) {
    abort_read(c(
      "{place}, line {max(number[starts])}: a quotation mark is never closed.",
      i = "The file may be cut off. If the line is a title, set {.arg skip}."
    ))
  }
  joined <- vapply(split(text, cumsum(starts)), paste, "", collapse = " ")
  list(text = unname(joined), number = number[starts])
}

spaces_to_tabs <- function(text) {
  text <- sub("^#\\s+", "#", trimws(text), perl = TRUE)
  gsub("\"[^\"]*\"(*SKIP)(*FAIL)|[ \t]+", "\t", text, perl = TRUE)
}

count_cells <- function(text, sep) {
  unquoted <- gsub("\"[^\"]*\"", "", text, perl = TRUE, useBytes = TRUE)
  count_character(unquoted, sep) + 1L
}

split_cells <- function(text, sep, width = count_cells(text, sep)) {
  # The extra cell keeps scan() from dropping an empty last one.
  found <- scan(
    text = paste0(text, sep, "."), what = "", sep = sep, quote = "\"",
    na.strings = character(), quiet = TRUE
  )
  cells <- matrix("", length(text), max(width))
  cells[cbind(rep(seq_along(text), width), sequence(width))] <-
    trim_cells(found[-cumsum(width + 1)])
  cells
}

trim_cells <- function(text) {
  gsub("^[\\h\\v]+|[\\h\\v]+$", "", text, perl = TRUE)
}

# The first separator that cuts the last lines into numbers. Spaces also occur
# inside dates and names, so they win only if they leave nothing but numbers.
guess_separator <- function(text) {
  text <- utils::tail(text, min(20, ceiling(length(text) / 2)))
  digits <- grep("[0-9]", text, value = TRUE, useBytes = TRUE)
  if (length(digits) > 0) text <- utils::tail(digits, 5)
  share_of_numbers <- function(text, sep) {
    width <- count_cells(text, sep)
    if (sum(width > 1) < max(length(text) / 2, 1)) {
      return(-1)
    }
    kinds <- cell_kinds(split_cells(text, sep, width)[, -1])
    sum(kinds == "number") / max(sum(kinds %in% c("number", "text")), 1)
  }
  marks <- c("\t", ";", "|", ",")
  shares <- vapply(marks, share_of_numbers, 1, text = text)
  best <- c(which(shares > 0), which.max(shares))[1]
  if (shares[best] == 1) {
    return(marks[best])
  }
  spaces <- share_of_numbers(spaces_to_tabs(text), "\t")
  ragged <- length(unique(count_cells(spaces_to_tabs(text), "\t"))) > 2
  wins <- if (shares[best] > 0) spaces == 1 && !ragged else spaces > 0
  if (wins) " " else marks[best]
}

# fread() skips or stops at lines that it finds irregular, so it sees only lines
# of one width, and its result counts only if it has every one of them.
read_plain <- function(text, sep, columns, na = character()) {
  table <- tryCatch(
    suppressWarnings(data.table::fread(
      text = paste(c(text, ""), collapse = "\n"), sep = sep, dec = ".",
      header = FALSE, skip = 0, select = columns, integer64 = "double",
      na.strings = na[!is_numeral(na)], logical01 = FALSE, nThread = 1,
      showProgress = FALSE, data.table = FALSE
    )),
    error = function(e) NULL
  )
  if (identical(dim(table), c(length(text), length(columns))) &&
        all(vapply(table, is.numeric, logical(1)))) {
    matrix(as.double(unlist(table, use.names = FALSE)), length(text))
  }
}
