# From the covariates among the sites' sides to one numeric matrix for each.
#
# The `design` is a list: the `variables` with the `typical` value of each; for
# a formula its `terms`, which hold the bases of splines and polynomials; the
# `levels` of factors; and each column's `scale`, and `mean` on that scale.

# The `sites` with their `covariates`, and the `rules` with the design.
with_covariates <- function(sites, rules, center) {
  variables <- covariate_variables(sites, rules)
  if (inherits(rules$covariates, "formula")) {
    rules$covariates <- light_formula(rules$covariates, variables)
  }
  places <- site_place(names(sites))
  frames <- Map(function(site, place) {
    side_frame(site$sides, given_rows(site), variables, rules, place)
  }, sites, places)
  frame <- stack_columns(frames, variables)
  rules$design <- covariate_design(frame, rules$covariates)
  x <- design_matrix(frame, rules$design)
  group <- rep(seq_along(sites), vapply(frames, nrow, 1L))
  usual <- colMeans(x, na.rm = TRUE)
  report_many(ncol(x), vapply(frames, nrow, 1L), places)
  report_filled(frame, paste(group, unlist(lapply(sites, function(site) {
    as.integer(site$subject %||% integer(site$n))
  }))))
  sites <- Map(function(site, rows) {
    own <- fill_covariates(x[rows, , drop = FALSE], site$subject, usual)
    site$covariate_baselines <- baselines <- subject_baselines(site, own)
    site$covariates <- without_baselines(own, baselines, site$subject)
    site
  }, sites, split(seq_along(group), group))
  rules$design$scale <- covariate_scale(sites, center)
  rules$design$mean <- usual / rules$design$scale
  sites <- lapply(sites, function(site) {
    site$covariates <- t(t(site$covariates) / rules$design$scale)
    rownames(site$covariates) <- NULL
    site
  })
  list(sites = sites, rules = rules)
}

