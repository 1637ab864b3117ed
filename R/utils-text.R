# Numbers, names and results as the user reads them.

number <- function(x) as.character(signif(x, 3))

percent <- function(x) paste0(signif(100 * x, 3), "%")

quoted <- function(names) encodeString(names, quote = "\"")

lower_first <- function(text) sub("^(.)", "\\L\\1", text, perl = TRUE)

# At most three of them.
some_of <- function(items) {
  paste0(
    toString(utils::head(items, 3)),
    if (length(items) > 3) sprintf(" and %d more", length(items) - 3)
  )
}

cat_lines <- function(lines) writeLines(strwrap(lines, exdent = 2))

print_table <- function(table) print(table, digits = 3, row.names = FALSE)

result_format <- 1L

new_result <- function(class, ...) {
  structure(list(format = result_format, ...), class = class)
}

# Long names of files lose the parts that they all have, such as "_task-rest".
own_parts <- function(names) {
  long <- nchar(names) > 24
  parts <- strsplit(names[long], "_", fixed = TRUE)
  common <- Reduce(intersect, parts)
  own <- vapply(parts, function(x) paste(x[!x %in% common], collapse = "_"), "")
  short <- replace(names, long, own)
  if (all(nzchar(own)) && !anyDuplicated(short)) short else names
}

# The places among `all` of `sites`: numbers, names, or names as plots cut them.
match_sites <- function(sites, all) {
  if (is.numeric(sites)) {
    return(match(sites, seq_along(all)))
  }
  found <- match(sites, all)
  if (anyNA(found)) {
    found[is.na(found)] <- match(sites[is.na(found)], own_parts(all))
  }
  found
}
