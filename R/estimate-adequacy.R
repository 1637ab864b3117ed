# How well a Laplacian suits a fit's data: `explained`, the `negative` partial
# correlations, and the `lines` that summary() prints about them.
check_model <- function(fit) {
  parts <- max(node_components(fit$laplacian))
  lines <- if (parts > 1) {
    cli::pluralize(
      "The graph falls into {parts} parts, with ",
      "{sum(diag(fit$laplacian) == 0)} isolated node{?s}, so it has no ",
      "likelihood."
    )
  }
  if (is.null(fit$sites) && is.null(fit$covariance)) {
    return(list(lines = lines))
  }
  centre <- ball_centre(fit)
  spectrum <- contrast_inverse(centre)
  nodes <- length(fit$nodes)
  rows <- fused_rows(fit)
  if (length(spectrum$values) < nodes - 1 || isTRUE(rows <= nodes + 1)) {
    return(list(lines = c(lines, "The model's fit was not checked: the data
      have too few independent rows for their nodes.")))
  }
  explained <- if (parts == 1) explained_share(fit$laplacian, centre, spectrum)
  negative <- negative_partials(spectrum$inverse, fit$nodes, rows)
  list(explained = explained, negative = negative, lines = c(
    lines, explained_line(explained, length(fit$sites) > 1),
    negative_line(negative)
  ))
}

# The rows that one site would need to be as precise as the fusion.
fused_rows <- function(fit) {
  if (!is.null(fit$sites)) {
    1 / sum(fit_weights(fit)^2 / effective_rows(fit$sites))
  }
}

# At its best scale, L has the loss d log(tr(S L) / d) + d - log det(L + J) in d
# dimensions, and no precision matrix has less than d + log det S. NULL if
# there is no dependence to explain.
explained_share <- function(laplacian, centre, spectrum) {
  dimension <- ncol(centre) - 1
  deviance <- function(energy, log_det) {
    dimension * log(energy / dimension) - log_det - sum(log(spectrum$values))
  }
  uniform <- deviance(sum(spectrum$values), 0)
  if (uniform > 1e-8) {
    1 - deviance(sum(centre * laplacian), cpp_log_det(laplacian)) / uniform
  }
}

explained_line <- function(explained, fused) {
  data <- if (fused) "the fused covariance" else "the covariance"
  if (isTRUE(explained >= 0)) {
    sprintf(
      "The graph explains %s of the dependence in %s.", percent(explained), data
    )
  } else if (!is.null(explained)) {
    paste("A complete graph with equal weights fits", data, "better.")
  }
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
      "%s--%s (%.2f)", negative$from, negative$to, negative$partial_correlation
    )), "."
  )
}
