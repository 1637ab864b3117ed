# Nodes as discs that hold their names. They grow and shrink with the panel, so
# that nodes which are apart in one size of figure are apart in all.

# `radius` is a share of the panel's shorter side. Names are drawn `inside`, or
# left to another layer. An `absent` node is a square.
node_layers <- function(nodes, radius, inside) {
  grouped <- !is.null(nodes$group)
  # Black text needs a light ground.
  share <- if (!inside) 0.85 else if (grouped) 0.42 else 0.08
  mapping <- aes(fill = .data$group, label = .data$label, square = .data$absent)
  geom <- ggplot2::ggproto(
    NULL, ggplot2::Geom,
    required_aes = c("x", "y"),
    default_aes = aes(fill = "grey45", label = "", square = FALSE),
    draw_panel = function(data, panel_params, coord) {
      placed <- coord$transform(data, panel_params)
      late_grob(function() node_discs(placed, radius, share))
    },
    draw_key = function(data, params, size) {
      grid::circleGrob(r = 0.36, gp = node_paint(data$fill, share, 1.3))
    }
  )
  list(
    ggplot2::layer(
      geom, "identity",
      mapping = mapping[c(grouped, inside, TRUE)], position = "identity"
    ),
    if (grouped) group_scale(nodes$group, "fill", guide_legend(order = 1))
  )
}

group_scale <- function(groups, aesthetic, guide) {
  scale_discrete_manual(
    aesthetic,
    name = NULL, values = mswdro_colours(nlevels(groups)),
    limits = levels(groups), na.value = "grey45", guide = guide
  )
}

node_paint <- function(colours, share, width) {
  grid::gpar(col = colours, fill = tint(colours, share), lwd = width)
}

node_discs <- function(nodes, radius, share) {
  radius <- grid::convertWidth(grid::unit(radius, "snpc"), "pt", TRUE)
  shapes <- lapply(split(nodes, nodes$square), function(part) {
    paint <- node_paint(part$fill, share, min(max(radius / 9, 0.5), 2))
    size <- grid::unit(radius, "pt")
    if (part$square[1]) {
      grid::rectGrob(part$x, part$y, 1.85 * size, 1.85 * size, gp = paint)
    } else {
      grid::circleGrob(part$x, part$y, size, gp = paint)
    }
  })
  named <- nodes[nodes$label != "", ]
  text <- if (nrow(named) > 0) {
    grid::textGrob(named$label, named$x, named$y, gp = grid::gpar(
      fontsize = fitting_sizes(named$label, radius), col = "black"
    ))
  }
  do.call(grid::gList, c(unname(shapes), list(text)))
}

# Font sizes for discs of this `radius` in points: one for most names, and less
# for those that would not fit.
fitting_sizes <- function(labels, radius) {
  widths <- grid::convertWidth(grid::stringWidth(labels), "pt", TRUE) /
    grid::get.gpar("fontsize")$fontsize
  fitting <- 1.8 * radius / sqrt(widths^2 + 0.6)
  pmin(fitting, stats::quantile(fitting, 0.2), 0.95 * radius, 14)
}

absent_nodes <- function(graphs) unique(unlist(lapply(graphs, `[[`, "absent")))

absent_caption <- function(graphs, mark = "Squares") {
  absent <- absent_nodes(graphs)
  if (length(absent) > 0) {
    sprintf(
      "%s: not measured at %s, so known from other sites (%s).", mark,
      if (length(graphs) > 1) "a site" else "the target",
      some_of(short_names(absent))
    )
  }
}

# The `nodes` once for each graph, with the columns `absent` and `panel`.
panel_nodes <- function(nodes, graphs) {
  stack_panels(lapply(graphs, function(graph) {
    cbind(nodes, absent = nodes$name %in% graph$absent)
  }))
}
