# Where a grid's data start, and which row names the nodes.

name_rows <- function(unit, numbers) {
  paste0(
    unit, if (length(numbers) > 1) "s", " ", toString(utils::head(numbers, 5)),
    if (length(numbers) > 5) sprintf(" and %d more", length(numbers) - 5)
  )
}

row_place <- function(grid, row) {
  paste0(grid$place, ", ", grid$unit, " ", grid$number[row])
}

# The grid's first rows, enough to reach well into the data: their `cells` and
# `kinds`, the columns that hold `numeric` data, and the `first` row of data.
top_rows <- function(grid, na, count = 16) {
  count <- min(count, length(grid$number))
  cells <- grid$cells(seq_len(count))
  kinds <- cell_kinds(cells, na)
  lower <- kinds[seq(count %/% 2 + 1, count), , drop = FALSE]
  numeric <- colSums(lower == "number") > colSums(lower == "text")
  numbers <- rowSums(kinds[, numeric, drop = FALSE] == "number")
  words <- rowSums(kinds[, numeric, drop = FALSE] == "text")
  dense <- which(numbers > sum(numeric) / 2 & words == 0)
  deep <- length(dense) > 0 && max(dense[1], which(words > numbers)) < count / 2
  if (!deep && count < min(length(grid$number), 1000)) {
    return(top_rows(grid, na, 4 * count))
  }
  if (!any(numeric)) {
    abort_read(c(
      "{grid$place} has no rows of numbers.",
      i = "If it should, check {.arg sep}, {.arg skip} and {.arg sheet}.",
      i = "If it holds answers in words, such as yes and no, read it with
           {.fn read.csv}. Give that data frame to {.fn mswdro}, with
           {.code family = \"ordinal\"} and any column of sites in {.arg site}."
    ))
  }
  list(
    cells = cells, kinds = kinds, numeric = numeric, numbers = numbers,
    widths = grid$width[seq_len(count)],
    words = words, first = c(dense, which.max(numbers - words))[1]
  )
}

# Returns the `header` row, or NULL, and the `first` row of data.
find_header <- function(grid, options) {
  if (grid$bare) {
    return(list(header = 1, first = 2))
  }
  top <- top_rows(grid, options$na)
  header <- options$header
  header <- if (is.numeric(header)) {
    match(header, grid$number)
  } else if (!isFALSE(header)) {
    detect_header(grid, top, isTRUE(header))
  }
  if (anyNA(header)) {
    abort_read("{grid$place} has nothing in {grid$unit} {options$header}, which
                {.arg header} names.")
  }
  first <- first_data_row(top, header)
  unused <- setdiff(seq_len(first - 1), header)
  if (length(unused) > 0) {
    note("Left out as titles, comments or units:
          {name_rows(grid$unit, grid$number[unused])}. Set {.arg header} if the
          names are there.")
  }
  list(header = header, first = first)
}

detect_header <- function(grid, top, required) {
  worded <- worded_header(grid, top, required)
  if (is.null(worded)) {
    return(numeric_header(grid, top, required) %||% no_header(grid, top))
  }
  # A title or a comment may have as many words as the table has columns.
  start <- top$cells[worded, 1]
  cells <- filled(top$cells[worded, ])
  has_words <- !all(grepl("^#*\\s*\\d*$", cells))
  doubtful <- is_set_apart(grid, worded) || has_words && startsWith(start, "#")
  header <- if (doubtful) numeric_header(grid, top, FALSE)
  # A hash before every name marks names, and one before them all a comment.
  comment <- all(has_words, grepl("^(#|//)", start), !all(grepl("^#", cells)))
  if (is.null(header) && !required && any(comment, is_sentence(cells))) {
    note("The words of {grid$unit} {grid$number[worded]} were taken as names:
          {.val {sub('^#+ *', '', cells)}}. Set {.code header = FALSE} if they
          are a comment or a title.")
  }
  header %||% worded
}

# Do these cells read as running text, or as a setting such as "TR = 2"?
is_sentence <- function(cells) {
  links <- c("and", "the", "of", "by", "with", "from", "for", "was", "=")
  any(cells %in% links) || endsWith(cells[1], ":")
}

# NULL, unless the row just above the data looks like a header of another width.
no_header <- function(grid, top) {
  row <- first_data_row(top, NULL) - 1
  names <- sum(top$kinds[row, ] == "text")
  if (names > 1 && !is_set_apart(grid, row) && !grid$comment[row] &&
        !is_remark(top$cells[row, ])) {
    abort_read(c(
      "{row_place(grid, row)} has {names} names, but there are
       {sum(top$numeric)} columns of numbers.",
      i = "Correct it, or check {.arg sep}. If it is a title, set
           {.code header = FALSE}."
    ))
  }
  NULL
}

is_remark <- function(cells) startsWith(cells[1], "#") && is_sentence(cells)

# Titles and units have no number. Without a header, a comment is not data
# either, nor is a sparse row such as "TR,2".
first_data_row <- function(top, header) {
  absent <- top$kinds == "missing" & top$cells != "-"
  data <- top$numbers > 0 | (top$words == 0 & rowSums(absent) > 0)
  data <- data | are_blank_observations(top, !is.null(header))
  rows <- seq_along(data)
  if (!is.null(header)) {
    # Such as "<0.1": a faulty value, and not a unit.
    digits <- array(grepl("^\\W?\\d", top$cells), dim(top$cells))
    data <- data | rowSums(digits) > sum(top$numeric) / 2
  } else {
    sparse <- rowSums(top$kinds != "empty") <= sum(top$numeric) / 2 + 1
    data <- data & !startsWith(top$cells[, 1], "#") &
      !(top$kinds[, 1] == "text" & top$numeric[1] & sparse &
          top$words >= top$numbers)
  }
  c(which((data | rows >= top$first) & rows > max(header, 0)), header + 1)[1]
}

# Rows with a label like that of the first full row, and no values. Without a
# header above them, only the label's digits tell them from a title.
are_blank_observations <- function(top, headed) {
  column <- which(!top$numeric & top$kinds[top$first, ] == "text")[1]
  if (is.na(column)) {
    return(FALSE)
  }
  labels <- top$cells[, column]
  shapes <- gsub("\\d+", "0", gsub("[[:alpha:]]+", "a", labels))
  dated <- grepl("\\d", labels)
  alike <- shapes == shapes[top$first] & (headed | dated)
  named <- headed & !dated & !dated[top$first] & grepl("^\\w", labels)
  top$words == 0 & top$widths >= max(which(top$numeric)) & (alike | named)
}

# The row above the data that has a name for each column of numbers.
worded_header <- function(grid, top, required) {
  above <- which(top$words > 0 & seq_along(top$words) < top$first)
  needed <- sum(top$numeric)
  names <- lapply(above, function(row) filled(top$cells[row, ]))
  # Where data are in doubt, `header` must settle it: see numeric_header().
  decimals <- vapply(names, function(x) sum(is_fraction(x)), 1)
  wide <- lengths(names) >= max(needed - 1, min(needed, 2)) &
    decimals < top$words[above]
  body <- last_filled(top$cells[top$first:length(top$words), , drop = FALSE])
  comment <- startsWith(top$cells[above, 1], "#")
  apart <- is_set_apart(grid, above)
  preferences <- list(
    lengths(names) <= body, !vapply(names, are_units, logical(1)),
    !vapply(names, anyDuplicated, 1L), !comment,
    top$words[above] > top$numbers[above], lengths(names) >= needed, !apart
  )
  # A comment or a title must fit the table's width to pass for its header.
  chosen <- wide & (!(comment | apart) | lengths(names) %in% needed:body)
  if (!required) chosen <- chosen & !vapply(names, is_remark, logical(1))
  for (preferred in preferences) {
    if (any(chosen & preferred)) chosen <- chosen & preferred
  }
  if (sum(chosen) > 1) {
    abort_read(c(
      "{grid$place}: each of {name_rows(grid$unit, grid$number[above[chosen]])}
       could hold the names of the nodes.",
      i = "Set {.arg header} to the number of the right one, or to FALSE if none
           is."
    ))
  }
  if (any(chosen)) above[chosen]
}

is_set_apart <- function(grid, rows) {
  grid$number[rows + 1] > grid$number[rows] + 1
}

is_fraction <- function(text) is_numeral(text) & !grepl("^[+-]?\\d+$", text)

are_units <- function(text) {
  units <- "^([(\\[].*[)\\]]|[-%]|units?|a\\.u\\.|[mk]?([mgsV]|Hz|Pa)|.?[CK])$"
  mean(grepl(units, text, perl = TRUE)) > 2 / 3
}

# The first row of numbers, if it holds names such as station numbers.
numeric_header <- function(grid, top, forced) {
  row <- first_data_row(top, NULL)
  below <- setdiff(which(top$numbers > 0), seq_len(row))
  if (forced || is_labelled_header(grid, top, row, below)) {
    return(row)
  }
  names <- filled(top$cells[row, ])
  labels <- gsub("\\d+", "0", top$cells[c(row, below), 1])
  labelled <- top$kinds[row, 1] == "text" && !top$numeric[1]
  if (labelled) names <- names[-1]
  if (length(below) == 0 || (labelled && labels[1] %in% labels[-1])) {
    return(NULL)
  }
  body <- top$cells[below, top$numeric, drop = FALSE]
  if (ncol(body) > 2) body <- body[, -1]
  body <- body[is_numeral(body)]
  if (are_codes(names, body, length(below), row_place(grid, row))) {
    note("The whole numbers in {grid$unit} {grid$number[row]} were taken as
          names, since the rows below have decimals. Set {.code header = FALSE}
          if they are data.")
    row
  }
}

# Its corner is empty, says "date" or stands above dates; or only this row was
# saved as text, or has signs such as "%".
is_labelled_header <- function(grid, top, row, below) {
  if (length(below) == 0) {
    return(FALSE)
  }
  corner <- top$cells[row, 1]
  labels <- top$cells[below, 1]
  marked <- grid$marked(c(row, below))
  signed <- function(rows) unit_signs(top$cells[rows, top$numeric]) != ""
  indexed <- all(labels != "") && (!top$numeric[1] || is_counter(labels))
  any(
    all(signed(row)) && !any(signed(below)),
    corner == "" & indexed, is_index_name(corner) & !corner %in% labels,
    !top$numeric[1] & !grepl("\\d", corner) & all(grepl("\\d{2}", labels)),
    marked[1] >= sum(top$numeric) - 1 & marked[1] > max(marked[-1], 1)
  )
}

is_counter <- function(text) {
  start <- match(text[1], c("0", "1")) - 1L
  isTRUE(start >= 0) &&
    identical(text, as.character(seq_along(text) + start - 1L))
}

# Are the `names` codes for nodes, given the `body` of `rows` rows below them?
are_codes <- function(names, body, rows, place) {
  codes <- rough_values(names)
  values <- stats::na.omit(rough_values(body))
  if (min(length(codes), length(values)) < 2 ||
        any(is.na(codes), duplicated(codes))) {
    return(FALSE)
  }
  span <- range(values)
  whole <- all(grepl("^\\d+$", names))
  outside <- all(codes > span[2]) | all(codes < span[1])
  ordered <- !is.unsorted(codes)
  fractions <- mean(is_fraction(body))
  if (all(whole, fractions > 0.6, outside | ordered)) {
    return(TRUE)
  }
  far <- all(codes > 10 * max(abs(span), 1))
  counting <- length(codes) > 2 & all(diff(codes) == 1)
  doubts <- c(far, fractions > 0.8, rows > 3 & (counting | (outside & ordered)))
  if (if (whole) any(doubts) else all(far, ordered, rows > 2)) {
    abort_open_codes(place, "header")
  }
  FALSE
}

abort_open_codes <- function(place, arg) {
  abort_read(c(
    "{place} holds numbers that may be data or the nodes' names.",
    i = "Set {.code {arg} = TRUE} or {.code {arg} = FALSE}."
  ))
}
