# From a formula, such as `~ a + b | site`, to the sites that it picks.

# An estimator's `sources`, `target` and `site`, as a list. If `sources` is a
# formula, they come from `data`; otherwise they stay as they are. The columns
# that the `options` name as times or covariates come along, but are no nodes.
formula_inputs <- function(sources, target, site, subject, data,
                           options = list()) {
  if (!inherits(sources, "formula")) {
    if (!is.null(data)) {
      abort("{.arg data} needs a formula in {.arg sources}, such as
             {.code ~ . | site}.")
    }
    return(list(sources = sources, target = target, site = site))
  }
  if (is.null(data)) {
    abort("A formula needs its data frame, by name: {.code data = }.")
  }
  parts <- formula_parts(sources, site)
  check_not_imputed(data, "`data`")
  parts$site <- parts$site %||% grouping_columns(data, subject)
  tables <- if (is_plain_list(data)) data else list(data)
  columns <- lapply(tables, formula_columns, "`data`")
  spelt <- function(x) unlist(lapply(columns, in_any_case, wanted = x))
  sides <- unlist(lapply(columns, side_names, rules = options))
  labels <- unique(c(spelt(c(parts$site, subject)), sides))
  check_formula_columns(spelt(parts$site), unique(unlist(columns)))
  columns <- unique(unlist(columns))
  terms <- formula_terms(parts$nodes, setdiff(columns, labels), columns)
  for (label in intersect(names(terms), labels)) {
    abort("Column {.val {label}}
           {if (label %in% sides) 'is a time or covariate' else
            'labels the rows'}, so it cannot also be a node of the formula.")
  }
  if (length(terms) < 2) {
    abort("The formula picks {length(terms)} node{?s}, but a graph needs at
           least 2.")
  }
  pick <- function(x, place = "`data`") {
    pick_nodes(x, terms, labels, environment(sources), place)
  }
  named <- is_site_label(target)
  list(
    sources = if (is_plain_list(data)) lapply(data, pick) else pick(data),
    target = if (is.null(target) || named) target else pick(target, "`target`"),
    site = parts$site
  )
}

is_site_label <- function(target) is.atomic(target) && length(target) == 1

# What picks the same sites from other data, or NULL without a formula. The
# formula's own environment would be saved with it, and may hold anything.
formula_call <- function(sources, site, subject) {
  if (inherits(sources, "formula")) {
    environment(sources) <- globalenv()
    list(sources = sources, site = site, subject = subject)
  }
}

# The expression for the `nodes`, and the name of the `site` column.
formula_parts <- function(formula, site) {
  if (length(formula) != 2) {
    abort("The formula must have nothing before its {.code ~}: a graph has no
           response. Write it as {.code ~ a + b | site}.")
  }
  nodes <- formula[[2]]
  if (!rlang::is_call(nodes, "|")) {
    return(list(nodes = nodes, site = site))
  }
  if (!is.name(nodes[[3]])) {
    abort(c(
      "After its {.code |}, the formula must name the one column of site labels,
       not {.code {deparse1(nodes[[3]])}}.",
      i = "Name several such columns in {.arg site}, and a column of subject
           labels in {.arg subject}."
    ))
  }
  if (!is.null(site)) {
    abort("Name the site column in the formula or in {.arg site}, not both.")
  }
  list(nodes = nodes[[2]], site = as.character(nodes[[3]]))
}

formula_columns <- function(x, place) {
  if (inherits(x, "mswdro_subjects")) x <- x[[1]]
  if (inherits(x, "mswdro_summary")) x <- x$covariance
  if (length(dim(x)) != 2 || is.null(colnames(x))) {
    abort("{place} must be a data frame, or sites with named columns, for a
           formula to pick from; not {describe(x)}.")
  }
  check_node_names(colnames(x), place)
  colnames(x)
}

check_formula_columns <- function(used, columns) {
  unknown <- setdiff(used, columns)
  if (length(unknown) > 0) {
    abort(c(
      "The formula names {.val {unknown}}, which {?is/are} not in the data.",
      i = "The columns are {.val {columns}}."
    ))
  }
}

# A named list with an expression for each node. `.` stands for `rest`.
formula_terms <- function(expr, rest, columns) {
  # A long sum nests to the left, too deeply for recursion.
  steps <- list()
  while (rlang::is_call(expr, c("+", "-"), 2)) {
    steps <- c(list(expr[-2]), steps)
    expr <- expr[[2]]
  }
  terms <- one_term(expr, rest, columns)
  for (step in steps) {
    more <- formula_terms(step[[2]], rest, columns)
    if (rlang::is_call(step, "-")) {
      terms[names(more)] <- NULL
    } else {
      terms[names(more)] <- more
    }
  }
  terms
}

one_term <- function(expr, rest, columns) {
  if (identical(expr, quote(.))) {
    return(sapply(rest, as.name, simplify = FALSE))
  }
  if (rlang::is_call(expr, "(")) {
    return(formula_terms(expr[[2]], rest, columns))
  }
  operators <- c(":", "*", "/", "^", "|", "+", "-", "%in%")
  if (length(all.vars(expr)) == 0 || rlang::is_call(expr, operators)) {
    abort(c(
      "The formula's term {.code {deparse1(expr)}} is not a node.",
      i = "Join columns, or functions of them such as {.code log(a)}, with
           {.code +}. {.code . - a} is every column but {.code a}."
    ))
  }
  check_formula_columns(all.vars(expr), columns)
  stats::setNames(list(expr), deparse1(expr))
}

# One site or table with only its `labels` and the nodes of `terms`. Nodes that
# it lacks are left for the matching of sites to judge.
pick_nodes <- function(x, terms, labels, env, place) {
  columns <- formula_columns(x, place)
  terms <- Filter(function(term) all(all.vars(term) %in% columns), terms)
  if (inherits(x, "mswdro_subjects")) {
    x[] <- lapply(x, function(rows) {
      as_numeric_matrix(pick_nodes(rows, terms, labels, env, place), place)
    })
    return(x)
  }
  if (inherits(x, "mswdro_summary")) {
    for (term in names(Filter(is.call, terms))) {
      abort("{place} has a summary, without the rows that {.code {term}}
             needs.")
    }
    x$mean <- x$mean[names(terms)]
    x$covariance <- x$covariance[names(terms), names(terms), drop = FALSE]
    return(x)
  }
  held <- attributes(x)[carried]
  x <- as.data.frame(x, optional = TRUE)
  picked <- x[intersect(labels, columns)]
  attributes(picked)[carried] <- held
  picked[names(terms)] <- Map(function(term, name) {
    values <- eval(term, x, env)
    if (NROW(values) != nrow(x) || NCOL(values) != 1) {
      abort("The formula's term {.code {name}} must give one value for each row
             of {place}.")
    }
    if (is.matrix(values)) values[, 1] else values
  }, terms, names(terms))
  picked
}
