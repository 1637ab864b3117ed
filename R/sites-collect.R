# From the user's `sources` and `target` to validated sites. A site is a list:
#   name, n, n_effective
#   mean, scale  of the columns as given; scale is one unless standardized
#   covariance   what is fused: about the mean or about zero, in scale's units
#   rows         as given, in the nodes' order; NULL for a summary
#   subject      a factor per row, each subject in one run; or NULL
#   omitted      the incomplete rows that were left out
#   given_rows   each row's number as given, if subjects were regrouped

#' @importFrom stats na.fail
NULL

# Returns `sites` (named, the target last), `target` (its name, or NULL),
# `nodes`, `center`, `standardize`, and the sites' names in `given_order`.
collect_sites <- function(sources, target = NULL, site = NULL, subject = NULL,
                          center = TRUE, standardize = FALSE,
                          na_action = na.fail) {
  check_flag(center)
  check_flag(standardize)
  inputs <- arrange_inputs(sources, target, site, subject)
  places <- site_place(names(inputs$sites))
  check_size(max(vapply(inputs$sites, count_nodes, 1)), length(places))
  sites <- Map(as_site, inputs$sites, places, omits_missing(na_action))

  covariances <- site_covariances(sites)
  nodes <- common_nodes(
    lapply(covariances, colnames), vapply(covariances, ncol, 1L), places
  ) %||% default_nodes(ncol(covariances[[1]]))
  sites <- Map(function(site, name) {
    finish_site(site, name, nodes, center, standardize)
  }, sites, names(sites))
  warn_unequal_scales(sites)
  warn_index_nodes(sites, nodes)
  warn_odd_subjects(sites)
  list(
    sites = sites, target = inputs$target, nodes = nodes,
    center = center, standardize = standardize,
    given_order = inputs$given_order
  )
}

count_nodes <- function(x) {
  if (inherits(x, "mswdro_subjects")) x <- x[[1]]
  NCOL(if (inherits(x, "mswdro_summary")) x$covariance else x)
}

