# From the user's `sources` and `target` to validated sites. A site is a list:
#   name, n, n_effective
#   mean, scale  of the columns as given; scale is one unless standardized
#   covariance   what is fused: about the mean or about zero, in scale's units
#   rows         as given, in the nodes' order; NULL for a summary
#   subject      a factor per row, each subject in one run; or NULL
#   omitted      the incomplete rows that were left out
#   given_rows   each row's number as given, if they were regrouped or sorted
# and, where they apply:
#   treated      complete rows as they are modelled: ranked, weighted or filled
#   row_weights, df  of Student's t
#   information  the share of complete Gaussian rows' information that it has
#   absent       the nodes that it lacks, whose moments the other sites gave
#   covariates   a numeric matrix without gaps, on one scale at all sites
#   earlier      for each row and lag, the row so many steps before it, or NA
#   across       for each row that follows one missed step, the row before that
#   summary      the summary as given
#   orders       the levels that the codes of categories stand for
#   sides, rules its times, days and covariates as given: see sites-sides.R
#   baselines    of a series' subjects, in the rows: what `treated` has lost.
#                The covariates have lost `covariate_baselines`, before scaling.

#' @importFrom stats na.fail
NULL

# The sites of a method that has no model of its own to pass them through, and
# so no other place for the warning about their `units`.
collect_sites <- function(sources, target = NULL, site = NULL, subject = NULL,
                          center = TRUE, standardize = FALSE,
                          na_action = na.fail, units = TRUE) {
  options <- site_options(list(
    center = center, standardize = standardize, na.action = na_action,
    family = "gaussian"
  ))
  inputs <- arrange_inputs(sources, target, site, subject, options)
  data <- validate_sites(inputs, options)
  if (units) warn_unequal_scales(data)
  data
}

# Checks the `options` that this layer reads. `na.action` becomes its policy.
site_options <- function(options) {
  check_flag(options$center, "center")
  check_flag(options$standardize, "standardize")
  check_choice(options$family, families, "family")
  check_side_options(options)
  options$na.action <- missing_policy(options$na.action)
  options
}

# `inputs` come from arrange_inputs(). Returns `sites` (named, the target last),
# `target` (its name, or NULL), `nodes`, `center`, `standardize`, `family`, and
# the sites' names in `given_order`, with any that were left out. If the sites
# are cut from one table, `inputs$whole` lists that under its place.
validate_sites <- function(inputs, options) {
  policy <- options$na.action
  family <- inputs$family %||% options$family
  sizes <- vapply(inputs$sites, count_nodes, 1)
  check_fit_size(max(sizes), length(sizes))
  rules <- settle_rules(inputs$rules, inputs$sites)
  sites <- checked_sites(inputs, policy, rules, family == "ordinal")
  if (!is.null(rules$covariates)) {
    adjusted <- with_covariates(sites, rules, options$center)
    sites <- adjusted$sites
    rules <- adjusted$rules
  }
  nodes <- site_nodes(sites, site_place(names(sites)), policy)
  sites <- lapply(sites, align_site, nodes)
  seen <- seen_nodes(sites, nodes)
  check_shared_nodes(seen)
  sites <- lapply(sites, with_moments, family)
  sites <- fill_absent(borrow_for_gaps(sites, family), nodes)
  standardize <- options$standardize || by_ranks(family)
  sites <- Map(finish_site, sites, names(sites), options$center, standardize)
  warn_near_labels(sites, setdiff(names(sites), "target"))
  warn_near_nodes(seen)
  # In a few rows, an item often shows only one of its categories.
  if (family != "ordinal") warn_constant_columns(sites)
  if (!is.null(rules)) sites <- lapply(sites, `[[<-`, "rules", rules)
  warn_repeated_rows(inputs$whole %||% site_tables(sites))
  data <- list(
    sites = with_orders(sites, inputs$orders), target = inputs$target,
    nodes = nodes, center = options$center, standardize = standardize,
    family = family, given_order = inputs$given_order,
    # Scales mean nothing until the values that were pointed out are gone.
    wild = warn_wild_values(sites, family)
  )
  warn_index_nodes(sites, nodes)
  warn_odd_subjects(sites, family)
  data
}

