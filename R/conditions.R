# Errors, warnings and checks of single arguments. Messages are cli text: the
# first line names the place and the cause, and an "i" line gives the cure.

abort <- function(message, class = NULL, ..., .envir = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(class, "mswdro_error"), ..., call = NULL, .envir = .envir
  )
}

warn <- function(message, class = NULL, .envir = parent.frame()) {
  cli::cli_warn(message, class = c(class, "mswdro_warning"), .envir = .envir)
}

inform <- function(message, class = NULL, .envir = parent.frame()) {
  cli::cli_inform(message, class = c(class, "mswdro_message"), .envir = .envir)
}

describe <- function(x) {
  if (is.null(x) || (is.atomic(x) && length(x) == 1)) {
    return(deparse1(if (is.factor(x)) as.character(x) else x))
  }
  paste0("a ", class(x)[1], " of length ", length(x))
}

is_number <- function(x) is.numeric(x) && length(x) == 1 && is.finite(x)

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
