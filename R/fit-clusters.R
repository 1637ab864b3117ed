# What a fit knows of its sites' clusters.
#
# `clusters` is a list of each site's `cluster`, a factor; its `probability` of
# each cluster, a matrix; whether any was `sought` in the data; and the user's
# argument as it was `given`. A fit that has none took all its sites for one.

# A site whose chance of sharing a cluster is below this is unlike its members.
least_affinity <- 0.1

# That each site, in the rows, belongs to each cluster.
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

# The names of the sources in the target's likeliest cluster.
target_fellows <- function(data) {
  cluster <- data$clusters$cluster %||% rep(1, length(data$sites))
  last <- length(cluster)
  names(data$sites)[-last][cluster[-last] == cluster[last]]
}

# Is the target's likeliest cluster so likely as to be told without a doubt?
surely_placed <- function(data) {
  max(cluster_membership(data)[length(data$sites), ]) >= 0.8
}

# The sizes of the clusters among the sites `used`, the largest first. A site
# that may well belong to the largest counts towards it.
distinct_clusters <- function(clusters, used = TRUE) {
  if (is.null(clusters)) {
    return(NULL)
  }
  cluster <- clusters$cluster[used]
  largest <- which.max(table(cluster))
  near <- clusters$probability[used, largest] >= least_affinity
  cluster[near] <- levels(cluster)[largest]
  sort(c(table(droplevels(cluster))), decreasing = TRUE)
}
