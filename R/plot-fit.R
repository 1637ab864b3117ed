#' Plot a fit
#'
#' `autoplot()` returns a ggplot, to which layers, scales and themes can be
#' added. `plot()` draws it as well. Neither changes your random numbers.
#'
#' @section Types:
#' \describe{
#'   \item{`"network"` or `"graph"`}{The graph on a `layout`. It takes `groups`,
#'     `labels`, `max_edges` and `lag`. A fit with lags has its [lag_effects()]
#'     beside it on the same layout, as arrows; a loop is a node's effect on
#'     itself.}
#'   \item{`"adjacency"`}{A heat map of the edge weights, which for a signed fit
#'     diverges around zero. It takes `compare`, `relative`, `groups` and
#'     `labels`.}
#'   \item{`"connectogram"`}{The nodes on a circle, by group. Chords have their
#'     sign's colour; those of a Laplacian fit with `groups` have their group's,
#'     and are grey between groups. It takes `compare`, `relative`, `groups`,
#'     `labels` and `max_edges`.}
#'   \item{`"probability"`}{A heat map of a sparse fit's edge probabilities.
#'     It takes `groups` and `labels`.}
#'   \item{`"evidence"`}{A map of the pairs that a sparse fit finds present,
#'     absent or undecided, as in [edge_table()], and of any lagged effects. It
#'     takes `groups`, `labels` and `lag`.}
#'   \item{`"loadings"`}{The [factor_loadings()], with the share of the nodes'
#'     variance that each factor explains.}
#'   \item{`"weights"`}{The sites' weights. It takes `annotation`.}
#'   \item{`"rows"`}{The weight of each row in a fit with
#'     `family = "student"`, by site. The three lowest of a site are numbered as
#'     in its data, if they are below 0.5. It takes `sites`.}
#'   \item{`"sites"`}{A map of the sites and their barycenter, by
#'     multidimensional scaling of the distances of [heterogeneity()].}
#'   \item{`"clusters"`}{A map of the sites by Bures distance, coloured by
#'     [site_clusters()] and sized by weight or rows. The target is a triangle.}
#'   \item{`"tuning"`}{The held-out loss at the parameters that were tried. Fit
#'     with `search = "grid"` for the whole surface. A signed fit has a panel
#'     of `rho` for each `epsilon` that was tried.}
#'   \item{`"convergence"`}{The residuals of a fit with `solver = "admm"`.
#'     They need not fall at every step. At a fixed penalty the paper's Lyapunov
#'     function does, though the fall that it promises needs the penalty in
#'     front of the primal residual.}
#' }
#'
#' @section Reading a graph:
#' Positive edges are blue and negative ones vermilion, which readers with any
#' common colour blindness can tell apart. A stronger edge is wider and darker,
#' and an edge with a probability below 0.9 is dashed. A node that the target
#' never measured is a square, and has a star in a heat map. Names stand inside
#' the nodes where they fit, and otherwise beside them.
#'
#' Nodes and lines grow and shrink with the picture. Other text is sized for a
#' figure of about 7 inches. A name of more than 24 characters is drawn without
#' its middle, unless that makes it ambiguous.
#'
#' @param object,x A fit, of class [mswdro_fit].
#' @param type A string: one of the types below.
#' @param ... For `plot()`, arguments of `autoplot()`, which need their full
#'   names.
#' @param layout Where the nodes go. One of:
#'   * A string: `"spring"`, the force-directed layout that `NULL` also gives;
#'     `"circle"`, by group; or one of igraph's layouts, such as `"kk"`,
#'     `"tree"`, `"grid"` or `"layout_with_fr"`.
#'   * Another fit or a joint fit, for the places that its own plot has by
#'     default.
#'   * A function such as [igraph::layout_with_kk()], which is given the graph
#'     without its weights.
#'   * A numeric matrix or data frame with the columns x and y, and a row per
#'     node, in order or with the nodes as row names.
#' @param groups A vector with a label for each node, in order or named after
#'   the nodes; a named list of each group's nodes, by name or number, where
#'   those left out form the group "Other"; or `NULL`.
#' @param labels The nodes to name: a logical for all or none, or a character
#'   vector. `NULL` names as many as stay readable.
#' @param max_edges A whole number, or `Inf`: the heaviest so many are drawn.
#'   `NULL` draws a fit from [select_edges()] whole, and any other graph that
#'   has at most 3 N edges on its N nodes. Of a denser one it draws the 2 N
#'   heaviest, or 2.5 N of lagged effects, and each node's heaviest. The caption
#'   says what was left out.
#' @param compare Further graphs to draw beside the fit: a fit, a Laplacian or
#'   precision matrix, or a named list of them. The fit comes first, unless it
#'   is in the list, which then gives its title and place.
#' @param relative `TRUE` divides each graph by its heaviest edge. Use it for
#'   methods whose scales differ.
#' @param annotation A vector with a value for each site or each source, such
#'   as a scanner or a rewiring rate, in order or named; or `NULL`.
#' @param sites A character or numeric vector: the sites to draw. `NULL` draws
#'   up to 12, the target first.
#' @param lag A numeric vector, for a fit with lags: the panels to draw, where 0
#'   is the graph within a time step. `NULL` draws all.
#' @return A ggplot object; invisibly for `plot()`.
#' @seealso [theme_mswdro()]; [autoplot.mswdro_radius()] for the certificates;
#'   [autoplot.mswdro_intervals()] for intervals and differences;
#'   [autoplot.mswdro_joint()] for many sites.
#' @family main functions
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' fit <- mswdro(sim$sources, sim$target)
#' plot(fit)
#' plot(fit, "adjacency", compare = list(Truth = sim$laplacian))
#' ggplot2::autoplot(fit, "weights") + ggplot2::labs(title = "Who counts")
#'
#' sim <- simulate_signed(nodes = 10)
#' signed <- mswdro(sim$sources, sim$target, model = "signed")
#' plot(signed, layout = "circle", groups = list(Front = 1:4, Back = 5:10))
#'
#' series <- select_edges(mswdro(NULL, diff(log(EuStockMarkets)), lags = 1))
#' plot(series)
#' plot(series, "evidence")
#' @importFrom ggplot2 autoplot
#' @export
autoplot.mswdro_fit <- function(object, type = "network", ..., layout = NULL,
                                groups = NULL, labels = NULL, max_edges = NULL,
                                compare = NULL, relative = NULL,
                                annotation = NULL, sites = NULL, lag = NULL) {
  check_plot_dots(...)
  object <- as_fit(object)
  drawers <- list(
    network = draw_graph, graph = draw_graph, adjacency = draw_adjacency,
    connectogram = draw_connectogram, probability = draw_probability,
    weights = draw_weights, sites = function(fit) autoplot(heterogeneity(fit)),
    tuning = draw_tuning, convergence = draw_convergence, rows = draw_rows,
    evidence = draw_evidence, loadings = draw_loadings,
    clusters = draw_clusters
  )
  draw_type(object, type, drawers, list(
    layout = layout, groups = groups, labels = labels, max_edges = max_edges,
    compare = compare, relative = relative, annotation = annotation,
    sites = sites, lag = lag
  ))
}

check_plot_dots <- function(...) {
  titles <- intersect(...names(), c("main", "sub", "xlab", "ylab", "title"))
  if (length(titles) > 0) {
    abort(c(
      "A fit's plot is a ggplot, and does not take {.arg {titles}}.",
      i = "Use {.code ggplot2::autoplot(fit) + labs(title = )}."
    ))
  }
  check_dots_empty(...)
}

# Calls the one of `drawers` that `type` names, with the arguments `given`.
draw_type <- function(object, type, drawers, given) {
  check_choice(type, names(drawers))
  given <- Filter(Negate(is.null), given)
  unused <- setdiff(names(given), names(formals(drawers[[type]])))
  if (length(unused) > 0) {
    abort("A plot of type {.val {type}} does not use {.arg {unused}}.")
  }
  with_fixed_seed(rlang::exec(drawers[[type]], object, !!!given))
}

#' @rdname autoplot.mswdro_fit
#' @export
plot.mswdro_fit <- function(x, ...) show_plot(autoplot(x, ...))
