# Which edges are drawn, and how they look.

# Blue and vermilion, of Okabe and Ito.
sign_colours <- c(positive = "#0072B2", negative = "#D55E00")

# An edge that is less probable than this is dashed.
sure_probability <- 0.9

# What the plots need of a fit, with its nodes in the order of `nodes`. A graph
# that is `whole` is not thinned.
fit_graph <- function(fit, nodes = fit$nodes) {
  fit <- as_fit(fit)
  list(
    weights = align_square(adjacency(fit), nodes),
    probability = if (!is.null(fit$probability)) {
      align_square(with_nodes(fit$probability, fit$nodes), nodes)
    },
    whole = inherits(fit, "mswdro_sparse"),
    signed = inherits(fit, "mswdro_signed"),
    absent = target_site(fit)$absent
  )
}

any_signed <- function(graphs) any(vapply(graphs, `[[`, TRUE, "signed"))

# `from` and `to` (node numbers), `weight` and whether the edge is `sure`; the
# strongest last, so on top.
drawn_edges <- function(graph, max_edges = NULL) {
  check_limit(max_edges)
  sizes <- abs(graph$weights)
  count <- ncol(sizes)
  directed <- is_directed(graph)
  listed <- (directed | lower.tri(sizes)) & sizes > 0
  pairs <- unname(which(listed, arr.ind = TRUE))
  pairs <- pairs[order(sizes[pairs]), , drop = FALSE]
  rank <- rev(seq_len(nrow(pairs)))
  kept <- rank <= (max_edges %||% Inf)
  if (is.null(max_edges) && !isTRUE(graph$whole) && nrow(pairs) > 3 * count) {
    best <- max.col(sizes, "first")
    kept <- rank <= (2 + directed / 2) * count |
      best[pairs[, 1]] == pairs[, 2] |
      (!directed & best[pairs[, 2]] == pairs[, 1])
  }
  pairs <- pairs[kept, , drop = FALSE]
  probability <- graph$probability[pairs] %||% rep(1, nrow(pairs))
  data.frame(
    from = pairs[, 2], to = pairs[, 1], weight = graph$weights[pairs],
    sure = probability >= sure_probability
  )
}

edge_caption <- function(graphs, edges) {
  ends <- 2 - vapply(graphs, is_directed, TRUE)
  all <- vapply(graphs, function(graph) sum(graph$weights != 0), 1) / ends
  drawn <- vapply(edges, nrow, 1L)
  if (all(drawn == all)) {
    return(NULL)
  }
  if (length(graphs) > 1) {
    counts <- sprintf("%d of %d (%s)", drawn, all, names(graphs))[drawn < all]
    return(strwrap(paste0("Heavy edges drawn: ", toString(counts), "."), 80))
  }
  sprintf(
    "%d heavy edges of %d are drawn, with %.0f%% of the weight.", drawn, all,
    100 * ends * sum(abs(edges[[1]]$weight)) / sum(abs(graphs[[1]]$weights))
  )
}

# Scales of width and of `shade` ("colour" or "alpha") for the column `weight`
# of `edges`, which share one legend, and of line type for `sure`.
edge_scales <- function(edges, title, widest, shade = "colour") {
  sizes <- if (nrow(edges) > 0) abs(edges$weight) else 1
  top <- max(sizes)
  usual <- stats::median(sizes) / top
  # In proportion to the weight, unless a few heavy edges would hide the rest.
  power <- min(max(log(0.12) / log(min(usual, 0.5)), 0.65), 1)
  # Among many edges, the weak ones must recede further.
  crowd <- nrow(unique(edges[c("from", "to")])) /
    max(length(unique(c(edges$from, edges$to))), 1)
  power <- power * min(max(crowd / 3.5, 1), 1.3)
  strength <- function(x) abs(2 * x - 1)^power
  # Edges that are all about as strong would otherwise all be wide.
  widest <- widest * min(1.2 - 0.75 * usual, 1)
  steps <- round_down(top)
  steps <- c(steps, signif(steps * c(0.5, 0.2), 1))
  steps <- steps[steps >= min(sizes) / 2]
  breaks <- c(
    numeric(), if (any(edges$weight > 0)) steps,
    if (any(edges$weight < 0)) {
      -rev(steps[steps <= max(-edges$weight, min(steps))])
    }
  )
  scale <- function(kind, palette, ...) {
    made <- kind(
      name = title, limits = c(-top, top), breaks = breaks,
      labels = number(breaks), guide = guide_legend(order = 2), ...
    )
    made$palette <- palette
    made
  }
  thinnest <- max(widest / 8 / max(crowd, 1), 0.12)
  depth <- function(x) 0.24 + 0.76 * pmin(strength(x) / 0.5, 1)
  list(
    scale(scale_linewidth, function(x) {
      thinnest + (widest - thinnest) * strength(x)
    }),
    if (shade == "alpha") {
      scale(scale_alpha, depth)
    } else {
      scale(scale_colour_gradient, function(x) {
        tint(sign_colours[1 + (x < 0.5)], depth(x))
      })
    },
    scale_linetype_manual(
      "Probability",
      values = c("TRUE" = "solid", "FALSE" = "32"), limits = c("TRUE", "FALSE"),
      labels = sprintf(c("%s to 1", "below %s"), sure_probability),
      guide = if (all(edges$sure)) "none" else guide_legend(order = 3)
    )
  )
}

# A `layer` whose lines grow and shrink with their panel, as the nodes do. They
# have their stated widths where `columns` of panels share 400 points, as in a
# figure of 7 inches. The legend is drawn after the panels, and follows them.
sized_lines <- function(layer, columns) {
  zoom <- 1
  zoomed <- function(grob) grid::grobTree(grob, gp = grid::gpar(lex = zoom))
  key <- layer$geom$draw_key
  layer <- when_drawn(layer, function(grob) {
    side <- grid::convertWidth(grid::unit(1, "snpc"), "pt", TRUE)
    zoom <<- side * columns / 400
    zoomed(grob)
  })
  layer$geom$draw_key <- function(data, params, size) {
    grob <- key(data, params, size)
    late_grob(function() zoomed(grob))
  }
  layer
}

# To one significant digit.
round_down <- function(x) {
  unit <- 10^floor(log10(x))
  pmin(floor(x / unit + 1e-9) * unit, x)
}

# The `share` of each colour, on white.
tint <- function(colours, share) {
  mixed <- 1 - t(1 - grDevices::col2rgb(colours) / 255) * share
  grDevices::rgb(replace(mixed, is.na(mixed), 1))
}
