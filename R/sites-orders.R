# Columns of categories, whose levels are matched between sites by their labels.
#
# The `orders` are a list with the levels of each such column. Unless they are an
# ordered factor's, their attribute "type" is "logical", "factor", "character" or
# "labelled". Their codes are 1, 2, ..., unless they have the attribute "codes".

category_type <- function(x) {
  if (is.factor(x)) {
    return(if (is.ordered(x)) "ordered" else "factor")
  }
  if (is_labelled(x)) {
    return("labelled")
  }
  # A column of nothing but NA is logical.
  if ((is.logical(x) || is.character(x)) && !all(is.na(x))) typeof(x) else "number"
}

# Has every value a label, as from SPSS or Stata? Labels at the ends of a scale
# alone leave it numbers.
is_labelled <- function(x) {
  codes <- attr(x, "labels", exact = TRUE)
  is.numeric(codes) && !is.null(names(codes)) && !anyDuplicated(names(codes)) &&
    all(as.vector(plain_numbers(x)) %in% c(codes, NA))
}

# The columns of `x` that may be nodes, as a list.
node_columns <- function(x, except) {
  if (is.matrix(x) && !is.numeric(x)) x <- as.data.frame(x)
  if (is.data.frame(x)) {
    as.list(x)[!names(x) %in% in_any_case(except, names(x))]
  }
}

# One column's levels, as an element of the `orders`.
own_levels <- function(x, type = category_type(x)) {
  if (type == "labelled") {
    codes <- sort(attr(x, "labels"))
    declared <- attributes(x)[c("na_values", "na_range")]
    probe <- unname(codes)
    attributes(probe)[c("na_values", "na_range")] <- declared
    codes <- codes[!is.na(plain_numbers(probe))]
    return(structure(names(codes), type = type, codes = unname(codes)))
  }
  switch(type,
    ordered = levels(x),
    logical = structure(c("FALSE", "TRUE"), type = type, codes = 0:1),
    number = NULL,
    {
      text <- if (is.factor(x)) levels(factor(x)) else by_alphabet(unique(x))
      text <- text[!is.na(blank_text(text))]
      structure(text[!duplicated(near_key(text))], type = type)
    }
  )
}

by_alphabet <- function(text) text[order(tolower(text), method = "radix")]

# The levels that each column has at most `sites`, unless it has `held` ones.
# With `merge`, they take in those that only other sites have, and labelled
# columns are categories too.
usual_orders <- function(sites, except = NULL, merge = FALSE, held = NULL) {
  columns <- unlist(
    lapply(unname(sites), node_columns, except), recursive = FALSE
  )
  typed <- names(columns)[vapply(columns, category_type, "") != "number"]
  columns <- as.list(columns[names(columns) %in% setdiff(typed, names(held))])
  found <- lapply(split(columns, as.character(names(columns))), function(parts) {
    types <- vapply(parts, category_type, "")
    numbers <- types == "number" & !vapply(parts, function(x) all(is.na(x)), TRUE)
    if (!merge || any(numbers)) types[types == "labelled"] <- "number"
    orders <- Filter(length, Map(own_levels, parts, types))
    if (length(orders) > 0) usual_order(orders, names(parts)[1], merge)
  })
  orders <- c(held, Filter(length, found))
  if (length(orders) > 0) orders
}

usual_order <- function(orders, column, merge) {
  key <- vapply(orders, paste, "", collapse = "\r")
  votes <- tabulate(match(key, key), length(key))
  unordered <- vapply(orders, is_unordered, TRUE)
  # ordered() sorts by the alphabet unless it is told otherwise.
  sorted <- vapply(orders, function(x) !is.unsorted(x), TRUE)
  ranks <- order(unordered, lengths(orders) < 2, -votes, -lengths(orders), sorted)
  usual <- orders[[ranks[1]]]
  others <- unique(unname(orders[order(-lengths(orders))]))
  if (all(unordered)) {
    return(two_levels(usual, unlist(others), column))
  }
  if (merge && is.null(attributes(usual))) Reduce(merge_levels, others, usual) else usual
}

is_unordered <- function(levels) {
  isTRUE(attr(levels, "type") %in% c("factor", "character"))
}

