# Errors, warnings and messages. They are cli text: the first line names the
# place and the cause, and an "i" line gives the cure.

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

plain_message <- function(condition) {
  gsub("\\s+", " ", cli::ansi_strip(conditionMessage(condition)))
}
