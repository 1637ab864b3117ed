# The sites that a fit holds.

# as_fit(), for `what` cannot do without sites.
with_sites <- function(fit, what) {
  fit <- as_fit(fit)
  if (is.null(fit$sites)) {
    abort(c(
      "{what} needs sites and their numbers of rows, but this fit has no
       sites.",
      i = "For one covariance, fit
           {.code mswdro(NULL, site_summary(covariance = , n = ))}."
    ))
  }
  used <- site_covariances(fit$sites[fit_weights(fit) > 0])
  if (all(vapply(used, function(x) all(x == x[1]), logical(1)))) {
    abort("{what} needs nodes that differ, but all columns are the same.")
  }
  fit
}

# Equal for a method that has none.
fit_weights <- function(fit) {
  as_weights(fit$weights %||% rep(1, length(fit$sites)), names(fit$sites))
}

site_table <- function(fit) {
  if (is.null(fit$sites)) {
    return(NULL)
  }
  table <- data.frame(
    site = names(fit$sites),
    role = ifelse(names(fit$sites) %in% fit$target, "target", "source"),
    rows = vapply(fit$sites, `[[`, 1, "n"),
    row.names = NULL
  )
  table$weight <- unname(fit$weights)
  table
}
