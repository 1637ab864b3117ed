# Tables that R, SPSS and Stata have saved.

rds_matrix <- function(path, options) {
  place <- file_place(path)
  x <- tryCatch(suppressWarnings(readRDS(path)), error = function(e) {
    abort_read("{place} is cut off, or was not written by {.fn saveRDS}.")
  })
  if (is.data.frame(x)) x <- as.data.frame(x, optional = TRUE)
  if (!is.matrix(x) && !is.data.frame(x)) x <- as_numeric_matrix(x, place)
  groups <- lapply(group_columns(place, colnames(x), options), function(j) {
    as_labelled_text(x[, j])
  })
  names <- colnames(x)
  kept <- kept_columns(place, names, ncol(x), options)
  if (length(kept) < ncol(x)) x <- x[, kept, drop = FALSE]
  if (is.data.frame(x) && !all(vapply(x, is.numeric, TRUE))) {
    numeric <- vapply(x, is.numeric, TRUE)
    warn_long_format(place, as.matrix(x[numeric]), as.list(x[!numeric]))
  }
  x <- without_codes(labelled_matrix(x, place, options), options$na)
  if (isTRUE(options$transpose)) {
    return(nodes_from_rows(x, place, names, options))
  }
  note_label_nodes(x)
  note_empty_columns(x)
  with_groups(x, groups, place, "row", seq_len(nrow(x)), options)
}

labelled_matrix <- function(x, place, options) {
  labels <- x[, 1]
  if (!(options$row_names %||% (is.data.frame(x) && !is.numeric(labels)))) {
    return(as_numeric_matrix(x, place))
  }
  if (is.null(options$row_names) && any(is_numeral(as.character(labels)))) {
    inform("{place}: the first column is not numeric, and was taken as row
            labels.")
  }
  x <- as_numeric_matrix(x[, -1, drop = FALSE], place)
  `rownames<-`(x, as.character(labels))
}

# A column as text, with "" where it is missing.
as_text <- function(x) {
  text <- if (is.numeric(x)) sprintf("%.15g", unclass(x)) else as.character(x)
  trim_cells(replace(text, is.na(x), ""))
}

as_labelled_text <- function(x) labelled_text(x, as_text(x))

# An SPSS or Stata file as a grid, as described in read-delimited.R. Its row 0
# has the names.
haven_grid <- function(path, options) {
  table <- read_haven(path, options$encoding)
  column <- function(rows, j, as = as_labelled_text) {
    text <- rep(names(table)[j], length(rows))
    replace(text, rows > 1, as(table[[j]][rows[rows > 1] - 1]))
  }
  count <- nrow(table) + 1
  list(
    place = file_place(path), unit = "row", number = seq_len(count) - 1,
    width = rep(ncol(table), count), comment = logical(count), open = FALSE,
    bare = TRUE, column = column,
    cells = function(rows) {
      cells <- lapply(seq_along(table), column, rows = rows, as = as_cells)
      matrix(unlist(cells), length(rows))
    },
    marked = function(rows) numeric(length(rows)),
    padded = function(rows, n) logical(length(rows)),
    plain = function(rows, columns, dec, sample) {
      lapply(unname(as.list(table)[columns]), function(x) {
        if (is.numeric(x)) as.double(x)[rows - 1] else as_text(x[rows - 1])
      })
    }
  )
}

# With three decimals, a stored number could pass for grouped thousands.
as_cells <- function(x) {
  if (is.numeric(x)) sub("(\\.\\d{3})$", "\\10", as_text(x)) else as_text(x)
}

# A file's value labels come last, and haven does not miss them.
check_stata_end <- function(path) {
  bytes <- read_bytes(path)
  if (starts_with_bytes(bytes, charToRaw("<stata_dta>")) &&
        length(grepRaw("</stata_dta>", utils::tail(bytes, 64))) == 0) {
    abort_read("{file_place(path)} is cut off. Copy or download it again.")
  }
}

# haven turns the codes that are declared missing into NA.
read_haven <- function(path, encoding) {
  rlang::check_installed("haven", "to read SPSS and Stata files.")
  stata <- has_extension(path, "dta")
  if (stata) check_stata_end(path)
  tryCatch(
    if (stata) {
      haven::read_dta(path, encoding, .name_repair = "minimal")
    } else if (has_extension(path, "por")) {
      haven::read_por(path, .name_repair = "minimal")
    } else {
      haven::read_sav(path, encoding, .name_repair = "minimal")
    },
    error = function(e) {
      abort_read(c(
        "{file_place(path)} is not a readable {if (stata) 'Stata' else 'SPSS'}
         file: it is cut off, in another encoding, or of another kind.",
        x = "{conditionMessage(e)}",
        i = "Copy or save it again, or set {.arg encoding}."
      ))
    }
  )
}