# Other names in a formula are constants, such as a spline's knots.
covariate_variables <- function(sites, rules) {
  named <- unique(covariate_names(rules$covariates))
  for (column in intersect(named, rules$site)) {
    abort("{.arg covariates} names {.val {column}}, the column of sites. Each
           site has its own means already.")
  }
  if (!inherits(rules$covariates, "formula")) {
    return(named)
  }
  known <- c(unlist(lapply(sites, function(site) names(site$sides))), "time")
  parts <- as.list(attr(stats::terms(rules$covariates), "variables"))[-1]
  unknown <- Filter(function(x) !any(x %in% known), lapply(parts, all.vars))
  env <- environment(rules$covariates)
  unbound <- !vapply(named, exists, TRUE, envir = env)
  named[named %in% c(known, unlist(unknown)) | unbound]
}

# The `variables` at the given `rows` of the `sides`. In a formula, `time` is
# the column that orders the rows, or else counts each subject's rows.
side_frame <- function(sides, rows, variables, rules, place) {
  if (!is.null(rules$time)) {
    times <- as.vector(time_values(sides[[rules$time]], rules, place))
    sides[[rules$time]] <- times
    sides[["time"]] <- sides[["time"]] %||% times
  } else if (is.language(rules$covariates) && is.null(sides[["time"]])) {
    group <- attr(sides, "subject") %||% integer(nrow(sides))
    sides[["time"]] <- stats::ave(seq_along(group), group, FUN = seq_along)
  }
  lacking <- setdiff(variables, names(sides))
  if (length(lacking) > 0) {
    abort(c(
      "{place} lacks the covariate{?s} {.val {lacking}}.",
      i = "Where a covariate was not measured, give it a column of {.code NA}."
    ))
  }
  sides[rows, variables, drop = FALSE]
}

covariate_design <- function(frame, covariates) {
  typical <- Map(function(x, name) {
    if (all(is.na(x))) abort("The covariate {.val {name}} has no values.")
    if (any(is.infinite(x))) {
      abort("The covariate {.val {name}} has an infinite value.")
    }
    if (is.numeric(x)) stats::median(x, TRUE) else factor(x)[!is.na(x)][1]
  }, frame, names(frame))
  design <- list(variables = names(frame), typical = typical)
  if (inherits(covariates, "formula")) {
    design$terms <- stats::terms(covariates)
    attr(design$terms, "intercept") <- 1L
  }
  frame <- model_frame(frame, design)
  design$terms <- attr(frame, "terms")
  design$levels <- lapply(Filter(Negate(is.numeric), frame), function(x) {
    levels(factor(x))
  })
  design
}

# New values of the variables, as the kinds that the `design` has.
new_frame <- function(frame, design) {
  frame[] <- Map(function(x, typical, name) {
    values <- covariate_values(x, name)
    if (is.numeric(typical) && is.factor(values) && !all(is.na(values))) {
      abort("The covariate {.val {name}} must be numbers, as it is in the fit.")
    }
    if (is.factor(typical)) as.factor(values) else as.numeric(values)
  }, frame, design$typical, names(frame))
  frame
}

# Bases such as poly() refuse gaps, so they see a typical value there.
model_frame <- function(frame, design) {
  if (is.null(design$terms)) {
    return(frame)
  }
  gaps <- is.na(frame)
  frame[] <- Map(function(x, typical) {
    if (is.factor(x)) x <- factor(x, union(levels(typical), levels(x)))
    replace(x, is.na(x), typical)
  }, frame, design$typical)
  frame <- tryCatch(
    stats::model.frame(design$terms, frame, na.action = stats::na.pass),
    error = function(error) {
      abort("The formula in {.arg covariates} fails: {plain_message(error)}.")
    }
  )
  parts <- as.list(attr(design$terms, "variables"))[-1]
  for (k in seq_along(parts)) {
    used <- colnames(gaps) %in% all.vars(parts[[k]])
    gap <- rowSums(gaps[, used, drop = FALSE]) > 0
    frame[[k]][rep_len(gap, length(frame[[k]]))] <- NA
  }
  frame
}

# With NA at the gaps, and not yet scaled. A factor has a column for each level
# but its first.
design_matrix <- function(frame, design) {
  frame <- model_frame(frame, design)
  for (name in names(design$levels)) {
    frame[[name]] <- known_levels(frame[[name]], design$levels[[name]], name)
  }
  x <- if (is.null(design$terms)) {
    do.call(cbind, unname(Map(plain_columns, frame, names(frame))))
  } else {
    stats::model.matrix(design$terms, frame)[, -1, drop = FALSE]
  }
  if (ncol(x) == 0) abort("The formula in {.arg covariates} has no terms.")
  for (name in colnames(x)[colSums(is.infinite(x) | is.nan(x)) > 0]) {
    abort("The covariate {.val {name}} has a value that is not finite.")
  }
  matrix(x, nrow(x), dimnames = list(NULL, gsub("`", "", colnames(x))))
}

known_levels <- function(x, levels, name) {
  for (label in setdiff(as.character(x), c(levels, NA))) {
    abort("The covariate {.val {name}} is {.val {label}}, but the fit knows only
           {.val {levels}}.")
  }
  x <- factor(as.character(x), levels)
  if (length(levels) < 2) {
    return(as.numeric(x))
  }
  `attr<-`(x, "contrasts", stats::contr.treatment(levels))
}

plain_columns <- function(x, name) {
  if (!is.factor(x)) {
    return(matrix(x, dimnames = list(NULL, name)))
  }
  columns <- attr(x, "contrasts")[as.integer(x), , drop = FALSE]
  `colnames<-`(columns, paste0(name, colnames(columns)))
}

# A gap gets its subject's mean, or else its site's, or else the `usual` value.
# So the row is not adjusted for that covariate.
fill_covariates <- function(x, subject, usual) {
  for (j in which(colSums(is.na(x)) > 0)) {
    own <- x[, j]
    seen_mean <- function(values) mean(values, na.rm = TRUE)
    means <- stats::ave(own, subject %||% rep(1, nrow(x)), FUN = seen_mean)
    for (value in list(means, seen_mean(own), usual[[j]])) {
      x[, j] <- ifelse(is.na(x[, j]), value, x[, j])
    }
  }
  x
}

# A message and no warning, so that it shows before the wait.
report_many <- function(count, rows, places) {
  if (count >= min(rows)) {
    inform(c(
      "{places[which.min(rows)]} has only {min(rows)} rows for {count}
       covariates. So many are poorly estimated, and make a fit slow.",
      i = "Keep the few that matter, such as the six motion columns of a
           confound file: see {.code ?mswdro_series}."
    ), class = "mswdro_covariate_message")
  }
}

# Counts only the `group`s of rows that have the covariate at all.
report_filled <- function(frame, group) {
  gaps <- rowsum(1 * is.na(frame), group)
  sizes <- c(rowsum(rep(1, nrow(frame)), group))
  rows <- sizes * (gaps < sizes)
  share <- colSums(gaps * (rows > 0)) / colSums(rows)
  if (max(share) > 0.25) {
    inform(
      "The covariate {.val {names(frame)[which.max(share)]}} is missing in
       {percent(max(share))} of the rows, which are not adjusted for it.",
      class = "mswdro_covariate_message"
    )
  }
}

# Each column's spread within the sites, or its size if it has none.
covariate_scale <- function(sites, center) {
  parts <- lapply(sites, `[[`, "covariates")
  spread <- function(about) {
    squares <- lapply(parts, function(x) {
      rowSums((t(x) - about * colMeans(x))^2)
    })
    sqrt(Reduce(`+`, squares) / sum(vapply(parts, nrow, 1L)))
  }
  within <- spread(1)
  size <- spread(0)
  flat <- within <= 1e-12 * size
  if (center && any(flat)) {
    inform(
      "The means of the sites or subjects account for the
       {cli::qty(sum(flat))}covariate{?s} {.val {names(which(flat))}}, which
       {?does/do} not vary within any.",
      class = "mswdro_covariate_message"
    )
  }
  ifelse(flat, size + (size == 0), within)
}
