# The graph as a heat map.

draw_adjacency <- function(fit, compare = NULL, relative = FALSE, groups = NULL,
                           labels = NULL) {
  weight_maps(panel_graphs(fit, compare, relative), relative, groups, labels)
}

weight_maps <- function(graphs, relative, groups, labels) {
  weights <- lapply(graphs, `[[`, "weights")
  top <- colour_limit(lapply(weights, function(x) {
    utils::head(sort(abs(x[lower.tri(x)]), TRUE), ncol(x))
  }))
  fill <- weight_fill(weight_title(graphs, relative), top, any_signed(graphs))
  heat_maps(weights, fill, groups, labels, absent_nodes(graphs)) +
    caption(
      limit_caption(unlist(weights, use.names = FALSE), top),
      absent_caption(graphs, "Starred")
    )
}

# The size of weight that has the darkest colour, for a list of vectors of the
# largest sizes. A few very heavy edges would leave all others white.
colour_limit <- function(sizes) {
  top <- max(vapply(sizes, function(heavy) {
    min(max(heavy, 0), 3 * stats::median(heavy[heavy > 0]), na.rm = TRUE)
  }, 1))
  top + (top == 0)
}

limit_caption <- function(weights, top) {
  if (any(abs(weights) > top)) {
    sprintf(
      "Weights %s %s have the darkest colour.",
      if (any(weights < 0)) "of a size above" else "above", number(top)
    )
  }
}

# From white at zero, and in both directions if `signed`.
weight_fill <- function(title, top, signed = FALSE) {
  blues <- c(mswdro_colours(6)[c(6, 1)], "#002338")
  reds <- c("#4A1A00", sign_colours[["negative"]], "#F2A569")
  scale_fill_gradientn(
    title,
    colours = c(if (signed) reds, "white", blues),
    limits = c(-signed * top, top),
    oob = function(x, range) pmax(pmin(x, range[2]), range[1])
  )
}

draw_probability <- function(fit, groups = NULL, labels = NULL) {
  if (is.null(fit$probability)) {
    abort(c(
      "This fit has no edge probabilities to plot.",
      i = "{.fn select_edges} gives a fit that has them."
    ))
  }
  graph <- fit_graph(fit)
  heat_maps(
    graph["probability"], weight_fill("Edge\nprobability", 1), groups, labels,
    graph$absent
  ) +
    caption(absent_caption(list(graph), "Starred"))
}

draw_evidence <- function(fit, groups = NULL, labels = NULL, lag = NULL) {
  if (is.null(fit$details$selection[["evidence"]])) {
    abort(c(
      "This fit has no evidence for its pairs to plot.",
      i = "{.fn select_edges} gives a fit that has it."
    ))
  }
  graphs <- step_graphs(fit, lag)
  lags <- unique(lag %||% 0:count_lags(fit))
  kinds <- c(present = "#0072B2", undecided = "#F0C566", absent = "grey90")
  tables <- lapply(lags, function(lag) {
    table <- edge_table(fit, all = TRUE, lag = lag)
    table[table$from != table$to, ]
  })
  cells <- Map(function(table, lag) {
    cells <- replace(adjacency(fit), TRUE, NA_character_)
    cells[cbind(table$from, table$to)] <- table$evidence %||% NA
    if (lag == 0) cells[cbind(table$to, table$from)] <- table$evidence
    cells
  }, tables, lags)
  counts <- vapply(tables, function(table) {
    toString(paste(table(factor(table$evidence, names(kinds))), names(kinds)))
  }, "")
  fill <- scale_discrete_manual(
    "fill",
    name = "Evidence", values = kinds, limits = names(kinds), na.value = "white"
  )
  names(cells) <- names(graphs)
  heat_maps(cells, fill, groups, labels, absent_nodes(graphs)) +
    caption(
      paste0(if (count_lags(fit) > 0) paste0(names(graphs), ": "), counts, "."),
      if (any(lags > 0)) "An effect runs from its row to its column.",
      absent_caption(graphs[1], "Starred")
    )
}

heat_maps <- function(graphs, fill, groups, labels, absent) {
  nodes <- plotted_nodes(colnames(graphs[[1]]), groups, labels)
  starred <- nodes$name %in% absent & nodes$label != ""
  nodes$label[starred] <- paste0(nodes$label[starred], "*")
  count <- nrow(nodes)
  order <- order(nodes$group %||% seq_len(count))
  nodes <- nodes[order, ]
  cells <- stack_panels(lapply(graphs, function(values) {
    data.frame(
      x = rep(seq_len(count), each = count), y = seq_len(count),
      from = rep(nodes$name, each = count), to = nodes$name,
      value = as.vector(values[order, order])
    )
  }))
  axis <- matrix_axis(nodes, panel_columns(length(graphs)), is.null(labels))
  borders <- which(diff(as.integer(nodes$group)) != 0) + 0.5
  ggplot(cells, aes(.data$x, .data$y, fill = .data$value)) +
    geom_raster() +
    geom_hline(yintercept = borders, linewidth = 0.15) +
    geom_vline(xintercept = borders, linewidth = 0.15) +
    panel_facets(length(graphs)) +
    fill +
    scale_x_continuous(NULL, axis$at, labels = axis$text) +
    scale_y_reverse(NULL, axis$at, labels = axis$text) +
    coord_equal(expand = FALSE) +
    plot_theme(
      "panel.grid",
      panel.border = element_rect(fill = NA, colour = "grey60"),
      axis.ticks = element_line(colour = "grey60", linewidth = 0.25),
      axis.text = element_text(size = axis$size, colour = ink),
      axis.text.x = element_text(angle = 90, hjust = 1, vjust = 0.5)
    )
}

# Where the names would collide, the groups are named, or else every so many
# nodes. An axis holds about 45 names, shared between the columns of panels.
matrix_axis <- function(nodes, columns, thin) {
  room <- 45 %/% columns
  at <- which(nodes$label != "")
  text <- nodes$label[at]
  if (thin && length(at) > room) {
    if (is.null(nodes$group)) {
      at <- seq(1, length(at), by = ceiling(length(at) / max(0.7 * room, 1)))
      text <- text[at]
    } else {
      at <- as.vector(tapply(at, nodes$group, mean))
      text <- short_names(levels(nodes$group))
    }
  }
  size <- min(10 - columns, 270 / (length(at) * columns))
  list(at = at, text = text, size = max(size, 3))
}
