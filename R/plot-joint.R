#' Plot the graphs of many sites, or of windows in time
#'
#' @section Types:
#' \describe{
#'   \item{`"differences"`}{The graph that the sites share, and how each site
#'     differs from it. Only edges with a probability above one half are drawn.
#'     A site's edge has its sign's colour if it is more likely than not to be
#'     new or reversed, and is otherwise grey. A shared edge that the site more
#'     likely than not lacks is dotted.
#'     It takes `sites`, `layout`, `groups`, `labels` and `max_edges`.
#'     [edge_differences()] lists the differences between two sites.}
#'   \item{`"network"` or `"graph"`}{The sites' graphs side by side, on one
#'     layout and one scale. It takes `sites`, `layout`, `groups`, `labels`,
#'     `max_edges` and `lag`.}
#'   \item{`"adjacency"`}{Their heat maps, on one scale. It takes `sites`,
#'     `groups` and `labels`.}
#'   \item{`"loadings"`}{The shared [factor_loadings()], with each site's.}
#'   \item{`"clusters"`}{A map of the sites by Bures distance, coloured by
#'     [site_clusters()] and sized by their rows.}
#'   \item{`"time"`}{For windows: the edges' weights over time, below the
#'     probability of a change at each boundary. A window that was left out is
#'     grey. It takes `max_edges`.}
#' }
#' For the other types of [autoplot.mswdro_fit()], plot one site's fit. With
#' `layout` set to the joint fit, its nodes are where they are here.
#'
#' @param object,x A joint fit, from [mswdro_joint()] or [mswdro_windows()].
#' @param type A string: one of the types below. `NULL` is `"time"` for windows,
#'   and otherwise `"differences"`.
#' @param ... For `plot()`, arguments of `autoplot()`, which need their full
#'   names.
#' @param sites A character or numeric vector: the sites or windows to draw, in
#'   order, where `"shared"` is the graph that they share, and the name of one
#'   of the fit's `clusters` is that cluster's. `NULL` draws the
#'   first nine, or four panels of more than 40 nodes; windows are then spread
#'   over the series, and differences start with the shared graph. The caption
#'   says if some are left out.
#' @param layout,groups,labels As in [autoplot.mswdro_fit()]. The default layout
#'   follows the mean size of each edge over all the sites.
#' @param max_edges A whole number, `Inf` or `NULL`. For graphs, as in
#'   [autoplot.mswdro_fit()], but `NULL` draws only a site's 30 heaviest
#'   differences. Over time, so many edges are drawn whose weights vary most,
#'   and 40 for `NULL`.
#' @param lag A whole number, for a fit with lags: draw the sites' effects at
#'   that lag. `NULL` and 0 draw their graphs within a time step.
#' @return A ggplot object; invisibly for `plot()`.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_signed(nodes = 8, sources = 3, n_source = 60)
#' joint <- select_edges(mswdro_joint(sim$sources))
#' plot(joint)
#' plot(joint, "network")
#' plot(mswdro_windows(do.call(rbind, sim$sources), width = 30))
#' @export
autoplot.mswdro_joint <- function(object, type = NULL, ..., sites = NULL,
                                  layout = NULL, groups = NULL, labels = NULL,
                                  max_edges = NULL, lag = NULL) {
  check_plot_dots(...)
  drawers <- c(
    if (inherits(object, "mswdro_windows")) list(time = draw_time),
    list(
      differences = draw_departures, network = draw_site_graphs,
      graph = draw_site_graphs, adjacency = draw_site_matrices,
      loadings = draw_loadings, clusters = draw_clusters
    )
  )
  draw_type(object, type %||% names(drawers)[1], drawers, list(
    sites = sites, layout = layout, groups = groups, labels = labels,
    max_edges = max_edges, lag = lag
  ))
}

#' @rdname autoplot.mswdro_joint
#' @export
plot.mswdro_joint <- function(x, ...) show_plot(autoplot(x, ...))

draw_site_graphs <- function(joint, sites = NULL, layout = NULL, groups = NULL,
                             labels = NULL, max_edges = NULL, lag = 0) {
  check_number(lag, min = 0, whole = TRUE)
  shown <- site_graphs(joint, sites)
  if (lag > 0) shown$graphs <- lapply(shown$fits, lag_graph, lag)
  guide <- layout_edges(if (lag > 0) joint$shared else joint)
  picture <- graph_panels(
    shown$graphs, layout, groups, labels, max_edges, guide
  )
  hint <- if (lag == 0) lag_caption(joint)
  picture + caption(picture$labels$caption, shown$caption, hint)
}

lag_caption <- function(joint) {
  if (count_lags(joint$shared) > 0) {
    "Within a step. type = \"network\", lag = 1 draws the lagged effects."
  }
}

draw_site_matrices <- function(joint, sites = NULL, groups = NULL,
                               labels = NULL) {
  shown <- site_graphs(joint, sites)
  picture <- weight_maps(shown$graphs, FALSE, groups, labels)
  picture + caption(picture$labels$caption, shown$caption)
}

# The `fits` and `graphs` of the sites to draw, and a `caption` if some are left
# out. The default starts with the shared graph if `with_shared`.
site_graphs <- function(joint, sites, with_shared = FALSE) {
  all <- names(joint$fits)
  # A site may be called "shared" too.
  fits <- c(joint$fits, list(joint$shared), joint$clusters)
  titles <- c(all, "shared", names(joint$clusters))
  names(fits) <- make.unique(titles, sep = " ")
  room <- if (length(joint$nodes) <= 40) 9 else 4 - with_shared
  listed <- all[(if (is.null(sites)) joint$drawn) %||% TRUE]
  shown <- plotted_sites(
    sites, if (is.character(sites)) names(fits) else listed, room
  )
  if (inherits(joint, "mswdro_windows") && !is.null(shown$caption)) {
    shown$names <- all[round(seq(1, length(all), length.out = room))]
    shown$caption <- sub("sites", "windows", shown$caption)
  }
  first <- if (with_shared && is.null(sites)) names(fits)[length(all) + 1]
  shown$fits <- fits[c(first, shown$names)]
  shown$graphs <- lapply(shown$fits, fit_graph, joint$nodes)
  shown
}
