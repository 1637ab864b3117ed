# What the plots share: checks of their arguments, labels, scales and panels.

ink <- "grey20"

# `x` with one value for each of `names`, matched by name if it has names.
match_values <- function(x, names, arg, what) {
  if (!is.atomic(x) || (is.null(names(x)) && length(x) != length(names))) {
    abort("{.arg {arg}} must have a value for each of the {length(names)}
           {what}s, not {describe(x)}.")
  }
  if (!is.null(names(x))) x <- x[match(names, names(x))]
  if (anyNA(x)) {
    abort("{.arg {arg}} has no value for {what} {.val {names[is.na(x)][1]}}.")
  }
  unname(x)
}

as_labels <- function(x) {
  if (is.factor(x)) droplevels(x) else factor(x, unique(x))
}

# A data frame of `name`, `label` and, if there are any, `group`. Of the nodes
# in order of `priority`, the default labels only the first `room`.
plotted_nodes <- function(nodes, groups, labels, room = Inf,
                       priority = seq_along(nodes)) {
  labels <- labels %||% utils::head(nodes[priority], room)
  if (rlang::is_bool(labels)) labels <- nodes[labels]
  if (!is.character(labels) || !all(labels %in% nodes)) {
    abort("{.arg labels} must be TRUE, FALSE or names of nodes, not
           {describe(setdiff(labels, nodes)[1])}.")
  }
  table <- data.frame(
    name = nodes, label = ifelse(nodes %in% labels, short_names(nodes), "")
  )
  if (!is.null(groups)) {
    table$group <- as_labels(match_values(groups, nodes, "groups", "node"))
  }
  table
}

# The ends of a name stay, because they often hold a side or a number.
short_names <- function(names) {
  short <- ifelse(nchar(names) > 24, paste0(
    substr(names, 1, 13), "...", substring(names, nchar(names) - 7)
  ), names)
  ifelse(short %in% short[duplicated(short)], names, short)
}

# A named list of the adjacency matrices to draw, in the fit's order of nodes.
panel_graphs <- function(fit, compare, relative) {
  check_flag(relative)
  if (!is.null(compare) &&
        (inherits(compare, "mswdro_fit") || !is_plain_list(compare))) {
    compare <- list(compare)
  }
  if (!any(vapply(compare, identical, logical(1), fit))) {
    compare <- c(list(fit), compare)
  }
  titles <- rlang::names2(compare)
  titles[titles == ""] <- vapply(compare[titles == ""], function(x) {
    if (inherits(x, "mswdro_fit")) x$method else "Reference"
  }, "")
  titles <- make.unique(titles, sep = " ")
  Map(function(title, x) {
    place <- paste("Graph", quoted(title), "of `compare`")
    x <- as_laplacian(x, place)
    match_nodes(x, fit$nodes, place)
    weights <- adjacency_of(align_square(x, fit$nodes))
    if (relative && any(weights > 0)) weights / max(weights) else weights
  }, titles, compare)
}

# Stacks one data frame per panel, with the column `panel`.
stack_panels <- function(tables) {
  stacked <- do.call(rbind, unname(tables))
  titles <- names(tables)
  stacked$panel <- factor(rep(titles, vapply(tables, nrow, 1L)), titles)
  stacked
}

panel_columns <- function(count) if (count <= 3) count else ceiling(sqrt(count))

panel_facets <- function(count) {
  if (count > 1) {
    ggplot2::facet_wrap("panel", ncol = panel_columns(count), drop = FALSE)
  }
}

weight_title <- function(relative) {
  if (relative) "Relative\nweight" else "Weight"
}

group_fill <- function(groups, title = NULL) {
  ggplot2::scale_fill_manual(
    title,
    values = mswdro_colours(nlevels(groups)), na.value = "grey70"
  )
}

theme_canvas <- function() {
  theme_mswdro() + ggplot2::theme(
    axis.text = ggplot2::element_blank(), axis.title = ggplot2::element_blank(),
    panel.grid = ggplot2::element_blank()
  )
}

# Names that avoid each other and the points. ggrepel draws random numbers when
# the plot is drawn, long after it was built, so its grobs get a class whose
# drawing method shields the user's.
repelled_labels <- function(data, size) {
  # Among many unnamed points, a name needs a line to its own.
  few <- mean(data$label != "") < 0.5
  layer <- ggrepel::geom_text_repel(
    ggplot2::aes(label = .data$label),
    data = data[data$label != "", ], size = size, colour = "black",
    bg.colour = "white", bg.r = 0.15, point.size = if (few) 1 else 3,
    box.padding = if (few) 0.8 else 0.25, segment.size = 0.3,
    min.segment.length = if (few) 0 else 0.3,
    max.overlaps = Inf, max.iter = 10000, max.time = 5
  )
  repel <- layer$geom
  layer$geom <- ggplot2::ggproto(NULL, repel, draw_layer = function(self, ...) {
    lapply(ggplot2::ggproto_parent(repel, self)$draw_layer(...), function(x) {
      `class<-`(x, c("mswdro_labels", class(x)))
    })
  })
  layer
}

#' @importFrom grid makeContent
#' @export
makeContent.mswdro_labels <- function(x) {
  class(x) <- setdiff(class(x), "mswdro_labels")
  with_fixed_seed(makeContent(x))
}

show_plot <- function(picture) {
  print(picture)
  invisible(picture)
}

join_lines <- function(lines) {
  if (length(lines) > 0) paste(lines, collapse = "\n")
}
