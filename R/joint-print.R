# print() and summary() of a joint fit.

#' @export
print.mswdro_joint <- function(x, ...) {
  fits <- as.list(x)
  cat_brief(c(
    list(
      title = sprintf("%s (%s)", joint_title(x), edge_words(x$shared)),
      counts = counts_line(x), layers = beside_line(x$shared),
      strongest = strongest_line(x$shared, "Strongest shared edges: "),
      sites = grouping_line(x), faults = fault_lines(x$shared, x$unsettled)
    ),
    if (inherits(x$shared, "mswdro_sparse")) {
      selection_lines(fits, joint_members(x))
    } else {
      list(
        trust = "These edges are not tested: many of the weak ones are false.",
        advice = select_advice
      )
    }
  ))
  invisible(x)
}

joint_members <- function(joint) {
  if (inherits(joint, "mswdro_windows")) {
    return("windows")
  }
  if (is.null(joint$sites$site)) "sites" else "subjects"
}

span <- function(x) paste(unique(round(range(x))), collapse = " to ")

joint_title <- function(joint) {
  sprintf(
    "<joint fit> %d %s of %s %s, %d nodes", length(joint),
    joint_members(joint), span(joint$sites$rows), row_unit(joint$shared),
    length(joint$nodes)
  )
}

# Those that were kept, or else those that are expected.
joint_edges <- function(fit) {
  if (inherits(fit, "mswdro_sparse")) {
    return(count_edges(fit))
  }
  sum(fit$details$posterior$probability)
}

counts_line <- function(joint) {
  sprintf(
    "Edges %s: %s in each, and %.0f in the graph that they share.",
    if (inherits(joint$shared, "mswdro_sparse")) "kept" else "expected",
    span(vapply(joint, joint_edges, 1)), joint_edges(joint$shared)
  )
}

# The changes between windows, or else the clusters.
grouping_line <- function(joint) {
  if (!is.null(joint$changes)) {
    changes <- joint$changes[joint$changes$probability > 0.5, ]
    places <- sprintf("after row %.0f (%.2f)", changes$row, changes$probability)
    return(listing("Probable changes: ", c(places, "none"[!length(places)])))
  }
  clusters <- joint$shared$clusters
  sizes <- table(clusters$cluster)
  start <- paste("The", joint_members(joint))
  if (length(sizes) > 1) {
    verb <- if (clusters$sought) "form" else "were given"
    listing(
      sprintf("%s %s %d clusters: ", start, verb, length(sizes)),
      sprintf("%s (%d)", names(sizes), sizes)
    )
  } else if (isTRUE(clusters$sought)) {
    paste(start, "resemble each other: no subgroups were found.")
  }
}

#' @rdname summary.mswdro_fit
#' @export
summary.mswdro_joint <- function(object, ...) {
  whole <- object$shared
  whole$sites <- lapply(object, target_site)
  sites <- data.frame(
    site = names(object), rows = object$sites$rows, site_clusters(object)[-1],
    edges = round(unname(vapply(object, joint_edges, 1)))
  )
  ordered <- !is.null(object$changes)
  if (ordered) sites[c("cluster", "probability")] <- NULL
  structure(
    list(
      format = result_format, joint = TRUE,
      description = c(
        joint_title(object),
        if (count_lags(whole) > 0) {
          "Steps are the rows that have their predecessors; only those count"
        },
        model_line(whole), treatment_lines(whole),
        layer_lines(whole), sprintf(
          "Edge probabilities from %d sweeps of a sampler over all %s",
          whole$details$posterior$sweeps, joint_members(object)
        )
      ),
      findings = c(
        counts_line(object), grouping_line(object),
        unname(vapply(names(object$clusters), apart_line, "", object))
      ),
      sites = sites, edges = utils::head(edge_table(object$shared), 5),
      checks = check_assumptions(
        whole, object$unsettled, judge_joint_clusters(object)
      )
    ),
    class = "summary.mswdro_fit"
  )
}

apart_line <- function(name, joint) {
  table <- edge_differences(joint, between = name)
  table <- table[order(-abs(table$second - table$first)), ]
  if (nrow(table) == 0) {
    return(sprintf("No edge is likely to set %s apart.", name))
  }
  edges <- sprintf("%s (%s)", pair_names(table), table$difference)
  sprintf("What sets %s apart: %s.", name, some_of(edges))
}

judge_joint_clusters <- function(joint) {
  if (!is.null(joint$changes)) {
    return(finding(NA, "Windows hang together by their order instead."))
  }
  if (is.null(joint$clusters)) {
    return(judge_clusters(joint$shared))
  }
  finding(TRUE, "Each of the {length(joint$clusters)} clusters has a graph of
                 its own.")
}
