# Numbers that stand for a missing value.

missing_codes <- local({
  nines <- 10^(2:7) - 1
  long <- c(nines, nines - 1, nines - 2, nines / 9 * 8, nines / 9 * 7, 999.9)
  c(long, -long, 9, -c(1, 7:9))
})

# A data frame with the `site`, `column`, `code` and `count` of the codes that
# lie apart from their columns' other values; or NULL.
find_codes <- function(sites) {
  hits <- lapply(sites, function(site) site$rows %in% missing_codes)
  coded <- vapply(hits, any, TRUE)
  if (!any(coded)) {
    return(NULL)
  }
  # A few rows do not show a column's range, so small sites have help.
  rows <- lapply(sites, `[[`, "rows")
  sizes <- vapply(rows, NROW, 1L)
  used <- sizes > 0 & (coded | cumsum(sizes) - sizes < 200)
  site <- rep(names(sites)[used], sizes[used])
  hits <- do.call(rbind, Map(matrix, hits[used], sizes[used]))
  rows <- do.call(rbind, unname(rows[used]))
  do.call(rbind, lapply(which(colSums(hits) > 0), function(j) {
    far <- far_codes(rows[, j], hits[, j], site)
    if (length(far) > 0) {
      data.frame(
        site = site[far[1]], column = colnames(rows)[j], code = rows[far[1], j],
        count = length(far)
      )
    }
  }))
}

# Those of the `coded` values that lie a whole range beyond the rest, or far
# below zero where nothing else is negative. A real value lies there now and
# then, so the shorter a code, the more often some `site` must have it.
far_codes <- function(x, coded, site) {
  rest <- x[!coded & !is.na(x)]
  if (length(rest) < 10) {
    return(integer())
  }
  ends <- range(rest)
  gap <- max(diff(ends), 2)
  at <- which(coded)
  code <- x[at]
  far <- code >= ends[2] + gap | code <= ends[1] - gap |
    (ends[1] >= 0 & code <= min(ends[1] - 2, -1))
  at <- at[far]
  code <- code[far]
  key <- paste(code, site[at])
  needed <- 1 + (code > -10 & code < 100) + (code == 9)
  at[code %in% code[tabulate(match(key, key), length(key)) >= needed]]
}

warn_codes <- function(codes) {
  warn(c(
    "{site_place(codes$site[1])}: {format(codes$code[1], scientific = FALSE)} in
     column {.val {codes$column[1]}} looks like a code for a missing value, but
     is fitted as a number.",
    "*" = "Such codes fill {sum(codes$count)} cell{?s}, in
           {some_of(quoted(codes$column))}.",
    i = "Set them to {.code NA}, or list them in the {.arg na} of
         {.fn read_sites}, and fit with {.code na.action = na.pass}."
  ), class = c("mswdro_code_warning", "mswdro_outlier_warning"))
}
