# The edges of consecutive windows, below the probabilities of a change.

draw_time <- function(windows, max_edges = NULL) {
  check_limit(max_edges, 1)
  graphs <- lapply(windows$fits, fit_graph, windows$nodes)
  edges <- edge_courses(graphs, windows$nodes, max_edges %||% 40)
  count <- nrow(edges$weights)
  parts <- as_labels(c("Probability\nof a change", "Edges"))
  # Overlapping windows are each drawn from the end of the one before.
  ends <- windows$windows$last + 0.5
  before <- c(-Inf, utils::head(ends, -1))
  starts <- pmax(windows$windows$first - 0.5, before)
  gaps <- data.frame(start = before, end = starts, part = parts[2])[-1, ]
  gaps <- gaps[gaps$start < gaps$end, ]
  window <- c(col(edges$weights))
  cells <- data.frame(
    pair = edges$pairs[row(edges$weights)], window = names(graphs)[window],
    weight = c(edges$weights), y = -c(row(edges$weights)),
    start = starts[window], end = ends[window],
    part = parts[rep(2, length(window))]
  )
  # The panels share one axis: edges lie below zero, and probabilities above.
  height <- max(count / 4, 1)
  changes <- windows$changes
  changes$part <- parts[rep(1, nrow(changes))]
  frame <- data.frame(y = c(0, height), part = parts[1])
  top <- colour_limit(list(apply(abs(edges$weights), 1, max)))
  ggplot(cells) +
    geom_rect(aes(
      xmin = .data$start, xmax = .data$end, ymin = .data$y - 0.5,
      ymax = .data$y + 0.5, fill = .data$weight
    )) +
    (if (nrow(gaps) > 0) {
      geom_rect(
        aes(xmin = .data$start, xmax = .data$end), gaps,
        ymin = -Inf, ymax = Inf, fill = "grey88"
      )
    }) +
    geom_hline(aes(yintercept = .data$y), frame, colour = "grey85") +
    geom_pointrange(
      aes(
        .data$row + 0.5, .data$probability * height,
        ymin = 0, ymax = .data$probability * height
      ),
      changes,
      colour = ink, size = 0.25
    ) +
    weight_fill(weight_title(graphs), top, any_signed(graphs)) +
    facet_grid(
      rows = "part", scales = "free_y", space = "free_y", switch = "y"
    ) +
    scale_y_continuous(
      breaks = c(-seq_len(count), c(0, 0.5, 1) * height),
      labels = c(edges$pairs, "0", "0.5", "1"), expand = c(0, 0)
    ) +
    coord_cartesian(xlim = range(starts, ends), expand = FALSE, clip = "off") +
    labs(x = "Row of the series", y = NULL) +
    caption(
      edges$caption, limit_caption(cells$weight, top),
      if (nrow(gaps) > 0) "Grey rows had nothing to fit."
    ) +
    theme_rows(
      1.3 * count,
      panel.grid.major.y = element_blank(),
      panel.grid.major.x = element_blank(),
      axis.ticks.x = element_line(colour = "grey60"),
      strip.placement = "outside", strip.clip = "off",
      panel.spacing.y = grid::unit(0.8, "lines"),
      plot.margin = ggplot2::margin(12, 6, 6, 6)
    )
}

# The `weights` (edges by windows) of the `count` edges that vary most, with
# early edges first; their labels `pairs`; and a `caption`.
edge_courses <- function(graphs, nodes, count) {
  lower <- lower.tri(graphs[[1]]$weights)
  weights <- do.call(cbind, lapply(graphs, function(x) x$weights[lower]))
  present <- which(rowSums(weights != 0) > 0)
  spread <- rowSums((weights - rowMeans(weights))^2)
  kept <- utils::head(present[order(-spread[present])], count)
  sizes <- abs(weights[kept, , drop = FALSE])
  kept <- kept[order(rowSums(sizes * col(sizes)) / rowSums(sizes))]
  ends <- which(lower, arr.ind = TRUE)[kept, , drop = FALSE]
  list(
    weights = weights[kept, , drop = FALSE],
    pairs = pair_labels(nodes[ends[, 2]], nodes[ends[, 1]]),
    caption = if (length(present) == 0) {
      "No window has an edge."
    } else if (length(kept) < length(present)) {
      sprintf(
        "The %d edges of %d that vary most are drawn.",
        length(kept), length(present)
      )
    }
  )
}
