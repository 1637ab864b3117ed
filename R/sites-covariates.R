# From the user's `covariates` to columns among each site's sides.

is_table <- function(x) is.data.frame(x) || is.matrix(x)

is_text <- function(x) is.character(x) && !anyNA(x)

check_covariates <- function(x) {
  if (inherits(x, "formula")) {
    if (length(x) != 2 || "." %in% all.vars(x) || length(all.vars(x)) == 0) {
      abort("A formula in {.arg covariates} must name them all after its
             {.code ~}, as in {.code ~ age + poly(time, 2)}.")
    }
  } else if (!any(is.null(x), is.list(x), is.matrix(x), is_text(x))) {
    abort("{.arg covariates} must be column names, a one-sided formula, or a
           table for each site, not {describe(x)}.")
  }
}

# Names, a formula, a list of tables or their files, or NULL.
as_covariates <- function(x) {
  if (is_table(x)) {
    return(list(x))
  }
  if (are_files(x)) as.list(x) else if (length(x) > 0) x
}

is_tabled <- function(covariates) is.list(as_covariates(covariates))

are_files <- function(x) {
  is.character(x) && length(x) > 0 &&
    all(grepl("[.](tsv|csv|txt|par|1d)([.]gz)?$", x, TRUE))
}

covariate_names <- function(covariates) {
  if (inherits(covariates, "formula")) {
    return(all.vars(covariates))
  }
  if (is.character(covariates) && !is_tabled(covariates)) unname(covariates)
}

# `formula` in an environment that holds only what it reads besides the
# `columns`. Its own would be saved with a fit, and may hold anything.
light_formula <- function(formula, columns) {
  names <- setdiff(all.names(formula), setdiff(columns, called_names(formula)))
  environment(formula) <- light_scope(names, environment(formula))
  formula
}

called_names <- function(expr) {
  if (is.call(expr)) {
    c(all.names(expr[[1]]), unlist(lapply(as.list(expr)[-1], called_names)))
  }
}

light_scope <- function(names, env, depth = 5) {
  home <- asNamespace("stats")
  values <- mget(names, env %||% home, ifnotfound = list(NULL), inherits = TRUE)
  built_in <- vapply(names, function(name) {
    known <- get0(name, home, inherits = FALSE) %||% get0(name, baseenv())
    is.null(values[[name]]) || identical(values[[name]], known)
  }, TRUE)
  values <- lapply(values[!built_in], function(value) {
    own <- rlang::is_closure(value) && !isNamespace(environment(value))
    if (own && depth > 0) {
      scope <- light_scope(outer_names(value), environment(value), depth - 1)
      value <- `environment<-`(utils::removeSource(value), scope)
    }
    value
  })
  if (length(values) == 0) home else list2env(values, parent = home)
}

# One table beside one long data frame is so many more of its columns.
bind_covariates <- function(x, table) {
  table <- covariate_table(table, x, "the data")
  x[names(table)] <- table
  list(data = x, names = names(table))
}

# The `sites` with their `tables` among their sides, and the covariates'
# `names`. A site has gaps for the columns that only others have.
with_tables <- function(sites, tables, given) {
  series <- tabled_series(sites[order(match(names(sites), given))], tables)
  tables <- by_entities(tables, series)
  if (is.null(names(tables)) && length(tables) == length(sites)) {
    names(tables) <- given
  } else if (is.null(names(tables)) && length(sites) == 1) {
    tables <- stats::setNames(list(tables), given)
  }
  tables <- Map(site_table_of, sites, names(sites), list(tables))
  names <- unique(unlist(lapply(tables, names)))
  sites <- Map(function(x, table) {
    sides <- sides_of(x)
    sides[names] <- with_columns(table, names)
    `attr<-`(x, "sides", sides)
  }, sites, tables)
  list(sites = sites, names = names)
}

with_columns <- function(table, names) {
  table[setdiff(names, names(table))] <- rep(NA, nrow(table))
  table[names]
}

site_table_of <- function(x, name, tables) {
  own <- if (name %in% names(tables)) tables[[name]]
  place <- lower_first(site_place(name))
  if (is_table(own) || rlang::is_string(own)) {
    return(covariate_table(own, x, place))
  }
  if (!inherits(x, "mswdro_subjects")) abort_no_table(place)
  if (!is.null(own)) own <- by_entities(own, names(x))
  if (!is.null(own) && is.null(names(own)) && length(own) == length(x)) {
    names(own) <- names(x)
  }
  tables <- own %||% tables
  parts <- Map(function(rows, subject) {
    at <- intersect(c(paste0(name, "/", subject), subject), names(tables))
    whose <- paste0("subject ", quoted(subject), " of ", place)
    if (length(at) == 0) abort_no_table(whose)
    covariate_table(tables[[at[1]]], rows, whose)
  }, unclass(x), names(x))
  names <- unique(unlist(lapply(parts, names)))
  stacked <- stack_columns(lapply(parts, with_columns, names), names)
  stacked[given_order(x), , drop = FALSE]
}

abort_no_table <- function(place) {
  abort(c(
    "{.arg covariates} has no table for {place}.",
    i = "Name each table after its site or subject. A separate target is named
         {.val target}."
  ))
}

# A data frame with a line for each row of `x`, from a table or its file.
covariate_table <- function(table, x, place) {
  if (rlang::is_string(table)) {
    if (!utils::file_test("-f", table)) {
      abort("The covariates of {place} are not found: {.file {table}}.")
    }
    table <- data.table::fread(file = table, data.table = FALSE)
    unnamed <- identical(names(table), default_nodes(ncol(table)))
    if (unnamed) table <- unname(as.matrix(table))
  }
  if (!is_table(table) || nrow(table) != count_rows(x)) {
    abort("The covariates of {place} must be a table with a line for each of its
           {count_rows(x)} rows, not
           {if (is_table(table)) nrow(table) else describe(table)}.")
  }
  check_node_names(colnames(table), paste("The table of covariates of", place))
  names <- colnames(table) %||% paste0("covariate", seq_len(ncol(table)))
  for (name in intersect(names, site_columns(x))) {
    abort(c(
      "{.val {name}} is a column both of {place} and of its covariates.",
      i = "A covariate is no node. Drop or rename one of the two."
    ))
  }
  stats::setNames(as.data.frame(table), names)
}

# The `tables` below each other, with each column as numbers or as a factor.
stack_columns <- function(tables, names) {
  columns <- lapply(stats::setNames(nm = names), function(name) {
    parts <- lapply(lapply(unname(tables), `[[`, name), covariate_values, name)
    if (!any(vapply(parts, is.factor, TRUE))) {
      return(unlist(parts))
    }
    unlist(lapply(parts, as.factor))
  })
  list2DF(columns, sum(vapply(tables, nrow, 1L)))
}

covariate_values <- function(x, name) {
  if (NCOL(x) > 1 || (is.list(x) && !inherits(x, "POSIXlt"))) {
    abort("The covariate {.val {name}} must be one column of numbers, times or
           labels, not {describe(x)}.")
  }
  if (is.factor(x) && identical(levels(x), blank_text(levels(x)))) {
    return(factor(x, ordered = FALSE))
  }
  if (is_labelled(x)) {
    return(factor(labelled_text(x), names(sort(attr(x, "labels")))))
  }
  as.vector(clock_values(x)) %||% factor(blank_text(trimws(x)))
}