two_levels <- function(usual, others, column) {
  all <- c(usual, others)
  all <- all[!duplicated(near_key(all))]
  if (length(all) > 2) {
    abort(c(
      "Column {.val {column}} is non-numeric, with {length(all)} categories in
       no order: {some_of(quoted(all))}.",
      i = "Give them their order with {.fn ordered}, or make a logical column
           for each of them but one.",
      i = "If it is no node, name it in {.arg site}, {.arg subject} or
           {.arg covariates}, or drop it."
    ))
  }
  if (length(usual) < 2) all <- by_alphabet(all)
  structure(all, type = attr(usual, "type"))
}

# A scale that shares no label with the `usual` one is a translation of it.
merge_levels <- function(usual, own) {
  at <- match(near_key(own), near_key(usual))
  if (all(is.na(at)) || is.unsorted(at, na.rm = TRUE) || is_unordered(own)) {
    return(usual)
  }
  merge_nodes(usual, ifelse(is.na(at), own, usual[at]))
}

level_numbers <- function(levels) attr(levels, "codes") %||% seq_along(levels)

# Categories as their codes in the `orders`, but for the columns in `except`.
with_ranked_factors <- function(x, except = NULL, orders = NULL,
                                place = "`newdata`", ranked = TRUE) {
  if (is.matrix(x) && is.logical(x) && ranked) x[] <- as.numeric(x)
  if (!is.data.frame(x) || !ranked) {
    return(x)
  }
  moved <- character()
  for (j in which(!names(x) %in% in_any_case(except, names(x)))) {
    column <- names(x)[j]
    usual <- orders[[column]]
    type <- category_type(x[[j]])
    if (type == "labelled" && is.null(usual)) next
    if (type == "number") {
      # Zero and one stand for the two levels that other sites have.
      binary <- length(usual) == 2 && all(x[[j]] %in% c(0, 1, NA))
      if (binary && 0 %in% x[[j]]) x[[j]] <- level_numbers(usual)[x[[j]] + 1]
      next
    }
    own <- own_levels(x[[j]], type)
    if (is.null(usual) && is_unordered(own)) next
    codes <- level_codes(own, usual, column, place)
    if (is.unsorted(codes) && !is_unordered(own)) moved <- c(moved, column)
    x[[j]] <- codes[level_of(labelled_text(x[[j]]), own)]
  }
  if (length(moved) > 0) {
    inform(c(
      "{place} has the levels of {.val {moved}} in another order, so they were
       matched by label: {paste(orders[[moved[1]]], collapse = ' < ')}.",
      i = "Give a column the same order of levels everywhere."
    ), class = "mswdro_label_message")
  }
  x
}

level_of <- function(text, levels) {
  at <- match(text, levels)
  odd <- which(is.na(at) & !is.na(text))
  replace(at, odd, match(near_key(text[odd]), near_key(levels)))
}

# Levels that the `usual` ones lack keep their place among their own.
level_codes <- function(own, usual, column, place) {
  usual <- usual %||% own
  at <- level_of(own, usual)
  if (!anyNA(at) && !anyDuplicated(at)) {
    return(level_numbers(usual)[at])
  }
  places <- if (length(own) == length(usual)) level_numbers(usual) else seq_along(own)
  # Two levels under other names are matched by their order.
  guessable <- !is_unordered(own) || (length(own) == 2 && length(usual) == 2 && all(is.na(at)))
  if (guessable && !is.unsorted(at, na.rm = TRUE)) {
    return(places)
  }
  if (guessable && !is.unsorted(rev(at), na.rm = TRUE)) {
    return(rev(places))
  }
  abort(c(
    "{place} orders column {.val {column}} as {paste(own, collapse = ' < ')},
     which cannot be matched to {paste(usual, collapse = ' < ')}.",
    i = "Give it the same levels everywhere."
  ))
}

# The column that has these `codes`.
category_column <- function(codes, levels) {
  numbers <- level_numbers(levels)
  at <- findInterval(codes, (numbers[-1] + numbers[-length(numbers)]) / 2) + 1
  labels <- as.vector(levels)
  switch(attr(levels, "type") %||% "ordered",
    ordered = ordered(labels[at], labels),
    factor = factor(labels[at], labels),
    character = labels[at],
    logical = at == 2,
    labelled = structure(
      as.numeric(numbers[at]),
      labels = stats::setNames(as.numeric(numbers), labels),
      class = c("haven_labelled", "vctrs_vctr", "double")
    )
  )
}

# Each site keeps the `orders`, so that new rows get the same codes.
with_orders <- function(sites, orders) {
  if (length(orders) == 0) sites else lapply(sites, `[[<-`, "orders", orders)
}
