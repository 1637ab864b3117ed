# Sites that can be fitted, but probably not as the user means.

node_scales <- function(sites) {
  sqrt(Reduce(`+`, lapply(site_covariances(sites), diag)))
}

# In fewer rows, the nodes' scales differ widely by chance.
shows_scales <- function(sites) sum(effective_rows(sites)) >= 20

# The names `high` and `low` of the extreme scales, and their `ratio`; or NULL
# if that is within the limit.
scale_gap <- function(spread, limit) {
  if (max(spread) > limit * min(spread)) {
    list(
      high = names(which.max(spread)), low = names(which.min(spread)),
      ratio = signif(max(spread) / min(spread), 3)
    )
  }
}

warn_unequal_nodes <- function(sites, limit, consequence) {
  gap <- scale_gap(node_scales(sites), limit)
  if (!is.null(gap)) {
    warn(c(
      "The scale of column {.val {gap$high}} is {gap$ratio} times that of
       {.val {gap$low}}, and {consequence}.",
      i = "If their units differ, fit or train with {.code standardize = TRUE}."
    ), class = "mswdro_scale_warning")
  }
}

warn_unequal_scales <- function(data) {
  sites <- data$sites
  if (isTRUE(data$wild) || warn_quiet_columns(sites, 0.02)) {
    return(invisible())
  }
  warn_unequal_nodes(sites, 3e6, "rounding hides the quiet nodes")
  spread <- vapply(sites, function(s) sqrt(mean(diag(s$covariance))), 1)
  gap <- scale_gap(spread, 10)
  if (!is.null(gap)) {
    warn(c(
      "The scale of site {.val {gap$high}} is {gap$ratio} times that of site
       {.val {gap$low}}.",
      i = "If their units differ, use {.code standardize = TRUE}."
    ), class = "mswdro_scale_warning")
  }
}

# An index may start again with each subject. Under any name, a column that
# moves by one and the same step is one too. Eight rows are in order by chance
# once in 40,320 times.
warn_index_nodes <- function(sites, nodes) {
  longest <- sites[[which.max(vapply(sites, function(s) NROW(s$rows), 1))]]$rows
  if (NROW(longest) < 8) {
    return(invisible())
  }
  steps <- diff(utils::head(longest, 500))
  share <- function(x) colSums(x, na.rm = TRUE) / nrow(x)
  first <- rep(steps[1, ], each = nrow(steps))
  counting <- share(abs(steps - first) < 1e-6 * abs(first)) > 0.8 |
    share(steps > 0 & steps == round(steps)) == 1
  named <- is_label_name(nodes)
  rising <- named
  rising[named] <- share(diff(longest[, named, drop = FALSE]) >= 0) > 0.9
  for (j in which(counting | rising | shuffled_index(longest, named))) {
    warn(c(
      "Column {.val {nodes[j]}} {if (rising[j]) 'rises' else 'looks'} like an
       index, but is fitted as a node.",
      i = "Drop it, or name it in {.arg subject} if it labels subjects."
    ), class = "mswdro_index_warning")
  }
}

# Sorting or sampling the rows leaves an index as whole numbers that all differ:
# consecutive ones, unless it is `named` like one. Where most columns are like
# that, they are ranks or counts.
shuffled_index <- function(rows, named) {
  whole <- function(x) !anyNA(x) && all(x == round(x)) && !anyDuplicated(x)
  found <- apply(utils::head(rows, 50), 2, whole)
  if (nrow(rows) < 12 || mean(found) >= 0.5) {
    return(FALSE)
  }
  named <- named | colnames(rows) == "X"
  for (j in which(found)) {
    x <- rows[, j]
    found[j] <- whole(x) && (named[j] || diff(range(x)) == length(x) - 1)
  }
  found
}

# Only subjects with enough rows to show a level and a spread of their own.
warn_odd_subjects <- function(sites, family) {
  scanned <- function(s) !is.null(s$subject) && min(tabulate(s$subject)) >= 10
  sites <- Filter(scanned, sites)
  warn_baselines(sites)
  if (family != "ordinal") warn_dead_nodes(sites)
}

warn_baselines <- function(sites) {
  shifted <- names(Filter(has_baselines, sites))
  if (length(shifted) > 0) {
    warn(c(
      "At the site{?s} {.val {shifted}}, the subjects' means differ far more
       than by chance, and the graph will describe those differences.",
      i = "If they are baselines, remove them with {.fn center_subjects}."
    ), class = "mswdro_subject_warning")
  }
}

# The first one found stands for all.
warn_dead_nodes <- function(sites) {
  for (site in sites) {
    for (i in split(seq_len(site$n), site$subject)) {
      # Two rows rule out nearly every column.
      dead <- which(site$rows[i[1], ] == site$rows[i[length(i)], ])
      dead <- dead[!colnames(site$rows)[dead] %in% site$absent]
      dead <- dead[cpp_constant_columns(site$rows[i, dead, drop = FALSE])]
      if (length(dead) > 0) {
        return(warn(c(
          "{site_place(site$name)}, subject {.val {paste(site$subject[i[1]])}}
           never varies in {.val {colnames(site$rows)[dead]}}.",
          i = "If that is a dead region, set it to {.code NA} and use
               {.code na.action = na.pass}."
        ), class = "mswdro_subject_warning"))
      }
    }
  }
}

# At lag-one autocorrelation r, a mean of n rows has about (1 + r) / (1 - r) / n
# of their variance. Centring them lowers r by about (1 + 3 r) / n.
has_baselines <- function(site) {
  sizes <- tabulate(site$subject)
  site$rows <- site$treated %||% site$rows
  means <- rowsum(site$rows, site$subject) / sizes
  shifts <- t((t(means) - site$mean) / site$scale)
  between <- sum(sizes * (shifts - rowMeans(shifts))^2) / site$n
  if (between < 0.3 * signal_size(center_matrix(site$covariance))^2) {
    return(FALSE)
  }
  rows <- t(t(site$rows - means[site$subject, , drop = FALSE]) / site$scale)
  rows <- rows - rowMeans(rows)
  n <- mean(sizes)
  r <- sum(rows[-1, ] * rows[-site$n, ]) / max(sum(rows^2), 1e-300)
  r <- min(r + (1 + 3 * r) / n, 0.999)
  between > 4 * sum(rows^2) / site$n * (1 + r) / (1 - r) / n
}

# Held-out rows that a source also has make that source look perfect.
warn_shared_rows <- function(target, sources) {
  for (source in sources) {
    if (holds_rows(source, target)) {
      warn(c(
        "The target's rows are also in the source {.val {source$name}}, so they
         count twice and mislead the choice of parameters.",
        i = "Take them out of {.arg sources}, or name that site as the
             {.arg target}."
      ), class = "mswdro_overlap_warning")
    }
  }
}

holds_rows <- function(source, target) {
  if (is.null(source$rows) || is.null(target$rows) || source$n == target$n) {
    return(identical(source$covariance, target$covariance))
  }
  if (!all(target$rows[, 1] %in% source$rows[, 1])) {
    return(FALSE)
  }
  # Coarse data repeat their rows by chance.
  repeated <- duplicated(rbind(source$rows, target$rows))
  own <- seq_len(source$n)
  !any(repeated[own]) && all(repeated[-own])
}
