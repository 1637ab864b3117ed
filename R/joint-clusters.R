# The clusters of a joint fit: their graphs, and what sets them apart.

#' @export
site_clusters.mswdro_joint <- function(fit) { # nolint: object_name_linter.
  check_format(fit$format, result_format, "fit")
  site_clusters(fit$shared)
}

# A fit for each cluster's graph. `found` comes from sample_edges().
cluster_fits <- function(data, found, sweeps) {
  members <- split(seq_along(data$sites), data$clusters$cluster)
  Map(function(at, posterior) {
    sites <- found$sites[at]
    # The sampler keeps these only for sites.
    posterior$gap <- mean_of(sites, "gap")
    if (!is.null(sites[[1]]$lags)) {
      fields <- stats::setNames(nm = names(sites[[1]]$lags))
      lags <- lapply(sites, `[[`, "lags")
      posterior$lags <- lapply(fields, mean_of, parts = lags)
    }
    data$sites <- data$sites[at]
    data$clusters <- clusters_of(data$clusters, at)
    shared_fit(model_target(data$model, data), posterior, sites, sweeps)
  }, members, found$clusters)
}

clusters_found <- function(joint) {
  !is.null(joint$clusters) && joint$shared$clusters$sought
}

# The labels of the sites come first, where clusters were given the same.
names_clusters <- function(joint, between) {
  length(between) > 0 && all(between %in% names(joint$clusters)) &&
    (length(between) == 1 || !all(between %in% default_groups(joint, between)))
}

# How the last of the clusters `between` differs from the first; or, if it is
# the only one, from most of the others.
cluster_differences <- function(joint, between, threshold, fdr) {
  if (length(between) > 2 || anyDuplicated(between)) {
    abort("{.arg between} must name 1 or 2 of the clusters
           {.val {names(joint$clusters)}}.")
  }
  if (clusters_found(joint) && !is.null(fdr)) {
    abort(c(
      "{.arg fdr} cannot be held between clusters that were found in the same
       data: they differ by construction.",
      i = "Use {.arg threshold}."
    ), class = "mswdro_cluster_error")
  }
  name <- between[length(between)]
  own <- joint$clusters[[name]]
  others <- joint$clusters[setdiff(between, name)]
  if (length(others) == 0) others <- other_clusters(joint, name)
  posterior <- own$details$posterior
  of_others <- function(field) {
    posteriors <- lapply(others, function(fit) fit$details$posterior)
    posterior_columns(posteriors, field, length(posterior$probability))
  }
  kinds <- majority_differences(
    posterior$probability, posterior$negative, of_others("probability"),
    of_others("negative")
  )
  pairs <- which(candidate_pairs(own), arr.ind = TRUE)
  table <- data.frame(
    from = joint$nodes[pairs[, 2]], to = joint$nodes[pairs[, 1]],
    difference = likeliest_kind(kinds),
    probability = do.call(pmax, as.data.frame(kinds)),
    first = mean_matrix(lapply(others, mean_weights)),
    second = mean_weights(own)
  )
  first <- if (length(others) == 1) names(others) else "the other clusters"
  structure(
    new_differences(table, threshold, fdr, c(first, name)),
    found = clusters_found(joint)
  )
}

# Sites that are alone do not outvote clusters of several.
other_clusters <- function(joint, name) {
  others <- joint$clusters[names(joint$clusters) != name]
  several <- vapply(others, function(fit) length(fit$sites) > 1, TRUE)
  if (any(several)) others[several] else others
}

# Groups are tested as if they had been fixed before the data were seen. `sides`
# holds the numbers of each one's fits, under its label.
check_not_found <- function(joint, sides) {
  if (!clusters_found(joint) || all(lengths(sides) == 1)) {
    return()
  }
  members <- split(seq_along(joint$fits), joint$shared$clusters$cluster)
  same <- vapply(sides, function(side) {
    names(members)[match(TRUE, vapply(members, setequal, TRUE, side))]
  }, "")
  if (all(names(sides) %in% names(members))) {
    abort(c(
      "{.arg groups} holds clusters that were found in these data. They differ
       by construction, so the same data cannot test them.",
      i = "To describe them, use {.code between = {deparse1(names(sides))}}
           without {.arg groups}."
    ), class = "mswdro_cluster_error")
  }
  if (!anyNA(same)) {
    inform(
      "These groups are the clusters {.val {unname(same)}}, which were found in
       the data. The probabilities hold only if the groups were known before.",
      class = "mswdro_cluster_message"
    )
  }
}
