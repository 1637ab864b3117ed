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

# The levels that the codes of the fit's categories stand for, or NULL.
fit_orders <- function(fit) observed_site(fit$sites[[1]])[["orders"]]

# How the fit reads times and covariates, or NULL.
fit_rules <- function(fit) observed_site(fit$sites[[1]])[["rules"]]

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
  sites <- lapply(fit$sites, observed_site)
  shown <- function(test) any(vapply(sites, test, TRUE))
  fit$arguments$na.action %||% fit_rules(fit)$policy %||%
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
  site <- observed_site(site)
  if (is.null(site$rows)) {
    return(site$summary %||% summary_as_given(site, fit))
  }
  at <- match(seq_len(site$n + length(site$omitted)), given_rows(site))
  x <- site$rows[at, , drop = FALSE]
  if (!is.null(site$subject)) {
    # Unless the sides know better, an empty row joins the subject before it.
    before <- at[!is.na(at)][pmax(cumsum(!is.na(at)), 1)]
    x <- site_subjects(x, attr(site$sides, "subject") %||% site$subject[before])
  }
  structure(x, sides = site$sides, orders = site$orders, rules = site$rules)
}

summary_as_given <- function(site, fit) {
  site$covariance <- tcrossprod(site$scale) *
    site_moments(site, fit$center, contrasts = FALSE)$covariance
  as_summary(site)
}

# New rows of a `site`, or else of the target, as the fit reads them. All parts
# are in the order of `newdata`, whose subjects are stacked:
#   rows        the nodes, with codes for categories and NA where it has none
#   covariates  as the site has them; or NULL
#   earlier     for each lag, the row so many steps before, or NA; or NULL. That
#               row may have gaps, or be empty.
#   order       the rows by subject and time, with lags; or NULL
#   baselines   what each row's subject adds to the site's mean; or NULL
#   subject     a factor, or NULL
new_sides <- function(fit, newdata, site = NULL) {
  place <- "`newdata`"
  rules <- fit_rules(fit)
  name <- site %||% fit$target
  own <- if (!is.null(name)) observed_site(fit$sites[[name]])
  parts <- new_parts(fit, newdata, own, place)
  rows <- parts$rows
  sides <- parts$sides
  subject <- attr(sides, "subject")
  line <- if (isTRUE(rules$lags > 0)) {
    timeline(`attr<-`(rows, "sides", sides), rules, place, subject = subject)
  }
  list(
    rows = rows,
    covariates = if (!is.null(rules$design)) new_covariates(sides, fit, own),
    earlier = if (!is.null(line)) {
      earlier_rows(previous_rows(line, nrow(rows), rules, name), rules$lags)
    },
    order = line$order,
    baselines = if (!is.null(own$baselines) && !is.null(subject)) {
      baseline_rows(own$baselines, subject)
    },
    subject = subject
  )
}

# The `rows` of the nodes, and the `sides` with their subjects.
new_parts <- function(fit, x, own, place) {
  rules <- fit_rules(fit)
  if (is.numeric(x) && is.null(dim(x))) x <- t(x)
  subject <- given_subjects(x)[attr(x, "given_rows") %||% TRUE]
  if (!is.null(subject)) {
    sides <- attr(x, "sides")[attr(x, "given_rows") %||% TRUE, , drop = FALSE]
    x <- structure(as.matrix(x), sides = sides)
  }
  if (!is_table(x)) as_numeric_matrix(x, place)
  if (!is.null(rules)) x <- with_sides(x, place, rules)
  sides <- sides_of(x)
  labels <- subject_columns(x, rules, own$subject, fit$nodes)
  if (length(labels) > 0) {
    subject <- row_labels(x, labels, "subject")
    x <- drop_column(x, labels)
  }
  x <- drop_site_column(x, setdiff(rules$site, fit$nodes), place)
  x <- without_labels(x, fit)
  if (by_ranks(fit$family)) x <- with_ranked_factors(x, NULL, fit_orders(fit))
  if (ncol(x) == 0 && !is.null(rules)) {
    x <- matrix(NA_real_, nrow(x), length(fit$nodes))
  }
  list(
    rows = rows_for_nodes(x, fit$nodes),
    sides = `attr<-`(sides, "subject", subject)
  )
}

# The columns of `x` that label subjects. A fit to site_subjects() knows no name
# for them, but the `known` labels give them away.
subject_columns <- function(x, rules, known, nodes) {
  named <- in_any_case(rules$subject, colnames(x))
  if (length(named) > 0) {
    return(if (all(named %in% colnames(x))) named)
  }
  if (is.data.frame(x) && !is.null(rules)) {
    others <- setdiff(names(x), c(nodes, rules$site))
    Find(function(column) any(x[[column]] %in% levels(known)), others)
  }
}

# A gap gets the mean of the `own` site, and so no adjustment.
new_covariates <- function(sides, fit, own) {
  rules <- fit_rules(fit)
  design <- rules$design
  unseen <- names(Filter(function(x) all(is.na(x)), own$sides))
  sides[setdiff(unseen, names(sides))] <- rep(NA, nrow(sides))
  frame <- side_frame(sides, TRUE, design$variables, rules, "`newdata`")
  x <- design_matrix(new_frame(frame, design), design)
  subject <- attr(sides, "subject")
  if (!is.null(subject)) {
    x <- without_baselines(x, own$covariate_baselines, subject)
  }
  x <- t(t(x) / design$scale)
  means <- design$mean
  if (!is.null(own$covariates)) means <- colMeans(own$covariates)
  replace(x, is.na(x), means[col(x)[is.na(x)]])
}

# A matrix of `codes`, as the data frame that the user would have given. Between
# two categories' codes, the nearer stands.
as_columns <- function(fit, codes) {
  table <- as.data.frame(codes, optional = TRUE)
  orders <- fit_orders(fit)
  for (node in intersect(names(orders), names(table))) {
    table[[node]] <- category_column(table[[node]], orders[[node]])
  }
  table
}
