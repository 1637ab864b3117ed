# The weights that Student's t gives to the rows.

draw_rows <- function(fit, sites = NULL) {
  if (!identical(fit$family, "student")) {
    abort(c(
      "This {fit$method} fit counts all rows alike, so it has no row weights to
       plot.",
      i = "{.fn mswdro} weighs rows with {.code family = \"student\"}."
    ))
  }
  held <- names(Filter(function(site) !is.null(site$rows), fit$sites))
  if (length(held) == 0) {
    abort("This fit has only summaries of its sites, and so no rows to plot.")
  }
  if (is.numeric(sites)) sites <- plotted_sites(sites, names(fit$sites))$names
  shown <- plotted_sites(sites, held[order(!held %in% fit$target)], 12)
  rows <- stack_panels(lapply(fit$sites[shown$names], weighted_rows))
  ggplot(rows, aes(.data$row, .data$weight)) +
    geom_hline(yintercept = 1, colour = "grey60") +
    geom_point(
      colour = sign_colours[[1]], alpha = 0.5, stroke = 0,
      size = if (nrow(rows) > 1000) 0.9 else 1.8
    ) +
    geom_point(
      data = rows[rows$label != "", ], colour = sign_colours[[2]], size = 1.6
    ) +
    repelled_labels(rows, 2.8) +
    facet_wrap("panel", scales = "free_x") +
    scale_y_log10(labels = number, expand = ggplot2::expansion(c(0.15, 0.05))) +
    labs(x = "Row", y = "Weight of the row") +
    caption(
      "Outlying rows weigh less. The lowest below 0.5 are numbered.",
      shown$caption
    ) +
    theme_mswdro()
}

weighted_rows <- function(site) {
  row <- given_rows(site)
  weight <- site$row_weights %||% rep(1, length(row))
  low <- rank(weight, ties.method = "first") <= 3 & weight < 0.5
  data.frame(row = row, weight = weight, label = ifelse(low, row, ""))
}