site_tables <- function(sites) {
  stats::setNames(lapply(sites, `[[`, "rows"), site_place(names(sites)))
}

# Under "pass", named sites may each lack some of the nodes.
site_nodes <- function(sites, places, policy) {
  tables <- lapply(sites, function(site) site$rows %||% site$covariance)
  names <- lapply(tables, colnames)
  if (policy == "pass" && all(lengths(names) > 0)) {
    return(all_nodes(names, places))
  }
  common_nodes(names, vapply(tables, ncol, 1L), places) %||%
    default_nodes(ncol(tables[[1]]))
}

# One site with its sample covariance, in its own order of nodes.
as_site <- function(x, place, policy = "fail", family = "gaussian") {
  if (by_ranks(family)) {
    x <- with_ranked_factors(x, NULL, usual_orders(list(x)), place)
  }
  with_moments(checked_site(x, place, policy), family)
}

# A summary, or checked rows without their moments. The `skipped` rows are left
# out under any `policy`. If `square`, rows may look like a covariance.
checked_site <- function(x, place, policy, leans = FALSE, skipped = NULL,
                         square = FALSE) {
  if (inherits(x, "mswdro_summary")) {
    return(c(unclass(x), list(summary = x)))
  }
  given <- attr(x, "given_rows")
  subject <- given_subjects(x)[given %||% TRUE]
  if (!is.null(subject)) x <- as.matrix(x)
  rows <- as_numeric_matrix(x, place)
  attributes(rows)[carried] <- NULL
  check_size(ncol(rows))
  if (!square) check_not_square(rows, place)
  as_given <- if (is.null(given)) rows else rows[order(given), , drop = FALSE]
  check_finite(as_given, place)
  omitted <- incomplete_rows(as_given, place, policy, skipped)
  if (length(omitted) > 0) {
    kept <- !(given %||% seq_len(nrow(rows))) %in% omitted
    rows <- rows[kept, , drop = FALSE]
    subject <- subject[kept, drop = TRUE]
    given <- given[kept]
  }
  list(
    n = nrow(rows), rows = rows, subject = subject, omitted = omitted,
    given_rows = given, place = place,
    absent = check_observations(rows, place, leans)
  )
}

# A checked site with a column for each node, in their order.
align_site <- function(site, nodes) {
  if (is.null(site$rows)) {
    at <- match(nodes, colnames(site$covariance) %||% nodes)
    site$mean <- stats::setNames(site$mean[at], nodes)
    site$covariance <- with_nodes(site$covariance[at, at], nodes)
    return(site)
  }
  own <- colnames(site$rows) %||% nodes
  if (is.numeric(site$absent)) site$absent <- own[site$absent]
  site$absent <- c(site$absent, setdiff(nodes, own))
  site$rows <- align_columns(site$rows, nodes)
  site
}

# An aligned site in the units of the fit.
finish_site <- function(site, name, center, standardize) {
  covariance <- site$covariance
  scale <- sqrt(diag(covariance))
  # Only a few rows cut from a site can leave a column constant.
  scale[scale == 0 | !standardize] <- 1
  if (!center) {
    covariance <- covariance * (1 - 1 / site$n) + tcrossprod(site$mean)
  }
  if (standardize) covariance <- covariance / tcrossprod(scale)
  optional <- c(
    "treated", "row_weights", "df", "information", "absent", "summary",
    "covariates", "earlier", "across", "sides", "baselines",
    "covariate_baselines"
  )
  c(
    list(
      name = name, n = site$n, n_effective = site$n_effective,
      mean = site$mean, scale = scale, covariance = covariance,
      rows = site$rows, subject = site$subject, omitted = site$omitted,
      given_rows = site$given_rows
    ),
    Filter(length, site[optional])
  )
}
