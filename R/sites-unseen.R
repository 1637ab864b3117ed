# Sites that show nothing, or only some of the nodes.

# checked_series() for each of the `inputs`. One that has nothing to fit is left
# out, unless it is the target or fewer than two sites would remain.
checked_sites <- function(inputs, policy, rules, coarse) {
  leans <- length(inputs$sites) > 1
  sites <- Map(function(x, name) {
    tryCatch(
      checked_series(x, name, policy, leans, rules, coarse),
      mswdro_empty_error = identity
    )
  }, inputs$sites, names(inputs$sites))
  empty <- vapply(sites, inherits, TRUE, "error")
  for (error in sites[empty & names(sites) %in% inputs$target]) stop(error)
  for (error in sites[empty & sum(!empty) < 2]) stop(error)
  if (any(empty)) {
    lagged <- isTRUE(rules$lags > 0)
    warn(c(
      paste0(
        "Left out {some_of(quoted(names(sites)[empty]))}, with too few ",
        if (policy == "omit") "complete ", if (lagged) "successive ",
        "rows or varying columns to fit."
      ),
      i = if (policy == "omit") {
        "{.code na.action = na.pass} uses incomplete rows too."
      } else if (lagged) {
        "A series needs 3 rows that have their earlier ones."
      } else {
        "A site, subject or window needs 2 columns that vary."
      }
    ), class = "mswdro_omitted_warning")
  }
  sites[!empty]
}

# Whether each of the aligned `sites`, in a column, has values of each node.
seen_nodes <- function(sites, nodes) {
  seen <- vapply(sites, function(site) {
    if (is.null(site$rows)) !is.na(site$mean) else !nodes %in% site$absent
  }, logical(length(nodes)))
  `rownames<-`(seen, nodes)
}

# Sites help each other only through the nodes that they share.
check_shared_nodes <- function(seen, places = site_place(colnames(seen)),
                               class = NULL) {
  reached <- seq_len(ncol(seen)) == 1
  while (!all(reached)) {
    known <- rowSums(seen[, reached, drop = FALSE]) > 0
    further <- colSums(seen[known, , drop = FALSE]) > 0
    if (sum(further) <= sum(reached)) {
      abort_unshared(places[!reached][1], places[1], class)
    }
    reached <- further
  }
}

abort_unshared <- function(place, other, class = NULL) {
  abort(c(
    "{place} and {lower_first(other)} have different nodes, and share none.",
    i = if ("mswdro_read_error" %in% class) {
      "If some files hold confounds or other things, give only the files of the
       series. Confounds go in the {.arg covariates} of a fit."
    },
    i = "If each row is a node, such as a taxon or a gene, turn the tables with
         {.fn t}, or read them with {.code transpose = TRUE}.",
    i = "Otherwise rename the columns: they are matched by name."
  ), class)
}

# A site that has both of two such nodes shows that they are two.
warn_near_nodes <- function(seen) {
  if (all(seen)) {
    return(invisible())
  }
  apart <- function(twins) all(colSums(seen[twins, , drop = FALSE]) < 2)
  twins <- Filter(apart, near_twins(rownames(seen)))
  if (length(twins) > 0) {
    warn(c(
      "Columns whose names differ only in case, spaces or punctuation are fitted
       as different nodes: {twins_text(twins)}.",
      i = "If they are one, name it alike at every site."
    ), class = "mswdro_label_warning")
  }
}

warn_constant_columns <- function(sites) {
  constant <- Filter(length, lapply(sites, function(site) {
    if (!is.null(site$rows) && length(site$absent) > 0) {
      site$absent[colSums(!is.na(site$rows[, site$absent, drop = FALSE])) > 1]
    }
  }))
  if (length(constant) > 0) {
    warn(c(
      "{site_place(names(constant)[1])} is constant in
       {cli::qty(constant[[1]])}column{?s} {.val {constant[[1]]}}, so the other
       sites alone give the edges there.",
      "*" = if (length(constant) > 1) {
        "The same holds for {some_of(paste(
         vapply(constant[-1], function(x) toString(quoted(x), 40), ''), 'at',
         quoted(names(constant)[-1])))}."
      },
      i = "Add rows in which it varies, if there are any. To fit without this
           warning, set it to {.code NA} and use {.code na.action = na.pass}."
    ), class = "mswdro_column_warning")
  }
}
