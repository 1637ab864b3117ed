# From the sites as observed to their residuals, as fit-layers.R describes them.
# A short run of the signed sampler takes the layers' expectations.

# Longer runs hardly change a covariance, which averages over the rows too.
layer_sweeps <- function(nodes) {
  min(max(model_sweeps(as_model("signed"), nodes) %/% 3, 24), 90)
}

# `data` comes from validate_sites(), and `hidden` is a number or "auto".
explain_sites <- function(data, hidden, clusters) {
  first <- data$sites[[1]]
  layers <- list(
    lags = ncol(first$earlier) %||% 0, hidden = 0,
    covariates = colnames(first$covariates)
  )
  plain <- layers$lags + length(layers$covariates) == 0 &&
    data$family != "ordinal"
  if (plain && hidden == 0) {
    return(data)
  }
  signed <- as_model("signed")
  observed <- model_sites(signed, data)
  observed$layers <- layers
  observed$clusters <- find_clusters(observed, signed, clusters)
  if (identical(hidden, "auto")) {
    observed <- with_unexplained(observed)
    hidden <- count_factors(observed)
    layers$counted <- TRUE
  }
  if (plain && hidden == 0) {
    return(c(data, list(layers = layers)))
  }
  found <- sample_layers(observed, hidden)
  data$sites <- Map(
    residual_site, observed$sites, found, hidden, data$standardize
  )
  data$layers <- replace(layers, "hidden", hidden)
  if (hidden > 0) {
    added <- pooled(found, data$sites, "hidden")
    data$layers$start <- leading_factors(added, hidden)
  }
  data
}

# What the layers explain at each site, with its mean `precision` and number of
# `edges`.
sample_layers <- function(observed, hidden) {
  observed$layers$hidden <- hidden
  if (hidden > 0) {
    left <- with_unexplained(observed)$unexplained
    observed$layers$start <- leading_factors(left, hidden, mean(diag(left)))
  }
  # Until there are residuals, every row counts.
  observed$sites <- lapply(observed$sites, function(site) {
    replace(site, "n_effective", length(modelled_rows(site)))
  })
  sweeps <- layer_sweeps(length(observed$nodes))
  found <- with_fixed_seed(
    sample_edges(as_model("signed"), observed, 1, sweeps, 0)
  )
  lapply(found$sites, function(site) {
    c(site$explained, site["precision"], edges = sum(site$probability))
  })
}

pooled <- function(parts, sites, field) {
  rows <- vapply(sites, `[[`, 1, "n")
  weighted_sum(lapply(parts, `[[`, field), rows / sum(rows))
}

# Loadings, in the columns, for the part of a `covariance` above `floor`.
leading_factors <- function(covariance, count, floor = 0) {
  parts <- eigen(covariance, symmetric = TRUE)
  kept <- seq_len(count)
  values <- pmax(parts$values[kept] - floor, 0.05 * parts$values[kept], 0)
  t(t(parts$vectors[, kept, drop = FALSE]) * sqrt(values))
}

# With the pooled covariance that the known predictors leave, whose principal
# components start the factors.
with_unexplained <- function(observed) {
  if (is.null(observed$unexplained)) {
    known <- observed$layers$lags + length(observed$layers$covariates) > 0
    parts <- if (known) sample_layers(observed, 0) else observed$sites
    observed$unexplained <- pooled(parts, observed$sites, "covariance")
  }
  observed
}

# How much more each of some factors to spare varies than the residuals do in
# its direction. The graph takes back most of what a needless one started with.
factor_ratios <- function(observed) {
  most <- max(length(observed$nodes) %/% 4, 1)
  tried <- min(4, most)
  repeat {
    found <- Map(function(part, site) {
      # The rows say nothing of a factor along a level that they have lost.
      if (!is.null(site$level)) {
        closing <- closing_map(site$level)
        part$hidden <- crossprod(closing, part$hidden %*% closing)
      }
      part
    }, sample_layers(observed, tried), observed$sites)
    of <- function(field) pooled(found, observed$sites, field)
    root <- chol(of("precision"))
    parts <- eigen(root %*% of("hidden") %*% t(root), symmetric = TRUE)
    # A hub alone would pass for a factor, so the most telling node is left out.
    telling <- crossprod(root, parts$vectors)^2 / colSums(root^2)
    ratios <- sort(parts$values * (1 - apply(telling, 2, max)), TRUE)
    if (ratios[tried] < faint_ratios[1] || tried == most) {
      return(ratios[seq_len(tried)])
    }
    tried <- min(2 * tried, most)
  }
}

# Between these, a factor looks like a well-connected part of the graph.
faint_ratios <- c(2, 6)

# Faint factors must stand clear of the next: among equals, chance would pick
# those that go, and so the edges that stay. And each must earn its loadings, by
# sparing a site an edge for every three of them.
count_factors <- function(observed) {
  observed <- with_unexplained(observed)
  ratios <- factor_ratios(observed)
  count <- sum(ratios > faint_ratios[2])
  clear <- which(ratios > pmax(faint_ratios[1], 2 * c(ratios[-1], 0)))
  edges <- function(hidden) {
    mean(vapply(sample_layers(observed, hidden), `[[`, 1, "edges"))
  }
  before <- NULL
  while (count < max(clear, 0)) {
    before <- before %||% edges(count)
    after <- edges(count + 1)
    if (before - after <= length(observed$nodes) / 3) break
    count <- count + 1
    before <- after
  }
  count
}

# `site` is in standard units. The result is as validate_sites() would give it.
residual_site <- function(site, explained, hidden, standardize) {
  if (is.null(explained$covariance)) {
    # A summary among ordinal sites is taken for a latent correlation.
    return(site)
  }
  kept <- modelled_rows(site)
  rows <- if (!is.null(site$rows)) explained$residuals[kept, , drop = FALSE]
  covariance <- explained$covariance
  if (!is.null(site$level)) {
    # The residuals lose their level again, as the rows had.
    closing <- closing_map(site$level)
    covariance <- crossprod(closing, covariance %*% closing)
    if (!is.null(rows)) rows <- rows %*% closing
  }
  nodes <- names(site$mean)
  subject <- site$subject[kept, drop = TRUE]
  residual <- finish_site(list(
    n = length(kept), mean = 0 * site$mean, subject = subject,
    n_effective = if (is.null(rows)) {
      site$n_effective
    } else {
      independent_rows(rows, subject, TRUE)
    },
    covariance = with_nodes(covariance * tcrossprod(site$scale), nodes),
    rows = if (!is.null(rows)) `colnames<-`(t(t(rows) * site$scale), nodes),
    absent = site$absent
  ), site$name, TRUE, standardize)
  site$explained <- kept_effects(explained, hidden)
  c(residual, list(observed = site))
}
