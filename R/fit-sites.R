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

# The levels that the codes of the fit's ordered factors stand for, or NULL.
fit_orders <- function(fit) fit$sites[[1]][["orders"]]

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

# The `weights` and `fusion` that the graph rests on, if any.
used_fusion <- function(fit) UseMethod("used_fusion")

#' @export
used_fusion.mswdro_fit <- function(fit) fit[c("weights", "fusion")]

#' @export
used_fusion.mswdro_sparse <- function(fit) NULL

# What the fit does about missing values. Where it has no such argument, its
# sites show it.
fit_policy <- function(fit) {
  shown <- function(test) any(vapply(fit$sites, test, TRUE))
  fit$arguments$na.action %||%
    if (shown(function(site) anyNA(site$rows) || anyNA(site$summary$mean))) {
      "pass"
    } else if (shown(function(site) length(site$omitted) > 0)) {
      "omit"
    } else {
      "fail"
    }
}

# A site of `fit` as an estimator takes it. Omitted rows come back empty, so
# that the others keep their numbers.
site_as_given <- function(site, fit) {
  if (is.null(site$rows)) {
    return(site$summary %||% summary_as_given(site, fit))
  }
  at <- match(seq_len(site$n + length(site$omitted)), given_rows(site))
  rows <- site$rows[at, , drop = FALSE]
  if (is.null(site$subject)) {
    return(rows)
  }
  # An empty row joins the subject before it.
  before <- pmax(cumsum(!is.na(at)), 1)
  site_subjects(rows, site$subject[at[!is.na(at)][before]])
}

summary_as_given <- function(site, fit) {
  site$covariance <- tcrossprod(site$scale) *
    site_moments(site, fit$center, contrasts = FALSE)$covariance
  as_summary(site)
}
