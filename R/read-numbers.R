# Numbers and missing values as people write them.

missing_words <- c(
  "", "NA", "N/A", "n/a", "na", "n.a.", "N.A.", "<NA>", "NaN", "nan", "NAN",
  "NULL", "null", "None", "none", "missing", ".", "-", "--", "?", "#N/A", "#NA",
  "#NULL!", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"
)

is_missing <- function(text, na = missing_words) {
  text %in% c(na, toupper(na), "\u2013", "\u2014")
}

currency_codes <- "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD"

# A currency sign before or after a number, or a percent sign after it.
unit_sign <- sprintf(
  paste0(
    "^[-+(]?\\K\\h*(%1$s|(?:%2$s)\\h)\\h*(?=[-+(]?[\\d.,])|",
    "(?<=[\\d)])\\h*(%1$s|\\h(?:%2$s)|[%%\u2030])(?=\\)?$)"
  ),
  "(?:US|R|A|C|NZ|HK)?\\p{Sc}", currency_codes
)

# The currency or percent sign of each cell, or "".
unit_signs <- function(text) {
  signs <- character(length(text))
  odd <- which(matches(text, "[^0-9.,eE+-]"))
  text <- sub("^\u2212", "-", text[odd])
  found <- regexpr(unit_sign, text, perl = TRUE)
  signs[odd[found > 0]] <- trim_cells(regmatches(text, found))
  signs
}

# Typographic minus signs, full-width digits, currency and percent signs,
# accountants' negatives, and thousands set off by spaces or apostrophes.
tidy_numerals <- function(text) {
  odd <- matches(text, "[^0-9.,eE+-]|-$")
  if (!any(odd)) {
    return(text)
  }
  tidy <- text[odd]
  from <- c(0x2212, 0x2013, 0xff0d, 0xff0e, 0xff10:0xff19, 0xa0, 0x202f, 0x2009)
  to <- c("-", "-", "-", ".", 0:9, " ", " ", " ")
  wide <- which(nchar(tidy, "bytes") > nchar(tidy))
  for (i in seq_along(from)[length(wide) > 0]) {
    tidy[wide] <- gsub(intToUtf8(from[i]), to[i], tidy[wide], fixed = TRUE)
  }
  tidy <- sub(unit_sign, "", tidy, perl = TRUE)
  tidy <- sub("^\\(([0-9.,' ]+)\\)$|^([0-9.,' ]+)-$", "-\\1\\2", tidy)
  grouped <- grepl("^[+-]?\\d{1,3}([ ']\\d{3})+([.,]\\d*)?$", tidy, perl = TRUE)
  tidy[grouped] <- gsub("[ ']", "", tidy[grouped])
  tidy <- sub("^([+-]?)(inf|infinity|\u221e)$", "\\1Inf", tidy, TRUE)
  text[odd] <- sub("^([+-]?[0-9.]+)[dD]([+-]\\d+)$", "\\1e\\2", tidy)
  text
}

# Is tidy text a number, if `dec` is the decimal mark and the other mark groups
# the thousands?
fits_mark <- function(text, dec) {
  pattern <- sprintf(
    paste0(
      "^[+-]?(Inf|((\\d+|[1-9]\\d{0,2}([%2$s]\\d{3})+)([%1$s]\\d*)?|",
      "[%1$s]\\d+)([eE][+-]?\\d+)?)$"
    ),
    dec, chartr(".,", ",.", dec)
  )
  matches(text, pattern)
}

is_numeral <- function(text) {
  fits <- matches(text, "^-?\\d++(\\.\\d++)?$")
  if (!all(fits)) {
    rest <- tidy_numerals(text[!fits])
    fits[!fits] <- fits_mark(rest, ".") | fits_mark(rest, ",")
  }
  fits
}

# Good enough to compare sizes: NA for all but simple numbers.
rough_values <- function(text) {
  suppressWarnings(as.double(chartr(",", ".", text)))
}

# "empty", "missing", "number" or "text", in the shape of `cells`.
cell_kinds <- function(cells, na = missing_words) {
  kinds <- cells
  kinds[] <- c("text", "number")[is_numeral(cells) + 1]
  kinds[is_missing(cells, na)] <- "missing"
  kinds[cells == ""] <- "empty"
  kinds
}

# A character matrix as numbers. `where(i)` names the place of the i-th cell.
parse_numbers <- function(cells, na, dec, default_dec, where) {
  text <- tidy_numerals(cells)
  text[is_missing(cells, na)] <- NA
  point <- fits_mark(text, ".") & !identical(dec, ",")
  comma <- fits_mark(text, ",") & !identical(dec, ".")
  bad <- which(!point & !comma & !is.na(text))
  if (length(bad) > 0) {
    abort_read(c(
      "{where(bad[1])}: {.val {cells[bad[1]]}} is not a number{
       if (is_numeral(cells[bad[1]])) ' with the given `dec`' else ''}
       ({length(bad)} such cell{?s} in all).",
      i = "Correct it, list it in {.arg na} if it marks a missing value, or
           list the column in {.arg drop}."
    ))
  }
  dim(point) <- dim(comma) <- dim(text)
  comma <- has_decimal_comma(text, point, comma, default_dec, where)
  text[comma] <- chartr(",.", ".,", text[comma])
  text <- gsub(",", "", text, fixed = TRUE)
  # Through the same parser as a clean file, to get the same last digit.
  values <- read_plain(ifelse(is.na(text), "NA", text), ",", 1L, "NA")
  matrix(as.double(values[[1]] %||% text), nrow(cells))
}

# Two `rows` of a `column` of the `cells` are written in different ways.
abort_mixed <- function(cells, rows, column, where, ways, cure) {
  abort_read(c(
    "{where(max(rows) + nrow(cells) * (column - 1))}: the column mixes {ways},
     as in {.val {cells[rows, column]}}.",
    i = "Save it again {cure}."
  ))
}

# The decimal mark that some `cells` prove, NA if they prove both, or NULL.
proven_mark <- function(cells) {
  text <- tidy_numerals(cells)
  votes <- fits_mark(text, ".") - fits_mark(text, ",")
  marks <- c(".", ",")[c(any(votes > 0), any(votes < 0))]
  if (length(marks) == 2) NA else if (length(marks) == 1) marks
}

# "1,234" and "1.234" can be read both ways. They follow the numbers that cannot
# in their column, or else in the file, or else the file's default.
has_decimal_comma <- function(text, point, comma, default_dec, where) {
  points <- colSums(point & !comma) > 0
  commas <- colSums(comma & !point) > 0
  for (j in which(points & commas)) {
    vote <- (point - comma)[, j]
    rows <- c(which.max(vote), which.min(vote))
    abort_mixed(text, rows, j, where, "decimal marks", "with one decimal mark")
  }
  unsure <- point & comma & grepl("[.,]", text) & !(points | commas)[col(text)]
  if (any(unsure) && any(points) == any(commas)) {
    marks <- unique(gsub("[^.,]", "", text[unsure]))
    if (any(points) || !(identical(marks, ".") ||
                           identical(marks, default_dec))) {
      first <- which(unsure & (grepl(",", text) | any(points)))
      first <- c(first, which(unsure))[1]
      abort_read(c(
        "{where(first)}: the mark in {.val {text[first]}} may set off decimals
         or thousands, and the other numbers do not settle it.",
        i = "Set {.code dec = \",\"} or {.code dec = \".\"}."
      ))
    }
    commas[!points] <- marks == ","
  }
  comma & (commas | (!points & any(commas)))[col(text)]
}
