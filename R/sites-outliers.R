# Cells, rows and columns that would decide a fit on their own.

# Warns of the worst cell or row in any of the sites. Returns whether it did.
warn_outliers <- function(sites) {
  for (site in Filter(function(s) NROW(s$rows) >= 5, sites)) {
    seen <- setdiff(colnames(site$rows), site$absent)
    far <- cpp_outlying_cells(site$rows[, seen, drop = FALSE])
    # No Gaussian sample has such scores, even with spreads from few rows.
    wild <- far$score > 8 + 80 / site$n
    # Together they outweigh all other rows, or one outweighs its column.
    if (sum(far$energy[wild]) > sum(far$energy[!wild]) ||
          any(far$score[wild]^2 > 2 * site$n)) {
      warn_wild_row(site, far, wild, seen)
      return(TRUE)
    }
  }
  FALSE
}

warn_wild_row <- function(site, far, wild, seen) {
  worst <- which.max(far$energy * wild)
  row <- given_rows(site)[worst]
  place <- if (far$score[worst]^2 > far$energy[worst] / 2) {
    paste0("the cell in column ", quoted(seen[far$column[worst]]), ", row ", row)
  } else {
    paste("row", row)
  }
  warn(c(
    "{site_place(site$name)}: {place} lies {signif(far$score[worst], 2)} standard
     deviations out, and would dominate the fit ({sum(wild)} such row{?s}).",
    i = "Correct it or set it to {.code NA}, or fit with
         {.code family = \"student\"}, which gives such rows little weight."
  ), class = "mswdro_outlier_warning")
}

# A column that is quieter at one site, beside that site's other columns, than
# `limit` times what it is at the others.
warn_quiet_columns <- function(sites, limit) {
  logs <- vapply(sites, function(site) {
    spread <- log(diag(site$covariance)) / 2
    spread - stats::median(spread)
  }, sites[[1]]$mean)
  below <- logs - apply(logs, 1, max)
  if (min(below) < log(limit)) {
    at <- arrayInd(which.min(below), dim(below))
    warn(c(
      "{site_place(names(sites)[at[2]])} hardly varies in column
       {.val {rownames(logs)[at[1]]}}: its spread is
       {signif(exp(min(below)), 2)} of what it is at another site.",
      i = "If that node is dead there, set it to {.code NA} and use
           {.code na.action = na.pass}. If its unit differs, use
           {.code model = \"signed\"}."
    ), class = c("mswdro_column_warning", "mswdro_scale_warning"))
  }
  min(below) < log(limit)
}

# In a few rows, coarse columns agree by chance.
warn_copied_columns <- function(sites) {
  for (site in Filter(function(s) s$n >= 8, sites)) {
    spread <- sqrt(diag(site$covariance))
    alike <- abs(site$covariance) > (1 - 1e-7) * tcrossprod(spread)
    if (sum(alike) > length(spread)) {
      pair <- which(alike & upper.tri(alike), arr.ind = TRUE)[1, ]
      return(warn(c(
        "{site_place(site$name)}: the columns {.val {names(spread)[pair]}} are
         copies of each other, and their edge would dominate the fit.",
        i = "Drop one of them, or set it to {.code NA} at this site and use
             {.code na.action = na.pass}."
      ), class = "mswdro_column_warning"))
    }
  }
}
