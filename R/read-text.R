# From a file's bytes to lines of UTF-8 text.

file_place <- function(path) paste0("File ", encodeString(path, quote = "\""))

has_extension <- function(path, pattern) {
  grepl(paste0("\\.(", pattern, ")(\\.(gz|bz2|xz))?$"), path, TRUE)
}

abort_read <- function(message, .envir = parent.frame()) {
  abort(message, class = "mswdro_read_error", .envir = .envir)
}

inform_read <- function(message) {
  inform(message, class = "mswdro_read_message", .envir = parent.frame())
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

# How compressed files start.
packed_marks <- list(
  gzip = c(0x1f, 0x8b), bzip2 = charToRaw("BZh"), xz = c(0xfd, 0x37, 0x7a),
  lzma = c(0x5d, 0, 0, 0x80), lzma_utils = c(0xff, 0x4c, 0x5a)
)

read_bytes <- function(path) {
  stored <- readBin(path, "raw", file.size(path))
  if (!any(vapply(packed_marks, starts_with_bytes, TRUE, bytes = stored))) {
    return(stored)
  }
  # gzfile() reads them all.
  connection <- withr::local_connection(gzfile(path, "rb"))
  chunks <- list()
  repeat {
    chunk <- tryCatch(
      readBin(connection, "raw", max(length(stored), 65536)),
      warning = function(w) NULL, error = function(e) NULL
    )
    if (length(chunk) == 0) break
    chunks <- c(chunks, list(chunk))
  }
  bytes <- as.raw(unlist(chunks))
  if (is.null(chunk) || is_cut_stream(stored, length(bytes))) {
    abort_read("{file_place(path)} is compressed, and cut off or damaged. Copy
                or download it again.")
  }
  bytes
}

# R unpacks truncated streams without complaint. But a whole gzip stream ends
# with the `size` of its content, and bzip2 is checked when it is in memory.
is_cut_stream <- function(stored, size) {
  if (starts_with_bytes(stored, packed_marks$gzip)) {
    return(sum(as.integer(utils::tail(stored, 4)) * 256^(0:3)) > size)
  }
  starts_with_bytes(stored, packed_marks$bzip2) &&
    inherits(try(memDecompress(stored, "bzip2"), silent = TRUE), "try-error")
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

# NA unless the bytes are text in that encoding. No text holds a zero byte.
as_utf8 <- function(bytes, encoding) {
  text <- tryCatch(
    if (encoding == "UTF-8" && !identical(utils::tail(bytes, 1), raw(1))) {
      rawToChar(bytes)
    } else {
      iconv(list(bytes), encoding, "UTF-8")
    },
    error = function(e) NA_character_
  )
  if (validUTF8(text)) text else NA
}

decode_bytes <- function(bytes, encoding, place) {
  encoding <- marked_encoding(bytes) %||% encoding
  text <- as_utf8(bytes, encoding %||% "UTF-8")
  if (is.na(text) && is.null(encoding)) {
    text <- as_utf8(bytes, "CP1252")
    if (is.na(text)) text <- as_utf8(bytes, "latin1")
    note("It is not UTF-8, and was read as Windows-1252 (Latin-1). Set
          {.arg encoding} if the names look wrong.")
  }
  if (is.na(text)) {
    abort_read(c(
      "{place} is not {encoding %||% 'plain'} text: it is binary, damaged or in
       another encoding.",
      i = "Save it as CSV, or set {.arg encoding}."
    ))
  }
  mark <- "^\\xef\\xbb\\xbf"
  if (matches(text, mark)) replace_bytes(mark, "", text, sub) else text
}

# The attribute "open" says that the last line has no line break.
read_lines <- function(path, encoding) {
  text <- decode_bytes(read_bytes(path), encoding, file_place(path))
  if (matches(text, "\r")) {
    text <- gsub("\r{1,2}\n|\r", "\n", text, perl = TRUE, useBytes = TRUE)
  }
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  Encoding(lines) <- "UTF-8"
  structure(lines, open = !endsWith(text, "\n"))
}
