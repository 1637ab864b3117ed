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
#   padded(rows, n)  TRUE for rows that are seen at once to end in n empty cells
#   plain(rows, columns, dec, sample)  a list with each column as numbers, or as
#                  text where that takes more than a quick reading; or NULL.
#                  `sample` has some of their cells
#   bare           is it known to be a row of names, then nothing but data?

delimited_grid <- function(path, options) {
  place <- file_place(path)
  lines <- read_lines(path, options$encoding)
  blank <- matches(lines, "^(\\s*|```\\w*|\\x1a)$")
  number <- which(seq_along(lines) > options$skip & !blank)
  records <- join_quoted(lines[number], number, place)
  declared <- grepl("^\"?sep=.\"?$", records$text[1])
  sep <- options$sep %||%
    if (declared) sub("^\"?sep=(.).*", "\\1", records$text[1])
  if (declared) records <- lapply(records, `[`, -1)
  records <- without_volume_labels(records, place)
  sep <- sep %||% guess_separator(records$text)
  text <- records$text
  if (sep %in% c("", " ")) {
    text <- spaces_to_tabs(text)
    sep <- "\t"
  }
  filled <- matches(text, sprintf("[^\\s\"\\%s]", sep))
  note_empty_rows(records$number, filled, "line")
  text <- text[filled]
  width <- count_cells(text, sep)
  list(
    place = place, unit = "line", number = records$number[filled],
    comment = are_comments(records$text[filled], width), bare = FALSE,
    width = width, open = attr(lines, "open"), dec = if (sep == ";") ",",
    cells = function(rows) split_cells(text[rows], sep, width[rows]),
    column = function(rows, j) split_column(text[rows], sep, j),
    marked = function(rows) count_character(text[rows], "\"") %/% 2,
    padded = function(rows, n) endsWith(text[rows], strrep(sep, n)),
    plain = function(rows, columns, dec, sample) {
      lines <- text[rows]
      lacking <- max(width[rows]) - width[rows]
      if (any(lacking > 0)) lines <- paste0(lines, strrep(sep, lacking))
      read_ornate(lines, sep, columns, options$na, dec, sample)
    }
  )
}

# Without a space after it, a hash may also start a header, a row's label or a
# spreadsheet's error.
are_comments <- function(text, width) {
  hashed <- matches(text, "^\\s*#")
  found <- trimws(text[hashed], "left")
  worded <- grepl("^#+([^[:upper:]\\d]|[[:upper:]][[:lower:]]|$)", found,
                  perl = TRUE)
  unlike <- width[hashed] != which.max(tabulate(width[!hashed])) |
    !grepl("\\d", found)
  below <- cumsum(!hashed)[hashed] > 0
  replace(hashed, hashed, startsWith(found, "# ") | (worded & unlike & below))
}

# Among the rows, an empty one may have been an observation.
note_empty_rows <- function(number, filled, unit) {
  inside <- !filled & cumsum(filled) > 0 & rev(cumsum(rev(filled))) > 0
  if (any(inside)) note("Left out as empty: {name_rows(unit, number[inside])}.")
}

count_character <- function(text, character) {
  rest <- gsub(character, "", text, fixed = TRUE, useBytes = TRUE)
  (nchar(text, "bytes") - nchar(rest, "bytes")) %/% nchar(character, "bytes")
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

# These match bytes, since one accent in a file would slow every line.
matches <- function(text, pattern) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

replace_bytes <- function(pattern, replacement, text, how = gsub) {
  text <- how(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
  `Encoding<-`(text, "UTF-8")
}

replace_unquoted <- function(pattern, replacement, text) {
  pattern <- paste0("\"[^\"]*+\"(*SKIP)(*FAIL)|", pattern)
  replace_bytes(pattern, replacement, text)
}

spaces_to_tabs <- function(text) {
  text <- replace_bytes("^[ \t]*([#%;!]+|//)[ \t]+", "#", text, sub)
  text <- replace_unquoted("[ \t]++", "\t", text)
  edged <- startsWith(text, "\t") | endsWith(text, "\t")
  last <- nchar(text[edged]) - endsWith(text[edged], "\t")
  text[edged] <- substr(text[edged], 1 + startsWith(text[edged], "\t"), last)
  text
}

count_cells <- function(text, sep) {
  unquoted <- gsub("\"[^\"]*+\"", "", text, perl = TRUE, useBytes = TRUE)
  count_character(unquoted, sep) + 1L
}

split_column <- function(text, sep, j) {
  mark <- paste0("\\", sep)
  cell <- sprintf("(?:\"[^\"]*+\"|[^\"%s]++)*+", mark)
  # A pattern can only be repeated so often.
  for (count in c(rep(500, (j - 1) %/% 500), (j - 1) %% 500)[j > 1]) {
    before <- sprintf("^(?:%s(?:%s|$)){%d}", cell, mark, count)
    text <- replace_bytes(before, "", text, sub)
  }
  first <- sprintf("^(?:\"([^\"]*+)\"(?=%s|$)|(%s)).*", mark, cell)
  text <- replace_bytes(first, "\\1\\2", text, sub)
  quoted <- matches(text, "\"")
  if (any(quoted)) text[quoted] <- split_cells(text[quoted], sep)[, 1]
  trim_cells(text)
}

split_cells <- function(text, sep, width = count_cells(text, sep)) {
  # The extra cell keeps an empty last one from being dropped.
  text <- paste0(text, strrep(sep, max(width) - width + 1), ".")
  cells <- if (any(matches(text, "\""))) {
    scan(
      text = text, what = "", sep = sep, quote = "\"", na.strings = character(),
      quiet = TRUE
    )
  } else {
    unlist(strsplit(text, sep, fixed = TRUE))
  }
  cells <- matrix(trim_cells(cells), length(text), byrow = TRUE)
  cells[, -ncol(cells), drop = FALSE]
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
  tabbed <- spaces_to_tabs(text)
  spaces <- share_of_numbers(tabbed, "\t")
  ragged <- length(unique(count_cells(tabbed, "\t"))) > 2
  wins <- if (shares[best] > 0) spaces == 1 && !ragged else spaces > 0
  if (wins) " " else marks[best]
}
