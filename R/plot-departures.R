# Where the sites of a joint fit depart from the graph that they share.

draw_departures <- function(joint, sites = NULL, layout = NULL, groups = NULL,
                            labels = NULL, max_edges = NULL) {
  shown <- site_graphs(joint, sites, with_shared = TRUE)
  graphs <- Map(probable_graph, shown$graphs, shown$fits)
  drawn <- lapply(graphs, drawn_edges, max_edges)
  shared <- probable_graph(fit_graph(joint$shared), joint$shared)
  shared <- drawn_edges(shared, max_edges)
  edges <- Map(departures, shown$fits, drawn, list(joint$shared), list(shared))
  kept <- lapply(edges, leading_departures, if (is.null(max_edges)) 30 else Inf)
  lines <- stack_panels(kept)
  lines <- lines[order(lines$differs), ]
  scene <- panel_scene(graphs, layout_edges(joint), layout, groups, labels)
  mapping <- aes(
    linewidth = abs(.data$weight), colour = .data$kind, linetype = .data$kind
  )
  lacking <- lines$kind == "lacking"
  layers <- list(
    edge_layer(lines[!lacking, ], scene, mapping),
    edge_layer(lines[lacking, ], scene, mapping),
    if (nrow(lines) > 0) departure_scales(weight_title(graphs), scene$widest)
  )
  notes <- c(
    "A site's edge has a colour where it is likely to be new or reversed.",
    "Only likely edges are drawn; type = \"network\" shows all their signs.",
    if (nrow(lines) < sum(vapply(edges, nrow, 1L))) {
      "A site's 30 heaviest differences are drawn."
    },
    edge_caption(graphs, drawn), shown$caption, lag_caption(joint)
  )
  graph_picture(scene, layers, notes, graphs)
}

departure_scales <- function(title, widest) {
  list(
    key_scales(
      c("positive", "negative", "lacking", "as shared"),
      colour = c(sign_colours, ink, "grey82"),
      linetype = c("solid", "solid", "11", "solid"),
      name = "Edge", guide = guide_legend(order = 2)
    ),
    scale_linewidth(
      title,
      range = c(0.2, 1) * widest, limits = c(0, NA),
      breaks = function(ends) setdiff(pretty(ends, 3), 0),
      guide = guide_legend(order = 3)
    ),
    guides(colour = guide_legend(order = 2, override.aes = list(linewidth = 1)))
  )
}

# Without improbable edges, as this picture has no dashes to mark them.
probable_graph <- function(graph, fit) {
  chances <- sign_chances(fit)
  graph$weights[chances$positive + chances$negative <= 0.5] <- 0
  graph$whole <- TRUE
  graph
}

# Matrices of each pair's probability of a `positive` and of a `negative` edge.
sign_chances <- function(fit) {
  posterior <- fit$details$posterior
  pairs <- candidate_pairs(fit)
  square <- function(values) {
    lower <- replace(0 * pairs, pairs, values)
    lower + t(lower)
  }
  list(
    positive = square(posterior$probability - posterior$negative),
    negative = square(posterior$negative)
  )
}

# A site's `edges`, then the shared ones that it lacks, each with its `kind` and
# whether it `differs`. As in edge_differences(), a difference counts if it is
# more likely than not, with the two graphs taken as independent.
departures <- function(fit, edges, shared_fit, shared_edges) {
  edges$kind <- names(sign_colours)[1 + (edges$weight < 0)]
  edges$differs <- logical(nrow(edges))
  if (identical(fit, shared_fit)) {
    return(edges)
  }
  site <- sign_chances(fit)
  shared <- sign_chances(shared_fit)
  new <- site$positive * (1 - shared$positive) +
    site$negative * (1 - shared$negative)
  lost <- (1 - site$positive - site$negative) *
    (shared$positive + shared$negative)
  likely <- function(chance, edges) chance[cbind(edges$from, edges$to)] > 0.5
  edges$differs <- likely(new, edges)
  edges$kind[!edges$differs] <- "as shared"
  lacking <- shared_edges[likely(lost, shared_edges), ]
  lacking$kind <- rep("lacking", nrow(lacking))
  lacking$differs <- rep(TRUE, nrow(lacking))
  rbind(edges, lacking)
}

# Without the differences past the `count` heaviest, which would be a tangle.
leading_departures <- function(edges, count) {
  rank <- rank(-abs(edges$weight) * edges$differs, ties.method = "first")
  edges[!edges$differs | rank <= count, ]
}
