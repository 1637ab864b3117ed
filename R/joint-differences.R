# Differences between two sites of a joint fit, or between two groups of them.

#' @rdname edge_differences
#' @export
edge_differences.mswdro_joint <- function(fit, threshold = 0.5, ..., # nolint
                                          fdr = NULL, between = NULL,
                                          groups = NULL) {
  check_dots_empty(...)
  if (is.null(groups) && names_clusters(fit, between)) {
    return(cluster_differences(fit, as.character(between), threshold, fdr))
  }
  sides <- compared_sides(fit, between, groups)
  if (!is.null(groups)) check_not_found(fit, sides)
  posteriors <- lapply(fit, function(x) x$details$posterior)
  weights <- lapply(sides, function(side) {
    mean_matrix(lapply(fit[side], mean_weights))
  })
  found <- if (all(lengths(sides) == 1)) {
    site_differences(posteriors[unlist(sides)], weights)
  } else {
    group_differences(fit$shared, posteriors, sides)
  }
  pairs <- which(candidate_pairs(fit$shared), arr.ind = TRUE)
  table <- data.frame(
    from = fit$nodes[pairs[, 2]], to = fit$nodes[pairs[, 1]], found,
    first = weights[[1]], second = weights[[2]]
  )
  new_differences(table, threshold, fdr, names(sides))
}

# The first labels of the fits that hold `between`, or else make two groups.
default_groups <- function(joint, between) {
  columns <- intersect(c("name", "diagnosis", "site"), names(joint$sites))
  labelings <- joint$sites[columns]
  fits <- vapply(labelings, function(labels) {
    if (is.null(between)) {
      nlevels(factor(labels)) == 2
    } else {
      all(between %in% labels)
    }
  }, TRUE)
  labelings[[c(which(fits), 1)[1]]]
}

# The numbers of the fits in each of the `groups`.
group_members <- function(joint, groups) {
  if (!is.atomic(groups) || length(groups) != length(joint) ||
        !all(names(joint) %in% (names(groups) %||% names(joint)))) {
    abort("{.arg groups} must have a label for each of the {length(joint)} fits,
           in their order or named after them: {.val {names(joint)}}.")
  }
  if (!is.null(names(groups))) groups <- groups[names(joint)]
  if (!is.factor(groups)) groups <- factor(groups, unique(groups))
  split(seq_along(groups), groups, drop = TRUE)
}

# The numbers of the fits on each of two named sides.
compared_sides <- function(joint, between, groups) {
  sides <- group_members(joint, groups %||% default_groups(joint, between))
  between <- as.character(between %||% names(sides))
  if (length(unique(between)) != 2 || !all(between %in% names(sides))) {
    abort(c(
      "{.arg between} must name 2 of {.val {names(sides)}}.",
      i = "To compare groups of them, give each fit's label in {.arg groups}.",
      i = if (!is.null(joint$clusters)) {
        "Or name 1 or 2 of the clusters {.val {names(joint$clusters)}}."
      }
    ))
  }
  sides <- sides[unique(between)]
  if (min(lengths(sides)) == 1 && max(lengths(sides)) > 1) {
    abort("Group {.val {names(which.min(lengths(sides)))}} has one member, but a
           group needs at least 2.")
  }
  sides
}

# From the two sites' draws, which were made together, and their mean `weights`.
site_differences <- function(posteriors, weights) {
  count <- length(posteriors[[1]]$probability)
  drawn <- unique(unlist(lapply(posteriors, function(x) x$draws$pair))) + 1L
  signs <- lapply(posteriors, function(x) sign(draw_matrix(x$draws, drawn)))
  kinds <- matrix(0, count, 3, dimnames = list(NULL, difference_kinds))
  kinds[drawn, ] <- cbind(
    rowMeans(signs[[1]] == 0 & signs[[2]] != 0),
    rowMeans(signs[[1]] != 0 & signs[[2]] == 0),
    rowMeans(signs[[1]] * signs[[2]] < 0)
  )
  probability <- rowSums(kinds)
  # Draws that only straddle zero show a fading edge, and no reversal.
  kinds[weights[[1]] * weights[[2]] > 0, "reversed"] <- 0
  data.frame(difference = likeliest_kind(kinds), probability)
}

# Each member gives one estimate of each weight, made without the labels. Their
# t statistics have moderated variances (Smyth, 2004), and a true difference
# widens a statistic's law (Gonen and others, 2005).
group_differences <- function(model, posteriors, sides) {
  count <- length(posteriors[[1]]$estimate)
  values <- lapply(sides, function(side) {
    estimates <- posterior_columns(posteriors[side], "estimate", count)
    # A Laplacian's weights are in the units of each member's data.
    if (on_contrasts(model)) prop.table(estimates, 2) else estimates
  })
  squares <- lapply(values, function(x) rowSums((x - rowMeans(x))^2))
  freedom <- sum(lengths(sides)) - 2
  variance <- pmax((squares[[1]] + squares[[2]]) / freedom, 1e-300)
  excess <- stats::var(log(variance)) - trigamma(freedom / 2)
  borrowed <- if (count > 5) 2 / max(excess, 0.2) else 0
  usual <- exp(mean(log(variance)) - digamma(freedom / 2) + log(freedom / 2))
  variance <- (borrowed * usual + freedom * variance) / (borrowed + freedom)
  size <- 1 / sum(1 / lengths(sides))
  t <- (rowMeans(values[[2]]) - rowMeans(values[[1]])) * sqrt(size / variance)
  density <- function(width) {
    stats::dt(t / width, freedom + borrowed, log = TRUE) - log(width)
  }
  # True differences are of about one, two or four standard deviations.
  factors <- vapply(sqrt(1 + size * c(1, 4, 16)), function(width) {
    exp(pmin(density(width) - density(1), 100))
  }, t)
  data.frame(
    difference = factor(t > 0, c(TRUE, FALSE), c("higher", "lower")),
    probability = inclusion_probability(rowMeans(matrix(factors, count)))
  )
}

# From Bayes factors. A priori it is as likely as not that nothing differs, and
# otherwise any share from one pair to half of them does.
inclusion_probability <- function(factors) {
  shares <- exp(seq(log(0.5 / length(factors)), log(0.5), length.out = 20))
  mixed <- outer(factors - 1, shares) + 1
  logs <- c(log(length(shares)), colSums(log(mixed)))
  weights <- prop.table(exp(logs - max(logs)))[-1]
  pmin(drop((outer(factors, shares) / mixed) %*% weights), 1)
}
