# A map of the sites, with their clusters.

# `fit` is a fit with sites, or a joint fit.
draw_clusters <- function(fit) {
  sites <- site_clusters(fit)
  fit <- as_fit(if (inherits(fit, "mswdro_joint")) fit$shared else fit)
  if (nrow(sites) < 2) {
    abort("This fit has one site, but a map of clusters needs at least 2.")
  }
  map <- flat_map(pairwise_distances(site_covariances(fit$sites), fit))
  weights <- used_fusion(fit)$weights
  sites <- data.frame(
    sites,
    x = map$xy[, 1], y = map$xy[, 2], label = short_names(sites$site),
    role = ifelse(sites$site %in% fit$target, "target", "source"),
    size = weights %||% site_table(fit)$rows
  )
  doubt <- sites$probability < 0.9
  sites$label[doubt] <- sprintf(
    "%s (%.2f)", sites$label[doubt], sites$probability[doubt]
  )
  crowded <- nrow(sites) > 40
  if (crowded) sites$label[sites$role == "source" & !doubt] <- ""
  clusters <- levels(droplevels(sites$cluster))
  colours <- mswdro_colours(length(clusters))
  reach <- max(diff(range(sites$x)), diff(range(sites$y)), 1e-6)
  frame <- function(x) mean(range(x)) + c(-0.6, 0.6) * reach
  ggplot(sites, aes(.data$x, .data$y)) +
    ggplot2::geom_polygon(
      aes(fill = .data$cluster, colour = .data$cluster), cluster_hulls(sites),
      alpha = 0.12, linewidth = 0.3, show.legend = FALSE
    ) +
    geom_point(aes(
      colour = .data$cluster, shape = .data$role, size = .data$size
    )) +
    geom_point(
      data = sites[sites$role == "target", ], shape = 1, size = 8, colour = ink
    ) +
    repelled_labels(sites, if (nrow(sites) > 15) 2.6 else 3.2) +
    key_scales(clusters, colour = colours, fill = colours, name = "Cluster") +
    key_scales(
      c("source", "target"),
      shape = c(16, 17), guide = if (is.null(fit$target)) "none" else "legend"
    ) +
    scale_size(
      if (is.null(weights)) "Rows" else "Weight",
      range = c(1.5, if (nrow(sites) > 15) 3.5 else 6), limits = c(0, NA),
      breaks = function(ends) setdiff(pretty(ends, 3), 0)
    ) +
    guides(
      colour = guide_legend(order = 1, override.aes = list(size = 3)),
      fill = "none"
    ) +
    coord_equal(xlim = frame(sites$x), ylim = frame(sites$y)) +
    labs(x = "Bures distance", y = "Bures distance") +
    caption(
      sprintf(
        "Flattening the distances distorts them by %.0f%%.", 100 * map$stress
      ),
      "Noise sets small sites apart here; the clusters allow for that.",
      if (any(doubt)) "A site in doubt has the probability of its cluster."
    ) +
    theme_mswdro()
}

cluster_hulls <- function(sites) {
  do.call(rbind, lapply(split(sites, sites$cluster, drop = TRUE), function(x) {
    x[grDevices::chull(x$x, x$y), ]
  }))
}
