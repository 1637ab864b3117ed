# Which sites belong together. `data$clusters` is a list of each site's
# `cluster`, a factor; its `probability` of each cluster, a matrix; and whether
# the clusters were `given`.

# A source whose chance of sharing the target's cluster is below this gets no
# weight in a convex fit.
least_affinity <- 0.1

# `data` comes from model_sites(), and `clusters` from the user.
find_clusters <- function(data, model, clusters = NULL) {
  sites <- names(data$sites)
  given <- given_clusters(clusters, sites, data$target)
  # Fewer nodes have too few pairs to tell graphs apart.
  if (length(sites) == 1 || (length(data$nodes) < 5 && all(is.na(given)))) {
    given[is.na(given)] <- "1"
  }
  known <- factor(given, unique(given))
  found <- if (anyNA(given)) {
    cpp_find_clusters(
      lapply(site_covariances(data$sites), model_view, model = model),
      effective_rows(data$sites), ifelse(is.na(known), 0L, as.integer(known)),
      core_control()
    )
  } else {
    codes <- as.integer(known)
    list(cluster = codes, probability = 1 * outer(codes, unique(codes), "=="))
  }
  labels <- cluster_labels(found$cluster, given)
  dimnames(found$probability) <- list(sites, labels)
  shown <- unique(labels[found$cluster])
  list(
    cluster = stats::setNames(factor(labels[found$cluster], shown), sites),
    probability = found$probability[, shown, drop = FALSE],
    given = !is.null(clusters)
  )
}

# Those that were given keep their labels. The others are numbered in the order
# of their first sites.
cluster_labels <- function(cluster, given) {
  labels <- given[match(seq_len(max(cluster)), replace(cluster, is.na(given), 0))]
  new <- intersect(cluster, which(is.na(labels)))
  free <- setdiff(as.character(seq_along(cluster)), labels)
  unname(replace(labels, new, free[seq_along(new)]))
}

# A label for each site, or NA where its cluster is to be found.
given_clusters <- function(clusters, sites, target) {
  if (is.null(clusters)) {
    return(rep(NA_character_, length(sites)))
  }
  if (is.numeric(clusters) && identical(as.numeric(clusters), 1) &&
        is.null(names(clusters))) {
    return(rep("1", length(sites)))
  }
  if (!is.atomic(clusters) || is.null(names(clusters))) {
    abort(c(
      "{.arg clusters} must be {.code NULL}, 1, or a vector named by site, not
       {describe(clusters)}.",
      i = "Their number cannot be set: {.code NULL} finds it."
    ))
  }
  unknown <- c(
    setdiff(names(clusters), sites), names(clusters)[duplicated(names(clusters))]
  )
  if (length(unknown) > 0) {
    abort(c(
      "{.arg clusters} names {.val {unknown}}, but must name each site once.",
      i = "The sites are {.val {sites}}."
    ))
  }
  given <- as.character(clusters)[match(sites, names(clusters))]
  lacking <- setdiff(sites[is.na(given)], target)
  if (length(lacking) > 0) {
    abort(c(
      "{.arg clusters} has no cluster for the site{?s} {.val {lacking}}.",
      i = "Only the target may be left out, and is then placed by its rows."
    ))
  }
  given
}

# That each site, in the rows, belongs to each cluster. A fit that knows of none
# has one.
cluster_membership <- function(data) {
  chances <- data$clusters$probability %||% matrix(1, length(data$sites), 1)
  chances / rowSums(chances)
}

# For each site, may it share the target's cluster?
like_target <- function(data) {
  chances <- cluster_membership(data)
  last <- nrow(chances)
  affinity <- drop(chances %*% chances[last, ])
  is.null(data$target) | affinity >= least_affinity | seq_len(last) == last
}
