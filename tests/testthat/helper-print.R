# A snapshot of print(x), without what differs between back ends and machines.
# `digits = FALSE` hides every number, for results of a sampler or of training.
expect_printed <- function(x, digits = TRUE, transform = identity) {
  local_reproducible_output(width = 1000)
  lines <- transform(utils::capture.output(print(x)))
  steady <- function(lines) {
    lines <- gsub("KKT residual [-+.e0-9]+", "KKT residual <r>", lines)
    lines <- gsub(
      "after [0-9]+ iterations?|at its start", "after <n> iterations",
      lines
    )
    if (digits) {
      return(lines)
    }
    lines <- gsub("-?\\b[0-9][.0-9]*(e[-+][0-9]+)?", "#", lines, perl = TRUE)
    gsub(" +", " ", lines)
  }
  expect_snapshot_output(writeLines(steady(lines)))
}

# For results on stock_sites(), whose first site holds a crash.
despite_crash <- function(code) {
  suppressWarnings(code, classes = "mswdro_outlier_warning")
}

# Four sites of real rows, which need no random numbers.
stock_sites <- function(rows = c(200, 200, 200, 30)) {
  returns <- 100 * diff(log(as.matrix(as.data.frame(datasets::EuStockMarkets))))
  labels <- factor(rep(c("a", "b", "c", "d"), rows))
  lapply(split(seq_along(labels), labels), function(at) returns[at, ])
}

# The lines of print(x), which are few, short and free of machinery unless it
# failed.
expect_brief <- function(x) {
  lines <- utils::capture.output(print(x))
  expect_lte(length(lines), 8)
  expect_lte(max(nchar(lines, "width")), 80)
  expect_no_match(
    lines[!startsWith(lines, "NOT ")],
    "barycenter|fusion|KKT|epsilon|rho|sweep|Laplacian|[{]"
  )
  invisible(paste(lines, collapse = " "))
}

# How a fit was made, as summary() prints it.
described <- function(fit) paste(fit_lines(fit), collapse = " ")

expect_described <- function(fit, ...) {
  opening <- list(description = fit_lines(fit), edges = data.frame())
  expect_printed(structure(opening, class = "summary.mswdro_fit"), ...)
}
