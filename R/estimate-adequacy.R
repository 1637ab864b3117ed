# How well its model suits a fit's data: `explained`, the `negative` partial
# correlations, and the `lines` that summary() prints about them.
check_model <- function(fit) UseMethod("check_model")

#' @export
check_model.mswdro_laplacian <- function(fit) {
  parts <- max(node_components(fit$laplacian))
  lines <- if (parts > 1) {
    cli::pluralize(
      "The graph falls into {parts} parts, with ",
      "{sum(diag(fit$laplacian) == 0)} isolated node{?s}, so it has no ",
      "likelihood."
    )
  }
  centre <- checked_centre(fit)
  if (!is.matrix(centre)) {
    return(list(lines = c(lines, centre, units_line(fit))))
  }
  spectrum <- contrast_inverse(centre)
  least <- sum(1 + log(spectrum$values))
  dependence <- independent_contrasts_loss(centre) - least
  dimension <- ncol(centre) - 1
  found <- if (dependence <= chance_dependence(dimension, fused_rows(fit))) {
    list(line = "The nodes are correlated, but a Laplacian sees only their
      differences. Beyond what sampling noise could give, there is no dependence
      to explain in the differences. The signed model sees whole rows.")
  } else if (parts == 1) {
    loss <- scaled_loss(sum(centre * fit$laplacian), dimension) -
      cpp_log_det(fit$laplacian)
    explained_share(fit, loss - least, dependence)
  }
  negative <- negative_partials(spectrum$inverse, fit$nodes, fused_rows(fit))
  list(explained = found$explained, negative = negative, lines = c(
    lines, found$line, negative_line(negative), units_line(fit)
  ))
}

#' @export
check_model.mswdro_signed <- function(fit) {
  centre <- checked_centre(fit)
  if (!is.matrix(centre)) {
    return(list(lines = centre))
  }
  units <- tcrossprod(sqrt(diag(centre)))
  dependence <- -cpp_invert(centre / units)$log_det
  precision <- working_precision(fit)
  loss <- scaled_loss(sum(centre * precision), ncol(centre)) -
    cpp_invert(precision * units)$log_det
  found <- explained_share(fit, loss - ncol(centre) + dependence, dependence)
  list(explained = found$explained, lines = found$line)
}

# The covariance to judge the graph by; or else a line that says why there is
# none, or NULL if the fit keeps no data.
checked_centre <- function(fit) {
  if (is.null(fit$sites) && is.null(fit$covariance)) {
    return(NULL)
  }
  nodes <- length(fit$nodes)
  few <- isTRUE(fused_rows(fit) <= nodes + 1)
  if (!shows_dependence(fit)) {
    return(independence_line(!is.null(fit$sites), few))
  }
  centre <- ball_centre(fit)
  spread <- sqrt(diag(centre))
  rank <- if (on_contrasts(fit)) {
    length(contrast_inverse(centre)$values) + 1
  } else if (all(spread > 0)) {
    length(pseudo_inverse(centre / tcrossprod(spread))$values)
  }
  if (few || !isTRUE(rank >= nodes)) {
    return("The model's fit was not checked: the data have too few independent
            rows for their nodes.")
  }
  centre
}

independence_line <- function(sampled, few) {
  paste0(
    "There is no dependence to explain: the nodes' correlations are ",
    if (sampled) "no larger than sampling noise gives." else "zero.",
    if (few) " But the data have too few independent rows to show much."
  )
}

# Independent nodes pass about once in a thousand samples. The test is on the
# mean of the sites' correlations, whose noise is known at any size and in any
# units; a barycenter magnifies the noise of small sites. Their sum of squares
# finds many weak ones, and the largest a few strong ones.
shows_dependence <- function(fit) {
  correlations <- function(x) {
    (x / tcrossprod(sqrt(pmax(diag(x), .Machine$double.xmin))))[lower.tri(x)]
  }
  if (is.null(fit$sites)) {
    return(max(abs(correlations(fit$covariance))) > 1e-5)
  }
  rows <- vapply(fit$sites, function(site) {
    max(site$n_effective * (site$information %||% 1) - fit$center, 1)
  }, 1)
  each <- lapply(site_covariances(fit$sites), correlations)
  # By the fit's weights, and by rows: a small target may hold all the weight.
  any(vapply(list(fit_weights(fit), rows), function(weights) {
    squares <- weighted_sum(each, weights)^2 / sum(weights^2 / rows)
    pairs <- length(squares)
    sum(squares) > stats::qchisq(1 - 2.5e-4, pairs) ||
      max(squares) > stats::qchisq(1 - 2.5e-4 / pairs, 1)
  }, TRUE))
}

# The rows that one site would need to be as precise as the fusion.
fused_rows <- function(fit) {
  if (!is.null(fit$sites)) {
    1 / sum(fit_weights(fit)^2 / effective_rows(fit$sites))
  }
}

# Losses are tr(S K) - log det K, and in d dimensions none is below
# d + log det S. This is the least of c tr(S K) - d log c, over the scales c.
scaled_loss <- function(energy, d) d * (1 + log(energy / d))

# The share that is `explained`, and its `line`, from how far the losses of the
# graph and of independent nodes lie above the least.
explained_share <- function(fit, left, dependence) {
  data <- if (length(fit$sites) > 1) {
    "the sites' combined covariance"
  } else {
    "the covariance"
  }
  if (dependence < 1e-12) {
    return(list(line = sprintf("There is no dependence in %s.", data)))
  }
  explained <- 1 - left / dependence
  list(explained = explained, line = if (explained > -1e-4) {
    sprintf(
      "The graph explains %s of the dependence in %s (independent nodes would
       explain none).", percent(round(explained, 3)), data
    )
  } else {
    paste("Independent nodes fit", data, "better than the graph does.")
  })
}

# The loss above the least that independent nodes exceed once in a thousand
# samples. It is minus the log determinant of their correlations: a sum of
# logarithms of beta variables, for which a gamma law of the same moments
# stands.
chance_dependence <- function(dimension, rows) {
  rounding <- 1e-6
  if (is.null(rows) || dimension < 2 || rows > 1e12) {
    return(rounding)
  }
  left <- (rows - 1 - seq_len(dimension - 1)) / 2
  mean <- sum(digamma((rows - 1) / 2) - digamma(left))
  variance <- sum(trigamma(left) - trigamma((rows - 1) / 2))
  max(stats::qgamma(0.999, mean^2 / variance, mean / variance), rounding)
}

# The least loss of independent nodes, each with its own precision p. Their
# contrasts have the precision diag(p) - p p' / sum(p), whose positive
# eigenvalues multiply to N prod(p) / sum(p).
independent_contrasts_loss <- function(covariance) {
  gaps <- difference_variances(covariance)
  nearest <- apply(gaps + diag(Inf, ncol(gaps)), 1, min)
  loss <- function(logs) {
    p <- exp(logs)
    sum(p * (gaps %*% p)) / sum(p) / 2 - sum(logs) + log(mean(p))
  }
  slope <- function(logs) {
    p <- exp(logs)
    pull <- drop(gaps %*% p) / sum(p)
    p * (pull + (1 - sum(p * pull) / 2) / sum(p)) - 1
  }
  stats::nlminb(
    log(2 / nearest), loss, slope,
    control = list(rel.tol = 1e-13, iter.max = 500, eval.max = 1000)
  )$objective
}

# Fisher's z of a partial correlation has variance 1 / (rows - nodes - 1).
negative_partials <- function(precision, nodes, rows) {
  partial <- -stats::cov2cor(precision)
  limit <- -0.1
  if (!is.null(rows)) {
    z <- stats::qnorm(0.05 / choose(length(nodes), 2))
    limit <- min(limit, tanh(z / sqrt(rows - length(nodes) - 1)))
  }
  pairs <- which(lower.tri(partial) & partial < limit, arr.ind = TRUE)
  pairs <- pairs[order(partial[pairs]), , drop = FALSE]
  data.frame(
    from = nodes[pairs[, 2]], to = nodes[pairs[, 1]],
    partial_correlation = partial[pairs]
  )
}

negative_line <- function(negative) {
  if (nrow(negative) == 0) {
    return("No strong negative partial correlation, which a Laplacian could not
            express, was found.")
  }
  paste0(
    cli::pluralize(
      "A Laplacian cannot express {nrow(negative)} strong negative partial ",
      "correlation{?s}: "
    ),
    some_of(sprintf(
      "%s (%.2f)", pair_names(negative), negative$partial_correlation
    )), ". The signed model can."
  )
}

units_line <- function(fit) {
  gap <- if (shows_scales(fit$sites)) scale_gap(node_scales(fit$sites), 4)
  if (!is.null(gap)) {
    sprintf(
      "%s varies %s times as much as %s. A Laplacian compares nodes directly, so
       if their units differ, use model = \"signed\" or standardize = TRUE.",
      quoted(gap$high), number(gap$ratio), quoted(gap$low)
    )
  }
}
