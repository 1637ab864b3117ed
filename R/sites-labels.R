# The labels of sites and subjects, and names that differ only in their typing.

# Without any kind of space at either end.
trim_cells <- function(text) {
  edged <- grepl("^[^!-~]|[^!-~]$", text, perl = TRUE, useBytes = TRUE)
  text[edged] <- gsub("^[\\h\\v]+|[\\h\\v]+$", "", text[edged], perl = TRUE)
  text
}

# Equal for texts that look the same: Unicode's forms of one letter, characters
# without width, and the kind and number of spaces do not count.
look_key <- function(text) {
  odd <- which(grepl("[^ -~]", text, perl = TRUE, useBytes = TRUE))
  if (length(odd) > 0) {
    valid <- iconv(enc2utf8(text[odd]), "UTF-8", "UTF-8", sub = "byte")
    valid <- utf8::utf8_normalize(valid, remove_ignorable = TRUE)
    text[odd] <- gsub("[\\h\\v]", " ", valid, perl = TRUE)
  }
  gsub(" +(?= )", "", trim_cells(text), perl = TRUE)
}

# Also equal if only the case, a final stop or what parts the words differs.
# "1.1" is not "11", and "CD4-" is not "CD4".
near_key <- function(text) {
  text <- sub("(?<=[^.])[.,;:]$", "", tolower(look_key(text)), perl = TRUE)
  gsub("(?<=\\pL)[ ._-]+(?=[\\pL\\d])|(?<=\\d)[ ._-]+(?=\\pL)", "", text,
       perl = TRUE)
}

# The sets of two or more `names` that are nearly the same.
near_twins <- function(names) {
  key <- near_key(names)
  twinned <- key %in% key[duplicated(key)]
  unname(split(names[twinned], match(key, key)[twinned]))
}

twins_text <- function(twins) {
  some_of(vapply(twins, function(x) paste(quoted(x), collapse = " and "), ""))
}

# Each of the `wanted` names as it stands among `names`, if only one fits.
in_any_case <- function(wanted, names) {
  for (i in which(!wanted %in% names)) {
    alike <- names[tolower(look_key(names)) %in% tolower(look_key(wanted[i]))]
    if (length(alike) == 1) wanted[i] <- alike
  }
  wanted
}

# The columns by which dplyr has grouped `x`, or NULL.
grouping_columns <- function(x, except = NULL) {
  if (inherits(x, "grouped_df")) {
    except <- c(".rows", in_any_case(except, names(x)))
    columns <- setdiff(names(attr(x, "groups")), except)
    if (length(columns) > 0) columns
  }
}

# A factor in the order of `x`'s own levels, or else of appearance. Labels that
# look the same are one, and a blank is missing. `arg` is what they label.
label_factor <- function(x, arg) {
  if (!is.atomic(x)) {
    abort("{.arg {arg}} must have one label for each row, not {describe(x)}.")
  }
  if (!is.factor(x)) {
    text <- labelled_text(x)
    x <- factor(text, unique(text))
  }
  x <- factor(x)
  spelt <- levels(x)
  key <- look_key(spelt)
  plain <- order(spelt != key)
  joined <- replace(spelt[plain][match(key, key[plain])], key == "", NA)
  changed <- unique(joined[which(joined != spelt)])
  if (length(changed) > 0) {
    inform(
      "Joined the {arg} labels that look the same, and differ only in spaces or
       in their Unicode form: {.val {changed}}.",
      class = "mswdro_label_message"
    )
  }
  `levels<-`(x, joined)
}

# SPSS and Stata keep a code in each cell, and the codes' labels beside them.
# `text` stands where a value has no label.
labelled_text <- function(x, text = NULL) {
  codes <- attr(x, "labels", exact = TRUE)
  if (inherits(x, "haven_labelled")) x <- as.vector(plain_numbers(x))
  text <- text %||% replace(as.character(x), is.na(x), NA)
  if (!is.null(names(codes))) {
    at <- replace(match(x, codes), is.na(x), NA)
    text[!is.na(at)] <- names(codes)[at[!is.na(at)]]
  }
  text
}

# One label for each row of `x`. Several `columns` give one, such as "A/before",
# to each combination.
row_labels <- function(x, columns, arg) {
  parts <- lapply(columns, function(j) {
    label_factor(if (is.matrix(x)) x[, j] else x[[j]], arg)
  })
  if (length(parts) == 1) {
    return(parts[[1]])
  }
  key <- do.call(paste, lapply(parts, as.integer))
  rows <- do.call(order, c(parts, na.last = NA))
  first <- rows[!duplicated(key[rows])]
  labels <- do.call(paste, c(lapply(parts, `[`, first), sep = "/"))
  factor(key, key[first], make.unique(labels))
}

# `names` are those of the checked `sites`, less any that the package gave.
warn_near_labels <- function(sites, names) {
  subjects <- lapply(sites, function(site) {
    if (!is.null(site$subject)) near_twins(levels(site$subject))
  })
  twins <- c(near_twins(names), unlist(unname(subjects), recursive = FALSE))
  if (length(twins) > 0) {
    warn(c(
      "Labels that differ only in case, spaces or punctuation are fitted as
       different sites or subjects: {twins_text(twins)}.",
      i = "If they are one, spell them alike."
    ), class = "mswdro_label_warning")
  }
}
