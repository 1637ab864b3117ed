# Cells, rows and columns that would decide a fit on their own.

# Warns of codes for missing values, or else of outliers, which keep their
# weight only in the Gaussian family. Returns whether it did.
warn_wild_values <- function(sites, family) {
  codes <- find_codes(sites)
  if (sum(codes$count) < 2 && family == "gaussian" && warn_outliers(sites)) {
    return(TRUE)
  }
  if (!is.null(codes)) warn_codes(codes)
  !is.null(codes)
}

# Warns of the worst cell or row in any of the sites. Returns whether it did.
warn_outliers <- function(sites) {
  for (site in Filter(function(s) NROW(s$rows) >= 5, sites)) {
    seen <- setdiff(colnames(site$rows), site$absent)
    far <- outlying_cells(site$rows[, seen, drop = FALSE])
    # No Gaussian sample has such scores, even with spreads from few rows.
    wild <- far$score > 8 + 80 / site$n
    # Together they outweigh all other rows, or the rest of a column.
    if (sum(far$energy[wild]) > sum(far$energy[!wild]) ||
          any(rowsum(far$score[wild]^2, far$column[wild]) > site$n)) {
      warn_wild_row(site, far, wild, seen)
      return(TRUE)
    }
  }
  FALSE
}

# Each row's largest robust `score`, its `column`, and the `energy` of them all.
# Scrubbed rows hold one value throughout, and may be too many for any robust
# spread, so each such value counts once.
outlying_cells <- function(rows) {
  flat <- which(rows[, 1] == rows[, ncol(rows)])
  flat <- flat[rowSums(rows[flat, , drop = FALSE] != rows[flat, 1]) %in% 0]
  first <- seq_len(nrow(rows))
  first[flat] <- flat[match(rows[flat, 1], rows[flat, 1])]
  kept <- unique(first)
  if (length(kept) == nrow(rows) || length(kept) < 5) {
    return(cpp_outlying_cells(rows))
  }
  lapply(cpp_outlying_cells(rows[kept, ]), `[`, match(first, kept))
}

warn_wild_row <- function(site, far, wild, seen) {
  worst <- which.max(far$energy * wild)
  cell <- far$score[worst]^2 > far$energy[worst] / 2
  warn(c(
    paste0(
      "{site_place(site$name)}: ",
      if (cell) "the cell in column {.val {seen[far$column[worst]]}}, ",
      "row {given_rows(site)[worst]} lies {signif(far$score[worst], 2)} standard
       deviations out, and would dominate the fit ({sum(wild)} such row{?s})."
    ),
    i = "Correct it or set it to {.code NA}, or fit with
         {.code family = \"student\"}, which gives such rows little weight."
  ), class = "mswdro_outlier_warning")
}

# A column that is quieter at one site, beside that site's other columns, than
# `limit` times what it is at the others. Returns whether it warned.
warn_quiet_columns <- function(sites, limit) {
  logs <- vapply(sites, function(site) {
    spread <- log(diag(site$covariance)) / 2
    spread - stats::median(spread)
  }, sites[[1]]$mean)
  # Few rows give a small spread by chance.
  freedom <- pmax(effective_rows(sites) - 1, 1)
  limits <- pmin(limit, sqrt(stats::qchisq(1e-4, freedom) / freedom) / 5)
  below <- logs - apply(logs, 1, max)
  beyond <- t(t(below) - log(limits))
  if (min(beyond) >= 0) {
    return(FALSE)
  }
  at <- arrayInd(which.min(beyond), dim(beyond))
  own <- logs[at[1], ]
  # Where most sites are the quiet ones, the loud one is at fault.
  loud <- stats::median(own) < mean(range(own)) - 1e-9
  warn(c(
    paste0(
      if (loud) "{site_place(names(which.max(own)))} varies far more ",
      if (!loud) "{site_place(names(sites)[at[2]])} hardly varies ",
      "in column {.val {rownames(logs)[at[1]]}}: its spread is
       {signif(exp(below[at] * (1 - 2 * loud)), 2)} times that at another site."
    ),
    i = "If that node is faulty there, set it to {.code NA} and use
         {.code na.action = na.pass}. If its unit differs, use
         {.code model = \"signed\"}."
  ), class = c("mswdro_column_warning", "mswdro_scale_warning"))
  TRUE
}

# A copy may be rescaled or rounded, so it is a pair a thousand times closer
# than a typical node is to its closest partner. In a few rows, coarse columns
# agree by chance, and rare `categories` do so in many more.
warn_copied_columns <- function(sites, categories = FALSE) {
  for (site in Filter(function(s) s$n >= 8 + 192 * categories, sites)) {
    spread <- sqrt(diag(site$covariance))
    apart <- 1 - abs(site$covariance) / tcrossprod(spread)
    diag(apart) <- Inf
    alike <- apart < max(1e-7, 1e-3 * stats::median(apply(apart, 1, min)))
    for (cell in which(alike & upper.tri(alike))) {
      return(warn(c(
        "{site_place(site$name)}: the columns
         {.val {names(spread)[arrayInd(cell, dim(alike))]}} are copies of each
         other, and their edge would dominate the fit.",
        i = "Drop one of them, or set it to {.code NA} at this site and use
             {.code na.action = na.pass}."
      ), class = "mswdro_column_warning"))
    }
  }
}
