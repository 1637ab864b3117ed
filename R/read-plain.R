# Many lines at once, through fread().

# Takes the place of commas between cells, where numbers hold commas too.
spare_sep <- "\x1f"

# fread() skips or stops at lines that it finds irregular, so it sees only lines
# of one width, and its result counts only if it has every one of them.
read_plain <- function(text, sep, columns, na = character(), dec = ".") {
  lines <- if (sep == dec) replace_unquoted(sep, spare_sep, text) else text
  table <- tryCatch(
    suppressWarnings(data.table::fread(
      text = paste(c(lines, ""), collapse = "\n"),
      sep = if (sep == dec) spare_sep else sep, dec = dec, header = FALSE,
      skip = 0, select = columns, integer64 = "double",
      na.strings = na[!is_numeral(na)], logical01 = FALSE, encoding = "UTF-8",
      nThread = 1, showProgress = FALSE, data.table = FALSE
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
  numerals <- is_numeral(sample)
  found <- unit_signs(replace(sample, !numerals, ""))
  signs <- character(length(columns))
  signs[col(sample)[found != ""]] <- found[found != ""]
  used <- setdiff(signs, "")
  thousands <- thousands_pattern(sample[numerals], dec)
  patterns <- c(
    sprintf("(?<!\\d)\\Q%1$s\\E(?:\u00a0)?|(?:\u00a0)?\\Q%1$s\\E(?!\\d)", used),
    thousands
  )
  if (length(patterns) == 0) {
    return(read_plain(text, sep, columns, na, dec))
  }
  between <- if (sep == "," && !is.null(thousands)) spare_sep else sep
  lines <- if (between == sep) text else replace_unquoted(sep, between, text)
  lines <- replace_bytes(paste(patterns, collapse = "|"), "", lines)
  table <- read_plain(lines, between, columns, na, dec)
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

# Matches the mark that groups thousands in `numerals`, if one does, but not
# among decimals nor after a start such as "0" or "1234".
thousands_pattern <- function(numerals, dec) {
  marks <- c(chartr(".,", ",.", dec), "'", " ", "\u00a0", "\u202f")
  between <- sprintf("(?<=\\d)\\Q%s\\E(?=\\d{3}(?!\\d))", marks)
  shown <- lengths(lapply(between, grep, numerals, perl = TRUE)) > 0
  if (any(shown)) {
    skipped <- sprintf("(?:[%s]|(?<![\\d.,])(?:0|\\d{4}))[\\d.,]*+", dec)
    paste0(skipped, "(*SKIP)(*FAIL)|", between[shown][1])
  }
}
