# Files for the readers' tests, removed when the calling test ends.

saved <- function(lines, ext = ".csv", end = "\n", encoding = "UTF-8",
                  mark = NULL, last = end, envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ext, .local_envir = envir)
  text <- enc2utf8(paste0(paste(lines, collapse = end), last))
  bytes <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  writeBin(c(as.raw(mark), bytes), path)
  path
}

read_quietly <- function(path, ...) suppressMessages(read_signals(path, ...))

# Everything that `code` says in messages and warnings, on one line.
said <- function(code) {
  heard <- character()
  listen <- function(condition) {
    heard <<- c(heard, conditionMessage(condition))
    rlang::cnd_muffle(condition)
  }
  withCallingHandlers(code, message = listen, warning = listen)
  gsub("\\s+", " ", paste(heard, collapse = " "))
}

sample_signals <- function(nodes = c("left", "c\u00f4t\u00e9", "far right")) {
  values <- c(
    1.5, -2.25, 1234.5, 0.125, -7.75, 3.5, 10.25, 0.5, -1.5, 4.75, 2.5, -0.25,
    -3.5, 6.25, 8.5, -9.75, 0.75, 5.5
  )
  matrix(values, 6, dimnames = if (!is.null(nodes)) list(NULL, nodes))
}

as_lines <- function(x, sep = ",", dec = ".", quote = "") {
  cells <- rbind(colnames(x), matrix(chartr(".", dec, x), nrow(x)))
  cells[] <- paste0(quote, cells, quote)
  apply(cells, 1, paste, collapse = sep)
}
