# Columns that were computed from others, such as a total score. Given it, its
# parts are all negatively related, whatever their own graph is.
#
# A combination is a list: the `column`, its `parts`, and `how` it is made.

# The sites together show what was computed everywhere, and a large site what
# was computed only there, such as an interpolated channel.
warn_combined_columns <- function(sites, family) {
  covariances <- lapply(sites, linear_covariance, family)
  freedom <- (vapply(sites, `[[`, 1, "n") - 1) * (lengths(covariances) > 0)
  used <- which(freedom > 0)
  if (length(sites[[1]]$mean) < 3 || sum(freedom) < 20) {
    return(invisible())
  }
  pooled <- 0
  for (m in used) {
    share <- freedom[m] / sum(diag(covariances[[m]]))
    pooled <- pooled + share * covariances[[m]]
  }
  rows <- first_rows(sites, 500)
  found <- exact_combination(pooled, sum(freedom), rows) %||%
    rounded_combination(pooled, sum(freedom), rows)
  if (!is.null(found)) {
    return(warn_combination(found, "Column"))
  }
  # Each takes a decomposition: a few at a thousand nodes, all at a hundred.
  largest <- used[order(-freedom[used])][length(used) > 1]
  for (m in utils::head(largest, ceiling(2e9 / ncol(pooled)^3))) {
    found <- exact_combination(covariances[[m]], freedom[m], sites[[m]]$rows)
    if (!is.null(found)) {
      place <- paste0(site_place(sites[[m]]$name), ": column")
      return(warn_combination(found, place))
    }
  }
}

warn_combination <- function(found, place) {
  warn(c(
    "{place} {.val {found$column}} is {found$how} of {.val {found$parts}}, which
     gives those columns false edges.",
    i = "Drop it, or drop the columns that it is made of."
  ), class = "mswdro_column_warning")
}

# The covariance in the columns' own units, or NULL. Ranks bend a sum.
linear_covariance <- function(site, family) {
  if (!by_ranks(family)) {
    scaled <- any(site$scale != 1)
    return(
      if (scaled) site$covariance * tcrossprod(site$scale) else site$covariance
    )
  }
  whole <- if (!is.null(site$rows)) stats::complete.cases(site$rows)
  if (sum(whole) > site$n / 4 + 1) {
    rows <- site$rows[whole, , drop = FALSE]
    with_nodes(rows_covariance(rows, TRUE), colnames(rows))
  }
}

first_rows <- function(sites, count) {
  rows <- Filter(length, lapply(unname(sites), `[[`, "rows"))
  sizes <- vapply(rows, nrow, 1L)
  rows <- lapply(rows[cumsum(sizes) - sizes < count], utils::head, count)
  do.call(rbind, rows)
}

# A pivoted Cholesky factor leaves out the columns that the others determine.
exact_combination <- function(covariance, freedom, rows) {
  nodes <- ncol(covariance)
  spread <- sqrt(diag(covariance))
  if (freedom < nodes + 10 || any(spread == 0)) {
    return(NULL)
  }
  factor <- suppressWarnings(
    chol(covariance / tcrossprod(spread), pivot = TRUE, tol = 1e-9)
  )
  kept <- seq_len(attr(factor, "rank"))
  if (length(kept) == nodes) {
    return(NULL)
  }
  # Under each column of these weights, the rows sum to a constant.
  weights <- rbind(
    backsolve(factor, factor[kept, -kept, drop = FALSE], length(kept)),
    -diag(nodes - length(kept))
  )[order(attr(factor, "pivot")), , drop = FALSE]
  weights[abs(weights) < 1e-4] <- 0
  lone <- ncol(weights) == 1 && !is.null(rows)
  for (k in order(colSums(weights != 0))) {
    inside <- weights[, k] != 0
    own <- stats::setNames(weights[, k] / spread, colnames(covariance))[inside]
    if (was_computed(own, nodes, lone) && vary_freely(rows, inside)) {
      return(as_combination(own))
    }
  }
}

# Two columns are copies. Rows that sum to a constant are modelled as such. And
# filtered signals or a summary of low rank tie most columns together with any
# weights, so such a relation counts only as the `lone` one among rows.
was_computed <- function(weights, nodes, lone) {
  most <- length(weights) >= nodes / 2
  closed <- most && abs(sum(sign(weights))) == length(weights)
  even <- length(unique(signif(abs(weights / weights[1]), 4))) <= 2
  length(weights) > 2 && !closed && (even || !most || lone)
}

# Columns that hardly ever leave one value add up by chance.
vary_freely <- function(rows, columns) {
  is.null(rows) || all(apply(rows[, columns], 2, function(x) {
    x <- x[!is.na(x)]
    length(x) - max(tabulate(match(x, x))) >= 5
  }))
}

# The computed column is the one whose sign stands alone, or else the last.
as_combination <- function(weights) {
  alone <- which(sign(weights) == -sign(sum(sign(weights))))
  j <- if (length(alone) == 1) alone else length(weights)
  slopes <- -weights[-j] / weights[j]
  all_are <- function(value) all(abs(slopes - value) < 1e-4 * value)
  how <- "a linear combination"
  if (all_are(1)) how <- "the sum"
  if (all_are(1 / length(slopes))) how <- "the mean"
  list(column = names(weights)[j], parts = names(slopes), how = how)
}

# Rounding can leave a tenth of a mean unexplained, as in many real columns. So
# the regression only proposes the parts, and the rows must bear them out.
rounded_combination <- function(covariance, freedom, rows) {
  spread <- sqrt(diag(covariance))
  nodes <- length(spread)
  if (NROW(rows) < 30 || any(spread == 0)) {
    return(NULL)
  }
  # Too few rows for a regression still show a total of all the other columns.
  if (freedom < nodes + 10) {
    j <- which.max(rowSums(covariance) / spread)
    return(rounded_from(rows, j, rep(1, nodes)))
  }
  correlation <- covariance / tcrossprod(spread)
  inverse <- cpp_invert(correlation + diag(1e-4, nodes))$inverse
  for (j in order(-diag(inverse))[seq_len(min(sum(diag(inverse) > 2), 5))]) {
    found <- rounded_from(rows, j, -inverse[, j] / spread)
    if (!is.null(found)) {
      return(found)
    }
  }
}

# Tries the sum and the mean of the columns with the 2, 3, ... largest `slopes`,
# a reversed item with its sign. Column `j` may be off by one step in all.
rounded_from <- function(rows, j, slopes) {
  steps <- diff(sort(unique(rows[, j])))
  if (length(steps) < 2) {
    return(NULL)
  }
  fits <- function(made) {
    error <- rows[, j] - made
    error <- error[!is.na(error)]
    length(error) >= 30 && max(error) - min(error) <= min(steps) * (1 + 1e-6)
  }
  parts <- setdiff(order(-abs(slopes)), j)
  signs <- sign(slopes[parts])
  total <- signs[1] * rows[, parts[1]]
  for (count in seq_along(parts)[-1]) {
    total <- total + signs[count] * rows[, parts[count]]
    how <- c("sum", "mean")[c(fits(total), fits(total / count))]
    used <- parts[seq_len(count)]
    if (length(how) > 0 && vary_freely(rows, c(used, j)) &&
          was_computed(c(signs[seq_len(count)], -1), ncol(rows), TRUE)) {
      return(list(
        column = colnames(rows)[j], parts = colnames(rows)[sort(used)],
        how = paste("the rounded", how[1])
      ))
    }
  }
}
