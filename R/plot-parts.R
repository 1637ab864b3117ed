# What the plots share: checks of their arguments, labels and panels.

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
    if (is_plain_list(groups)) groups <- listed_groups(groups, nodes)
    table$group <- as_labels(match_values(groups, nodes, "groups", "node"))
  }
  table
}

# Each node's group, from a list of the groups' nodes by name or by number.
listed_groups <- function(groups, nodes) {
  titles <- rlang::names2(groups)
  titles[titles == ""] <- paste("Group", which(titles == ""))
  members <- Map(function(given, title) {
    found <- match(given, if (is.numeric(given)) seq_along(nodes) else nodes)
    if (anyNA(found)) {
      abort("Group {.val {title}} of {.arg groups} has
             {describe(given[is.na(found)][1])}, which is not one of the
             {length(nodes)} nodes.")
    }
    unique(found)
  }, groups, titles)
  listed <- unlist(members, use.names = FALSE)
  if (anyDuplicated(listed)) {
    abort("{.arg groups} has node {.val {nodes[listed[duplicated(listed)][1]]}}
           in more than one group.")
  }
  group <- rep(titles, lengths(members))[match(seq_along(nodes), listed)]
  factor(replace(group, is.na(group), "Other"), unique(c(titles, "Other")))
}

# How many things to draw: a whole number, Inf or NULL.
check_limit <- function(x, min = 0, arg = deparse1(substitute(x))) {
  if (!identical(x, Inf)) {
    check_number(x, min = min, whole = TRUE, allow_null = TRUE, arg = arg)
  }
}

# The `names` of the sites to draw, which by default are the first `room` of
# `all`, and a `caption` if that leaves some out.
plotted_sites <- function(sites, all, room) {
  if (is.null(sites)) {
    return(list(
      names = utils::head(all, room),
      caption = if (length(all) > room) {
        sprintf("%d of %d sites are drawn.", room, length(all))
      }
    ))
  }
  found <- match_sites(sites, all)
  if (length(found) == 0 || anyNA(found)) {
    if (anyNA(found)) sites <- sites[is.na(found)][1]
    abort(c(
      "{.arg sites} must be names or numbers of sites, not {describe(sites)}.",
      i = "The sites are {some_of(quoted(all))}."
    ))
  }
  list(names = all[unique(found)])
}

pair_labels <- function(from, to) {
  nodes <- unique(as.character(c(from, to)))
  short <- short_names(nodes)
  sprintf("%s - %s", short[match(from, nodes)], short[match(to, nodes)])
}

# The ends of a name stay, because they often hold a side or a number.
short_names <- function(names) {
  short <- ifelse(nchar(names) > 24, paste0(
    substr(names, 1, 13), "...", substring(names, nchar(names) - 7)
  ), names)
  ifelse(short %in% short[duplicated(short)], names, short)
}

# A named list of the graphs to draw, each as from fit_graph().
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
    weights <- edge_weights(x, place)
    match_nodes(weights, fit$nodes, place)
    graph <- if (inherits(x, "mswdro_fit")) {
      fit_graph(x, fit$nodes)
    } else {
      weights <- align_square(weights, fit$nodes)
      list(weights = weights, signed = any(weights < 0))
    }
    if (relative && any(weights != 0)) {
      graph$weights <- graph$weights / max(abs(weights))
    }
    graph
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
    facet_wrap(
      "panel",
      ncol = panel_columns(count), drop = FALSE,
      labeller = ggplot2::as_labeller(function(x) short_names(own_parts(x)))
    )
  }
}

weight_title <- function(graphs, relative = FALSE) {
  if (relative) {
    return("Relative\nweight")
  }
  signed <- vapply(graphs, `[[`, TRUE, "signed")
  directed <- vapply(graphs, is_directed, TRUE)
  if (all(directed)) {
    return("Lagged\neffect")
  }
  within <- if (all(signed)) "Partial\ncorrelation" else "Weight"
  paste0(within, if (any(directed)) ",\nor effect")
}

show_plot <- function(picture) {
  print(picture)
  invisible(picture)
}
