#' Which sites belong together
#'
#' Sites from another population would pull a graph towards their own. So
#' [mswdro()] and [mswdro_joint()] first sort the sites into clusters of like
#' graphs, from their rows or summaries. `site_clusters()` lists them, and
#' `plot(fit, "clusters")` draws them.
#'
#' Sites are compared by their partial correlations, with allowance for the
#' noise of their numbers of rows. The number of clusters is found too, and a
#' site may be a cluster on its own. Nothing in this is random.
#'
#' @section What the clusters do:
#' * In [mswdro()], a source gets no weight if its chance of sharing the
#'   target's cluster is below 0.1. Given `weights` and `fusion = "pooled"`
#'   override that.
#' * In [select_edges()] and [mswdro_joint()], each cluster has a shared graph
#'   of its own, and those graphs borrow from each other as far as they agree.
#'   The edge probabilities of a site in doubt average over its clusters.
#' * A target that fits no cluster gives a message of class
#'   `mswdro_cluster_message`. A fit without a target whose one graph averages
#'   unlike clusters gives a warning of class `mswdro_cluster_warning`.
#' * A joint fit holds each cluster's graph, as in `joint[["cluster1"]]`, and
#'   `edge_differences(joint, between = "cluster1")` lists the edges that set it
#'   apart.
#'
#' @section Giving the clusters:
#' `clusters = 1` takes all sites for one cluster. A vector of labels named by
#' site gives them, as in `clusters = c(a = "young", b = "young", c = "old")`.
#' A target that it leaves out is placed by its rows.
#'
#' @section Limits:
#' Clusters are not sought among fewer than 5 nodes, nor among the windows of
#' [mswdro_windows()]. A target of few rows is seldom shown to be unlike all its
#' sources. The bootstrap of [edge_intervals()] keeps the clusters as they are.
#'
#' Clusters that were found differ by construction. The same data cannot test
#' whether they do, and [edge_differences()] refuses to.
#'
#' The unrolled network, the baselines and fits saved by version 0.2.0 or
#' earlier take all their sites for one cluster. For them, `site_clusters()`
#' and [select_edges()] find the clusters that [mswdro()] would have used.
#'
#' @param fit A fit that holds its sites, of class [mswdro_fit], or a joint fit.
#' @return A data frame with a row for each site, any target last:
#' * `site`: character.
#' * `cluster`: a factor. Clusters that were found are called `"cluster1"`,
#'   `"cluster2"` and so on, in the order of their first sites.
#' * `probability`: numeric, that the site belongs there if the others are where
#'   they are listed. It is 1 for a cluster that was given or assumed.
#' @family ways to read a fit
#' @examples
#' set.seed(1)
#' ours <- simulate_signed(nodes = 15, sources = 2, n_target = 40, rewire = 0.1)
#' others <- simulate_signed(nodes = 15, sources = 3, rewire = 0.1)
#' sources <- c(ours$sources, others$sources)
#' names(sources) <- c("a", "b", "x", "y", "z")
#' fit <- mswdro(sources, ours$target, model = "signed")
#' site_clusters(fit)
#' weights(fit)
#'
#' joint <- mswdro_joint(sources)
#' head(edge_differences(joint, between = "cluster1"))
#' @export
site_clusters <- function(fit) UseMethod("site_clusters")

#' @export
site_clusters.default <- function(fit) {
  clusters <- fit_clusters(with_sites(fit, "A table of clusters"))
  own <- cbind(seq_along(clusters$cluster), as.integer(clusters$cluster))
  data.frame(
    site = names(clusters$cluster), cluster = unname(clusters$cluster),
    probability = clusters$probability[own]
  )
}

# Those of a fit with sites, which are found now if it has none.
fit_clusters <- function(fit) fit$clusters %||% find_clusters(fit, fit)

# The `clusters` of the sites `kept`, by their numbers or a logical.
clusters_of <- function(clusters, kept) {
  clusters$cluster <- clusters$cluster[kept]
  clusters$probability <- clusters$probability[kept, , drop = FALSE]
  clusters
}

# The clusters, as fit-clusters.R describes them.
# `data` comes from model_sites(), and `clusters` from the user.
find_clusters <- function(data, model, clusters = NULL) {
  sites <- names(data$sites)
  given <- given_clusters(clusters, sites, data$target, data$given_order)
  # Fewer nodes have too few pairs to tell graphs apart.
  if (length(sites) == 1 || (length(data$nodes) < 5 && all(is.na(given)))) {
    given[is.na(given)] <- found_label(1)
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
    sought = anyNA(given), given = clusters
  )
}

found_label <- function(number) paste0("cluster", number)

# Those that were given keep their labels. The others are numbered in the order
# of their first sites.
cluster_labels <- function(cluster, given) {
  known <- replace(cluster, is.na(given), 0)
  labels <- given[match(seq_len(max(cluster)), known)]
  new <- intersect(cluster, which(is.na(labels)))
  free <- setdiff(found_label(seq_along(cluster)), labels)
  unname(replace(labels, new, free[seq_along(new)]))
}

# A label for each site, or NA where its cluster is to be found. `offered`
# also names the sites that were left out.
given_clusters <- function(clusters, sites, target, offered) {
  if (is.null(clusters)) {
    return(rep(NA_character_, length(sites)))
  }
  if (is.numeric(clusters) && identical(as.numeric(clusters), 1) &&
        is.null(names(clusters))) {
    return(rep(found_label(1), length(sites)))
  }
  if (!is.atomic(clusters) || is.null(names(clusters))) {
    abort(c(
      "{.arg clusters} must be {.code NULL}, 1, or a vector named by site, not
       {describe(clusters)}.",
      i = "Their number cannot be set: {.code NULL} finds it."
    ))
  }
  unknown <- c(
    setdiff(names(clusters), c(sites, offered)),
    names(clusters)[duplicated(names(clusters))]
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
      i = "Only a target may be left out, and is then placed by its rows."
    ))
  }
  given
}

# Tells of a target that fits no cluster, or of a graph that averages several.
# `weights` are those of the fit.
report_clusters <- function(data, weights) {
  if (is.null(data$target)) {
    return(warn_averaged(distinct_clusters(data$clusters, weights > 0)))
  }
  alone <- length(weights) > 1 && isTRUE(data$clusters$sought) &&
    length(target_fellows(data)) == 0
  share <- sum(weights[-length(weights)])
  # A small target that is in doubt, and leans on its sources, is seldom alone.
  if (alone && (surely_placed(data) || share < 0.5)) {
    inform(c(
      "The target resembles none of the sources.",
      i = if (share == 0) {
        "Its graph rests on its own rows. To lean on them all the same, use
         {.code clusters = 1}."
      } else {
        "They still have {percent(share)} of the weight. See
         {.fn site_clusters}."
      }
    ), class = "mswdro_cluster_message")
  }
}

warn_averaged <- function(sizes) {
  if (length(sizes) > 1) {
    warn(c(
      "This one graph averages {length(sizes)} unlike clusters, of
       {as.character(sizes)} sites, and may describe none of them.",
      i = "Name a {.arg target}, or use {.fn mswdro_joint} for each cluster's
           graph. {.fn site_clusters} lists them, and {.code clusters = 1}
           averages without this warning."
    ), class = "mswdro_cluster_warning")
  }
}
