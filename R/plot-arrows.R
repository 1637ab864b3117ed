# Lagged effects as arrows, and a node's effect on itself as a loop.

# As fit_graph(), for the effects at one `lag`. Its matrices have `from` in the
# columns.
lag_graph <- function(fit, lag) {
  graph <- fit_graph(fit)
  columns <- lag_columns(as_fit(fit), lag)
  graph[c("weights", "probability")] <- columns[c("weight", "probability")]
  c(graph, directed = TRUE)
}

# The fit's graphs at each of `lags`, where 0 is the one within a step.
step_graphs <- function(fit, lags = NULL) {
  lags <- lags %||% 0:count_lags(fit)
  if (!is.numeric(lags) || length(lags) == 0) check_number(lags, arg = "lag")
  lags <- unique(lags)
  graphs <- lapply(lags, function(lag) {
    check_number(lag, min = 0, whole = TRUE)
    if (lag == 0) fit_graph(fit) else lag_graph(fit, lag)
  })
  titles <- c("Within a step", "One step later")[lags + 1]
  stats::setNames(graphs, ifelse(lags > 1, paste(lags, "steps later"), titles))
}

is_directed <- function(graph) isTRUE(graph$directed)

# How far a loop reaches past its node, in the node's radii.
loop_reach <- 0.95

# As edge_layer(). Arrows end at the rims of the nodes, whose size is known only
# when they are drawn.
arrow_layer <- function(edges, scene, mapping) {
  key <- function(from, to) paste(edges$panel, from, to)
  edges$mutual <- key(edges$from, edges$to) %in% key(edges$to, edges$from)
  mapping["mutual"] <- aes(mutual = .data$mutual)
  radius <- scene_frame(scene)$radius
  geom <- ggplot2::ggproto(
    NULL, ggplot2::GeomSegment,
    optional_aes = "mutual",
    draw_panel = function(data, panel_params, coord) {
      placed <- coord$transform(data, panel_params)
      nodes <- coord$transform(scene$nodes[c("x", "y")], panel_params)
      late_grob(function() arrow_grobs(placed, nodes, radius))
    }
  )
  layer <- ggplot2::layer(
    geom, "identity", with_ends(edges, scene), end_mapping(mapping), "identity"
  )
  sized_lines(layer, scene$columns)
}

# Places are complex numbers, in points.
arrow_grobs <- function(arrows, nodes, radius) {
  side <- c(
    grid::convertWidth(grid::unit(1, "npc"), "pt", TRUE),
    grid::convertHeight(grid::unit(1, "npc"), "pt", TRUE)
  )
  place <- function(x, y) complex(real = x * side[1], imaginary = y * side[2])
  from <- place(arrows$x, arrows$y)
  to <- place(arrows$xend, arrows$yend)
  radius <- radius * min(side)
  widths <- arrows$linewidth * ggplot2::.pt
  drawn_widths <- 0.75 * widths * grid::get.gpar("lex")$lex
  loop <- from == to
  paths <- vector("list", length(loop))
  bends <- arrows$mutual * (2 + 0.3 * radius)
  paths[!loop] <- Map(arc_path, from[!loop], to[!loop], bends[!loop])
  taken <- c(rep(place(nodes$x, nodes$y), 50), unlist(paths))
  do.call(grid::gList, lapply(seq_along(loop), function(k) {
    look <- grid::gpar(
      col = arrows$colour[k], lwd = widths[k], lty = arrows$linetype[k],
      lineend = "butt"
    )
    if (loop[k]) {
      return(loop_grob(from[k], radius, taken, look))
    }
    path <- paths[[k]][Mod(paths[[k]] - to[k]) > 1.04 * radius]
    arrow_grob(path, min(side) / 70 + 2 * drawn_widths[k], look)
  }))
}

# Two arrows between the same nodes each `bend` to their own side.
arc_path <- function(from, to, bend) {
  along <- seq(0, 1, length.out = 200)
  aside <- 1i * (to - from) / Mod(to - from)
  from + along * (to - from) + 4 * along * (1 - along) * bend * aside
}

# A ring behind the `node`, on the side where few `taken` places are near.
loop_grob <- function(node, radius, taken, look) {
  size <- 0.55 * max(radius, 5)
  reach <- radius + loop_reach * max(radius, 5) - size
  centres <- node + reach * exp(2i * pi * seq_len(24) / 24)
  near <- taken[Mod(taken - node) < 4 * reach]
  crowding <- rowSums(1 / (Mod(outer(centres, near, "-"))^2 + size^2)^2)
  centre <- centres[which.min(crowding)]
  look$fill <- NA
  grid::circleGrob(Re(centre), Im(centre), size, "pt", gp = look)
}

# A line along `path` whose last `head` points are a triangle.
arrow_grob <- function(path, head, look) {
  if (length(path) < 2) {
    return(NULL)
  }
  tip <- path[length(path)]
  line <- path[seq_len(max(which(Mod(path - tip) >= head), 1))]
  base <- line[length(line)]
  corners <- c(tip, base + c(0.45i, -0.45i) * (tip - base))
  grid::grobTree(
    grid::linesGrob(Re(line), Im(line), "pt", gp = look),
    grid::polygonGrob(
      Re(corners), Im(corners),
      default.units = "pt", gp = grid::gpar(col = NA, fill = look$col)
    )
  )
}
