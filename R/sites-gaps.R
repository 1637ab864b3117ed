# Missing cells, and nodes that a whole site lacks.

# "fail", "omit" or "pass".
missing_policy <- function(na_action) {
  known <- list(
    fail = list(stats::na.fail, "na.fail", "fail"),
    omit = list(stats::na.omit, stats::na.exclude, "na.omit", "omit"),
    pass = list(stats::na.pass, "na.pass", "pass")
  )
  for (policy in names(known)) {
    if (any(vapply(known[[policy]], identical, TRUE, na_action))) {
      return(policy)
    }
  }
  abort("{.arg na.action} must be {.code na.fail}, {.code na.omit} or
         {.code na.pass}.")
}

# The rows to leave out: under "pass", only those without any value. Those that
# are `skipped` go in any case, and without a word.
incomplete_rows <- function(x, place, policy, skipped = NULL) {
  if (length(skipped) > 0) x[skipped, ] <- 0
  if (!anyNA(x)) {
    return(sort(as.integer(skipped)))
  }
  if (policy == "fail") {
    abort_at_cell(
      x, is.na(x), place, "a missing value",
      "Use {.code na.action = na.pass} to fit every observed cell, or
       {.code na.action = na.omit} to leave incomplete rows out."
    )
  }
  omitted <- which(rowSums(is.na(x)) >= if (policy == "pass") ncol(x) else 1)
  if (policy == "omit" && nrow(x) - length(omitted) < 3) {
    abort(c(
      "{place} has too few rows without a missing value:
       {nrow(x) - length(omitted)} of {nrow(x)}.",
      i = if (all(is.na(x))) {
        "Leave it out."
      } else {
        "Use {.code na.action = na.pass} to fit every observed cell."
      }
    ), class = "mswdro_empty_error")
  }
  if (length(omitted) > 0 && length(omitted) < nrow(x)) {
    inform(
      "{place}: omitted {length(omitted)} of {nrow(x)} rows with
       {if (policy == 'pass') 'only ' else ''}missing values.",
      class = "mswdro_omitted_message"
    )
  }
  sort(c(unname(omitted), skipped))
}

# The estimate is that of greatest likelihood where a typical pair is seen
# together in five rows a node. Below that, a `prior` correlation matrix counts
# for up to one row a node.
fill_gaps <- function(rows, place, prior = NULL) {
  nodes <- ncol(rows)
  together <- mean(rowMeans(!is.na(rows))^2) * nrow(rows)
  prior_rows <- max(nodes - together / 5, 0)
  result <- cpp_fill_gaps(
    rows, prior %||% diag(nodes), prior_rows, core_control()
  )
  if (!result$converged) {
    warn(c(
      "{place}: the estimate around its missing values did not converge.",
      i = "Drop the nodes that are hardly ever seen."
    ), class = "mswdro_convergence_warning")
  }
  list(
    mean = result$mean, treated = result$rows,
    covariance = result$covariance * nrow(rows) / (nrow(rows) - 1),
    information = result$information, steadied = prior_rows > 0
  )
}

# Spreads the moments of the `seen` nodes over all of them, with NA elsewhere.
with_absent_columns <- function(site, seen, nodes) {
  at <- ifelse(seen, cumsum(seen), NA)
  site$mean <- stats::setNames(site$mean[at], nodes)
  if (!all(seen)) site$covariance <- site$covariance[at, at]
  site$covariance <- with_nodes(site$covariance, nodes)
  if (!is.null(site$treated)) {
    site$treated <- `colnames<-`(site$treated[, at, drop = FALSE], nodes)
  }
  site
}

# Sites whose gaps needed a prior take it from the other sites.
borrow_for_gaps <- function(sites, family) {
  steadied <- which(vapply(sites, function(s) isTRUE(s$steadied), TRUE))
  if (length(sites) < 2 || length(steadied) == 0) {
    return(sites)
  }
  rows <- effective_rows(sites)
  parts <- Map(`*`, lapply(extensions(sites), `[[`, "correlation"), rows)
  total <- Reduce(`+`, parts)
  sites[steadied] <- lapply(steadied, function(m) {
    # The identity keeps the prior positive definite.
    prior <- total - parts[[m]] + diag(ncol(total) / 4, ncol(total))
    estimate_site(sites[[m]], family, stats::cov2cor(prior))
  })
  sites
}

extensions <- function(sites) {
  correlations <- lapply(site_covariances(sites), function(x) {
    x / tcrossprod(sqrt(diag(x)))
  })
  cpp_extend_sites(correlations, effective_rows(sites), core_control())
}

# Gives every absent node the relations, spread and mean that it has at the
# other sites. Its spread follows the site's own overall scale.
fill_absent <- function(sites, nodes) {
  logs <- log(vapply(site_covariances(sites), diag, numeric(length(nodes)))) / 2
  if (!anyNA(logs)) {
    return(sites)
  }
  unseen <- nodes[rowSums(!is.na(logs)) == 0]
  if (length(unseen) > 0) {
    abort(c(
      "No site has values that vary in the node{?s} {.val {unseen}}.",
      i = "{cli::qty(unseen)}Drop {?it/them} from every site."
    ))
  }
  usual <- rowMeans(logs, na.rm = TRUE)
  for (round in 1:5) {
    size <- colMeans(logs - usual, na.rm = TRUE)
    usual <- rowMeans(t(t(logs) - size), na.rm = TRUE)
  }
  means <- rowMeans(vapply(sites, `[[`, usual, "mean"), na.rm = TRUE)
  Map(function(site, extension, size) {
    extend_site(site, extension, exp(usual + size), means)
  }, sites, extensions(sites), size)
}

extend_site <- function(site, extension, spread, mean) {
  seen <- !is.na(site$mean)
  if (all(seen)) {
    return(site)
  }
  spread[seen] <- sqrt(diag(site$covariance))[seen]
  site$absent <- names(site$mean)[!seen]
  site$mean[!seen] <- mean[!seen]
  site$covariance[] <- extension$correlation * tcrossprod(spread)
  if (!is.null(site$rows)) {
    known <- (t(site$treated) - site$mean) / spread
    known[!seen, ] <- 0
    noise <- with_fixed_seed(gaussian_rows(extension$residual, site$n))
    filled <- extension$map %*% known + t(noise)
    site$treated[] <- t(filled * spread + site$mean)
  }
  site
}
