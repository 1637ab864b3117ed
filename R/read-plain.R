# Many lines at once, through fread().

# fread() skips or stops at lines that it finds irregular, so it sees only lines
# of one width, and its result counts only if it has every one of them.
read_plain <- function(text, sep, columns, na = character(), dec = ".") {
  lines <- text
  if (sep == dec) lines <- replace_unquoted(sep, "\t", text)
  table <- tryCatch(
    suppressWarnings(data.table::fread(
      text = paste(c(lines, ""), collapse = "\n"),
      sep = if (sep == dec) "\t" else sep, dec = dec, header = FALSE, skip = 0,
      select = columns, integer64 = "double", na.strings = na[!is_numeral(na)],
      logical01 = FALSE, encoding = "UTF-8", nThread = 1, showProgress = FALSE,
      data.table = FALSE
    )),
    error = function(e) NULL
  )
  if (identical(dim(table), c(length(text), length(columns)))) {
    Map(function(values, j) {
      if (is.character(values)) {
        trim_cells(replace(values, is.na(values), ""))
      } else if (is.vector(values, "numeric") || all(is.na(values))) {
        as.double(values)
      } else {
        # Dates and truth values, as they are written.
        split_column(text, sep, j)
      }
    }, unname(as.list(table)), columns)
  }
}

# read_plain(), after removing the signs and the marks between thousands that
# the `sample` of the columns' cells shows. A column's attribute "sign" has what
# it lost. Columns that this does not make plain come as they are written.
read_ornate <- function(text, sep, columns, na, dec, sample) {
  signs <- apply(sample, 2, function(cells) {
    found <- unit_signs(cells[is_numeral(cells)])
    c(found[found != ""], "")[1]
  })
  used <- setdiff(signs, "")
  patterns <- c(
    sprintf("(?<!\\d)\\Q%1$s\\E(?:\u00a0)?|(?:\u00a0)?\\Q%1$s\\E(?!\\d)", used),
    thousands_pattern(sample, dec)
  )
  if (length(patterns) == 0) {
    return(read_plain(text, sep, columns, na, dec))
  }
  lines <- if (sep == ",") replace_unquoted(sep, "\t", text) else text
  lines <- replace_bytes(paste(patterns, collapse = "|"), "", lines)
  table <- read_plain(lines, if (sep == ",") "\t" else sep, columns, na, dec)
  plain <- vapply(table, is.double, logical(1))
  # Each sign must stand once in every value of its columns, and nowhere else.
  tallies <- function(sign) {
    values <- unlist(table[signs == sign])
    expected <- rowSums(matrix(!is.na(values), length(text)))
    is.double(values) && all(count_character(text, sign) == expected)
  }
  if (!any(plain) || !all(vapply(used, tallies, logical(1)))) {
    return(read_plain(text, sep, columns, na, dec))
  }
  table <- Map(structure, table, sign = signs)
  rest <- list()
  if (!all(plain)) rest <- read_plain(text, sep, columns[!plain], na, dec)
  if (!is.null(rest)) replace(table, !plain, rest)
}

# Matches the mark that groups thousands in the `sample`, if one does, but not
# among decimals nor after a start such as "0" or "1234".
thousands_pattern <- function(sample, dec) {
  marks <- c(chartr(".,", ",.", dec), "'", " ", "\u00a0", "\u202f")
  between <- sprintf("(?<=\\d)\\Q%s\\E(?=\\d{3}(?!\\d))", marks)
  numerals <- sample[is_numeral(sample)]
  shown <- lengths(lapply(between, grep, numerals, perl = TRUE)) > 0
  if (any(shown)) {
    skipped <- sprintf("(?:[%s]|(?<![\\d.,])(?:0|\\d{4}))[\\d.,]*+", dec)
    paste0(skipped, "(*SKIP)(*FAIL)|", between[shown][1])
  }
}
