# Checks of single arguments.

is_number <- function(x) is.numeric(x) && length(x) == 1 && is.finite(x)

are_positive <- function(x, count) {
  is.numeric(x) && length(x) == count && all(is.finite(x) & x > 0)
}

is_plain_list <- function(x) {
  is.list(x) &&
    !inherits(x, c("data.frame", "mswdro_summary", "mswdro_subjects"))
}

# `open` excludes both ends of the range.
check_number <- function(x, min = -Inf, max = Inf, whole = FALSE, open = FALSE,
                         allow_null = FALSE, arg = deparse1(substitute(x))) {
  if (is.null(x) && allow_null) {
    return(invisible(x))
  }
  valid <- is_number(x) && all(
    x >= min, x <= max, !open | !x %in% c(min, max), !whole | x == round(x)
  )
  if (!valid) {
    words <- if (open) c("above", "below") else c("at least", "at most")
    range <- paste(words, c(min, max))[is.finite(c(min, max))]
    abort(paste0(
      "{.arg {arg}} must be one ", if (whole) "whole" else "finite", " number",
      if (length(range) > 0) paste0(", ", paste(range, collapse = " and ")),
      ", not {describe(x)}."
    ))
  }
  invisible(x)
}

check_level <- function(level) check_number(level, 0, 1, open = TRUE)

check_flag <- function(x, arg = deparse1(substitute(x))) {
  if (!rlang::is_bool(x)) {
    abort("{.arg {arg}} must be TRUE or FALSE, not {describe(x)}.")
  }
  invisible(x)
}

check_choice <- function(x, choices, arg = deparse1(substitute(x))) {
  if (!rlang::is_string(x) || !x %in% choices) {
    abort("{.arg {arg}} must be one of {.val {choices}}, not {describe(x)}.")
  }
  invisible(x)
}

check_dots_empty <- function(...) {
  if (...length() > 0) {
    unknown <- rlang::names2(rlang::enexprs(...))
    unknown[unknown == ""] <- "(unnamed)"
    abort(c(
      "Unknown argument{?s}: {.arg {unknown}}.",
      i = "Arguments after {.arg ...} need their full names."
    ))
  }
}

check_format <- function(found, known, arg) {
  if (!isTRUE(found <= known)) {
    abort(c(
      "{.arg {arg}} has format {describe(found)}, but this version of mswdro
       reads formats up to {known}.",
      i = "Update the package."
    ))
  }
}

# A list's names, with "prefix1", "prefix2", ... where it has none.
list_labels <- function(x, prefix) {
  labels <- rlang::names2(x)
  labels[labels == ""] <- paste0(prefix, seq_along(x))[labels == ""]
  if (anyDuplicated(labels)) {
    abort("More than one {prefix} is named
           {.val {unique(labels[duplicated(labels)])}}. Rename them.")
  }
  labels
}

# Weights in the order of `labels` that sum to one.
as_weights <- function(weights, labels) {
  if (!is.numeric(weights) || length(weights) != length(labels)) {
    abort("{.arg weights} must be {length(labels)} number{?s}, for
           {.val {labels}}, not {describe(weights)}.")
  }
  if (!is.null(names(weights))) {
    if (!setequal(names(weights), labels)) {
      abort("The names of {.arg weights} must be those of the sites:
             {.val {labels}}.")
    }
    weights <- weights[match(labels, names(weights))]
  }
  bad <- which(!is.finite(weights) | weights < 0)
  if (length(bad) > 0) {
    abort("{.arg weights} must be finite and not negative, but that of site
           {.val {labels[bad[1]]}} is {weights[bad[1]]}.")
  }
  if (sum(weights) == 0) {
    abort("{.arg weights} are all zero. Give at least one site some weight.")
  }
  stats::setNames(as.numeric(weights) / sum(weights), labels)
}