arrange_inputs <- function(sources, target, site, subject) {
  sources <- source_list(sources, site)
  given <- names(sources)
  if (is.atomic(target) && length(target) == 1) {
    name <- as.character(target)
    if (!name %in% names(sources)) {
      abort(c(
        "{.arg target} names the site {.val {name}}, which is not in
         {.arg sources}.",
        i = if (length(sources) == 1 && is.null(site)) {
          "{.arg sources} is one site. If a column holds the sites' labels, name
           it in {.arg site}; to read files, use {.fn read_sites}."
        } else {
          "The sites are {.val {names(sources)}}."
        }
      ))
    }
    sources <- sources[order(names(sources) == name)]
  } else if (!is.null(target)) {
    name <- utils::tail(make.unique(c(names(sources), "target")), 1)
    sources[[name]] <- drop_site_column(target, site)
  } else {
    name <- NULL
  }
  if (length(sources) == 0) {
    abort("There are no sites: {.arg sources} is empty, and so is
           {.arg target}.")
  }
  if (!is.null(subject)) {
    if (!rlang::is_string(subject)) {
      abort("{.arg subject} must be a column's name, not {describe(subject)}.")
    }
    sources <- Map(subjects_by_column, sources, names(sources), subject)
  }
  list(sites = sources, target = name, given_order = union(given, name))
}

source_list <- function(sources, site) {
  if (!is.null(site) && is_plain_list(sources)) {
    places <- site_place(list_labels(sources, "source"))
    Map(label_column, sources, list(site), "site", places)
    sources <- Map(drop_site_column, sources, site, places)
  } else if (!is.null(site)) {
    labels <- label_column(sources, site, "site", "`sources`")
    sources <- split_rows(drop_column(sources, site), labels, "site")
  } else if (!is.null(sources) && !is_plain_list(sources)) {
    sources <- list(sources)
  }
  sources <- as.list(sources)
  stats::setNames(sources, list_labels(sources, "source"))
}

label_column <- function(x, column, arg, place) {
  if (!rlang::is_string(column) || !(is.data.frame(x) || is.matrix(x)) ||
        !column %in% colnames(x)) {
    abort(c(
      "{place} must be a data frame with the column that {.arg {arg}} names,
       {describe(column)}.",
      i = if (arg == "subject" && anyDuplicated(rownames(x)) > 0) {
        "If its row names are the subjects, give each site as
         {.code site_subjects(x, rownames(x))} instead."
      }
    ))
  }
  if (is.matrix(x)) x[, column] else x[[column]]
}

drop_column <- function(x, column) {
  if (is.matrix(x)) {
    return(x[, colnames(x) != column, drop = FALSE])
  }
  x <- as.data.frame(x, optional = TRUE)
  x[[column]] <- NULL
  x
}

drop_site_column <- function(x, site, place = "`target`") {
  if (is.null(site) || !site %in% colnames(x)) {
    return(x)
  }
  labels <- unique(label_column(x, site, "site", place))
  if (length(labels) > 1) {
    abort("{place} must be one site, but its column {.val {site}} has
           {length(labels)} labels.")
  }
  drop_column(x, site)
}

subjects_by_column <- function(x, name, subject) {
  if (inherits(x, c("mswdro_summary", "mswdro_subjects"))) {
    return(x)
  }
  labels <- label_column(x, subject, "subject", site_place(name))
  rows <- as_numeric_matrix(drop_column(x, subject), site_place(name))
  site_subjects(rows, labels)
}

# One site with its sample covariance, in its own order of nodes.
as_site <- function(x, place, omit = FALSE) {
  if (inherits(x, "mswdro_summary")) {
    return(unclass(x))
  }
  subject <- NULL
  given <- attr(x, "given_rows")
  if (inherits(x, "mswdro_subjects")) {
    subject <- rep(seq_along(x), vapply(x, nrow, 1L))
    subject <- factor(subject, seq_along(x), make.unique(names(x)))
    x <- as.matrix(x)
  }
  rows <- as_numeric_matrix(x, place)
  check_size(ncol(rows))
  as_given <- if (is.null(given)) rows else rows[order(given), , drop = FALSE]
  check_finite(as_given, place)
  omitted <- incomplete_rows(as_given, place, omit)
  if (length(omitted) > 0) {
    kept <- !(given %||% seq_len(nrow(rows))) %in% omitted
    rows <- rows[kept, , drop = FALSE]
    subject <- subject[kept, drop = TRUE]
    given <- given[kept]
  }
  check_observations(rows, place)
  covariance <- with_nodes(rows_covariance(rows, TRUE), colnames(rows))
  if (!all(is.finite(covariance) & diag(covariance) > 0)) {
    abort("{place} has values too large or too small to square. Rescale it.")
  }
  runs <- if (is.null(subject)) nrow(rows) else tabulate(subject)
  list(
    n = nrow(rows), n_effective = cpp_effective_rows(rows, cumsum(c(0L, runs))),
    mean = colMeans(rows), covariance = covariance,
    rows = rows, subject = subject, omitted = omitted, given_rows = given
  )
}

finish_site <- function(site, name, nodes, center, standardize) {
  order <- match(nodes, colnames(site$covariance) %||% nodes)
  mean <- stats::setNames(site$mean[order], nodes)
  covariance <- align_square(site$covariance, nodes)
  scale <- if (standardize) sqrt(diag(covariance)) else rep(1, length(nodes))
  # Only a few rows cut from a site can leave a column constant.
  scale[scale == 0] <- 1
  if (!center) covariance <- covariance * (1 - 1 / site$n) + tcrossprod(mean)
  if (standardize) covariance <- covariance / tcrossprod(scale)
  list(
    name = name, n = site$n, n_effective = site$n_effective,
    mean = mean, scale = stats::setNames(scale, nodes), covariance = covariance,
    rows = if (!is.null(site$rows)) align_columns(site$rows, nodes),
    subject = site$subject, omitted = site$omitted, given_rows = site$given_rows
  )
}
