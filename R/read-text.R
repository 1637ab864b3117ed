# From a file's bytes to lines of UTF-8 text.

file_place <- function(path) paste0("File ", encodeString(path, quote = "\""))

has_extension <- function(path, pattern) {
  grepl(paste0("\\.(", pattern, ")(\\.(gz|bz2|xz))?$"), path, TRUE)
}

abort_read <- function(message, .envir = parent.frame()) {
  abort(message, class = "mswdro_read_error", .envir = .envir)
}

check_file <- function(path, arg = deparse1(substitute(path))) {
  if (!rlang::is_string(path)) {
    abort("{.arg {arg}} must be the path of one file, not {describe(path)}.")
  }
  if (dir.exists(path)) {
    abort_read("{.val {path}} is a folder, where one file is needed.")
  }
  if (!file.exists(path)) abort_read("{file_place(path)} does not exist.")
  if (file.access(path, 4) != 0) {
    abort_read("{file_place(path)} cannot be read: permission is denied.")
  }
}

starts_with_bytes <- function(bytes, mark) {
  identical(bytes[seq_len(min(length(mark), length(bytes)))], as.raw(mark))
}

read_bytes <- function(path) {
  # gzfile() also reads bzip2, xz and plain files.
  connection <- withr::local_connection(gzfile(path, "rb"))
  damaged <- function(condition) {
    abort_read("{file_place(path)} is compressed, and cut off or damaged. Copy
                or download it again.")
  }
  chunks <- list(raw())
  repeat {
    chunk <- tryCatch(
      readBin(connection, "raw", max(file.size(path), 65536)),
      warning = identity, error = identity
    )
    if (!is.raw(chunk)) damaged()
    if (length(chunk) == 0) break
    chunks[[length(chunks) + 1]] <- chunk
  }
  bytes <- unlist(chunks)
  if (gzip_stated_size(path) > length(bytes) || is_cut_bzip2(path)) damaged()
  bytes
}

# R reads a truncated bzip2 stream without complaint, unless it is in memory.
is_cut_bzip2 <- function(path) {
  connection <- withr::local_connection(file(path, "rb", raw = TRUE))
  magic <- readBin(connection, "raw", 3)
  if (!identical(magic, charToRaw("BZh"))) {
    return(FALSE)
  }
  stream <- c(magic, readBin(connection, "raw", file.size(path)))
  inherits(try(memDecompress(stream, "bzip2"), silent = TRUE), "try-error")
}

# R reads a truncated gzip stream without complaint, but a whole one ends with
# the size of its content. Zero for other files.
gzip_stated_size <- function(path) {
  connection <- withr::local_connection(file(path, "rb", raw = TRUE))
  if (!starts_with_bytes(readBin(connection, "raw", 2), c(0x1f, 0x8b))) {
    return(0)
  }
  rest <- readBin(connection, "raw", file.size(path))
  sum(as.integer(utils::tail(rest, 4)) * 256^(0:3))
}

# By the byte-order mark, or else by where ASCII characters have their zeros.
marked_encoding <- function(bytes) {
  marks <- list(
    "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
    "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff),
    "UTF-8" = c(0xef, 0xbb, 0xbf)
  )
  marked <- vapply(marks, starts_with_bytes, logical(1), bytes = bytes)
  if (any(marked)) {
    return(names(which(marked))[1])
  }
  pairs <- matrix(bytes[seq_len(min(length(bytes) %/% 2, 200) * 2)] == 0, 2)
  zeros <- which(rowSums(pairs) > ncol(pairs) / 2)
  if (length(zeros) == 1) c("UTF-16BE", "UTF-16LE")[zeros]
}

decode_bytes <- function(bytes, encoding, place, note) {
  convert <- function(from) {
    tryCatch(iconv(list(bytes), from, "UTF-8"), error = function(e) NA)
  }
  encoding <- marked_encoding(bytes) %||% encoding
  text <- convert(encoding %||% "UTF-8")
  if (is.null(encoding) && !(is.character(text) && validUTF8(text) &&
                               !is.na(text))) {
    text <- stats::na.omit(c(convert("CP1252"), convert("latin1"), NA))[1]
    note("It is not UTF-8, and was read as Windows-1252 (Latin-1). Set
          {.arg encoding} if the names look wrong.")
  }
  if (is.na(text) || !validUTF8(text)) {
    abort_read(c(
      "{place} is not {encoding %||% 'plain'} text: it is binary, damaged or in
       another encoding.",
      i = "Save it as CSV, or set {.arg encoding}."
    ))
  }
  if (startsWith(text, "\ufeff")) text <- sub("\ufeff", "", text, fixed = TRUE)
  text
}

# The attribute "open" says that the last line has no line break.
read_lines <- function(path, encoding, note) {
  text <- decode_bytes(read_bytes(path), encoding, file_place(path), note)
  if (grepl("\r", text, fixed = TRUE, useBytes = TRUE)) {
    text <- gsub("\r{1,2}\n|\r", "\n", text, perl = TRUE, useBytes = TRUE)
  }
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  Encoding(lines) <- "UTF-8"
  structure(lines, open = !endsWith(text, "\n"))
}
