# The loadings of hidden factors.

# Of a joint fit, the shared loadings with each site's beside them.
draw_loadings <- function(fit) {
  joint <- inherits(fit, "mswdro_joint")
  shown <- factor_loadings(if (joint) fit$shared else fit)
  titles <- sprintf(
    "Factor %d\n%.0f%% of the variance", seq_len(ncol(shown)),
    100 * colMeans(shown^2)
  )
  long <- function(loadings) {
    data.frame(
      node = factor(fit$nodes, rev(fit$nodes)), loading = c(loadings),
      panel = factor(titles, titles)[c(col(loadings))]
    )
  }
  sites <- if (joint) {
    do.call(rbind, lapply(factor_loadings(fit), function(loadings) {
      long(turned_towards(loadings, shown))
    }))
  }
  ggplot(long(shown), aes(.data$loading, .data$node)) +
    geom_col(
      aes(fill = names(sign_colours)[1 + (.data$loading < 0)]),
      width = 0.7, alpha = if (joint) 0.55 else 1
    ) +
    (if (joint) geom_point(data = sites, colour = ink, size = 0.7)) +
    geom_vline(xintercept = 0, colour = "grey50", linewidth = 0.3) +
    facet_wrap("panel", ncol = min(ncol(shown), 4)) +
    key_scales(names(sign_colours), fill = sign_colours, guide = "none") +
    scale_x_continuous(breaks = -2:2 / 2) +
    scale_y_discrete(labels = short_names) +
    labs(x = "Standardised loading", y = NULL) +
    caption(if (joint) "Points are the sites' own, rotated to match.") +
    theme_rows(nrow(shown), panel.spacing.x = grid::unit(1, "lines"))
}

# The rotation of `loadings` that lies nearest to `target` (Procrustes).
turned_towards <- function(loadings, target) {
  parts <- svd(crossprod(loadings, target))
  loadings %*% tcrossprod(parts$u, parts$v)
}
