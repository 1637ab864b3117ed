# Scales, layers and small charts that several plots are made of.

#' @importFrom ggplot2 aes coord_cartesian coord_equal element_blank
#' @importFrom ggplot2 element_line element_rect element_text expand_limits
#' @importFrom ggplot2 facet_grid facet_wrap geom_col geom_hline geom_line
#' @importFrom ggplot2 geom_linerange geom_path geom_point geom_pointrange
#' @importFrom ggplot2 geom_raster geom_rect geom_segment geom_text geom_tile
#' @importFrom ggplot2 geom_vline ggplot guide_axis guide_legend guides labs
#' @importFrom ggplot2 position_dodge scale_alpha scale_colour_gradient
#' @importFrom ggplot2 scale_discrete_manual scale_fill_gradientn
#' @importFrom ggplot2 scale_fill_viridis_c scale_linetype_manual
#' @importFrom ggplot2 scale_linewidth scale_size scale_x_continuous
#' @importFrom ggplot2 scale_x_log10 scale_y_continuous scale_y_discrete
#' @importFrom ggplot2 scale_y_log10 scale_y_reverse theme theme_minimal
NULL

# For each aesthetic in `...`, a scale that gives its values to `keys` in turn,
# so that a key keeps its look whichever others are drawn. The values cycle:
# colours and shapes whose counts share no factor tell their product apart.
key_scales <- function(keys, ..., name = NULL, guide = "legend") {
  keys <- as.character(keys)
  Map(function(aesthetic, values) {
    scale_discrete_manual(
      aesthetic,
      name = name, guide = guide,
      values = stats::setNames(rep_len(values, length(keys)), keys),
      limits = function(drawn) intersect(keys, drawn)
    )
  }, ...names(), list(...))
}

# Each of `...` is some lines, or NULL.
caption <- function(...) {
  labs(caption = if (length(c(...)) > 0) paste(c(...), collapse = "\n"))
}

# In place of a plot of nothing.
empty_plot <- function(text) {
  ggplot() +
    ggplot2::annotate("text", 0, 0, label = text, colour = ink) +
    theme_canvas()
}

# A bar for each `label`, as long as its `value`, with its `text` at the end.
# `colours` are for the levels of `fill`.
bar_chart <- function(bars, colours, x) {
  ggplot(bars, aes(.data$value, .data$label)) +
    geom_col(aes(fill = .data$fill), width = 0.65) +
    geom_text(
      aes(label = .data$text),
      hjust = 0, nudge_x = max(bars$value) / 80, size = 3.2, colour = ink
    ) +
    key_scales(levels(bars$fill), fill = colours) +
    scale_x_continuous(expand = ggplot2::expansion(c(0, 0.25))) +
    labs(x = x, y = NULL) +
    plot_theme("panel.grid.major.y")
}

# A line of `value` against `x` for each `series`. `...` is for geom_line().
line_chart <- function(lines, colours = mswdro_colours(nlevels(lines$series)),
                       ...) {
  ggplot(lines, aes(.data$x, .data$value, colour = .data$series)) +
    (if (anyDuplicated(lines$series)) geom_line(...)) +
    key_scales(levels(lines$series), colour = colours) +
    theme_mswdro()
}

# For line_chart(): each of `columns` as a series, along `x`.
as_series <- function(x, columns) {
  data.frame(
    x = x, value = unlist(columns, use.names = FALSE),
    series = as_labels(rep(names(columns), each = length(x)))
  )
}

# Names that avoid each other and the points.
repelled_labels <- function(data, size) {
  # Among many unnamed points, a name needs a line to its own.
  few <- mean(data$label != "") < 0.5
  layer <- ggrepel::geom_text_repel(
    aes(label = .data$label),
    data = data[data$label != "", ], size = size, colour = "black",
    bg.colour = "white", bg.r = 0.15, point.size = if (few) 1 else 3,
    box.padding = if (few) 0.8 else 0.25, segment.size = 0.3,
    min.segment.length = if (few) 0 else 0.3,
    max.overlaps = Inf, max.iter = 10000, max.time = 5
  )
  # ggrepel draws random numbers long after the plot was built.
  when_drawn(layer, function(grob) {
    with_fixed_seed(grid::gTree(children = grid::makeContent(grob)$children))
  })
}

# A `layer` that passes each panel's grob through `change` whenever it is drawn.
when_drawn <- function(layer, change) {
  geom <- layer$geom
  layer$geom <- ggplot2::ggproto(NULL, geom, draw_layer = function(self, ...) {
    grobs <- ggplot2::ggproto_parent(geom, self)$draw_layer(...)
    lapply(grobs, function(grob) late_grob(function() change(grob)))
  })
  layer
}

# What `make()` returns at the time of drawing, when the panel has its size.
late_grob <- function(make) grid::delayGrob(make(), list(make = make))
