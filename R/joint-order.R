# The order in which a joint fit's sites are drawn.

# A permutation of the sites or subjects in `parts`. What came from a column of
# the user's `input` is sorted, and what came as a list stays as it was.
joint_order <- function(parts, input, subject) {
  tables <- if (is_plain_list(input)) input else list(input)
  rank <- function(labels, from_column) {
    seen <- unique(labels)
    match(labels, if (from_column) seen[label_order(seen, tables)] else seen)
  }
  own <- names(parts$sites)
  site <- parts$labels$site %||% own
  # A subject's label may have been made unique by its site's.
  prefix <- paste0(site, "/")
  if (all(startsWith(own, prefix))) own <- substring(own, nchar(prefix) + 1)
  order(
    rank(site, length(dim(input)) == 2),
    if (is.null(subject)) seq_along(own) else rank(own, TRUE)
  )
}

# By the levels of the factor in `tables` that the labels came from, or else
# naturally. Labels from several columns, such as "A/before", go by each part.
label_order <- function(labels, tables) {
  columns <- unlist(unname(Filter(is.data.frame, tables)), recursive = FALSE)
  factors <- Filter(is.factor, columns)
  levels <- lapply(split(factors, names(factors)), function(x) {
    look_key(unlist(lapply(x, levels)))
  })
  ranks <- function(text) {
    found <- Filter(Negate(anyNA), lapply(levels, match, x = look_key(text)))
    if (length(found) > 0) found[[1]]
  }
  parts <- strsplit(labels, "/", fixed = TRUE)
  whole <- !is.null(ranks(labels)) || length(unique(lengths(parts))) > 1
  parts <- if (whole) list(labels) else asplit(do.call(rbind, parts), 2)
  keys <- lapply(parts, function(text) ranks(c(text)) %||% natural_key(c(text)))
  do.call(order, c(unname(keys), method = "radix"))
}

# Sorts "p2" before "p10", in any locale.
natural_key <- function(text) {
  numbers <- suppressWarnings(as.numeric(text))
  if (!anyNA(numbers)) {
    return(numbers)
  }
  runs <- gregexpr("[0-9]+", text)
  width <- max(nchar(text))
  regmatches(text, runs) <- lapply(regmatches(text, runs), function(digits) {
    paste0(strrep("0", width - nchar(digits)), digits)
  })
  tolower(text)
}
