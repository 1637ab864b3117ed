# Columns of categories, whose levels are matched between sites by their labels.
#
# The `orders` are a list with the levels of each such column. Unless they are
# an ordered factor's, their attribute "type" is "logical", "factor",
# "character" or "labelled". Their codes are 1, 2, ..., unless they have the
# attribute "codes".

category_type <- function(x) {
  if (is.factor(x)) {
    return(if (is.ordered(x)) "ordered" else "factor")
  }
  if (is_labelled(x)) {
    return("labelled")
  }
  # A column of nothing but NA is logical.
  worded <- (is.logical(x) || is.character(x)) && !all(is.na(x))
  if (worded) typeof(x) else "number"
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
# Only ordered factors count, unless `merge` is set: then all categories do, and
# take in the levels that only other sites have.
usual_orders <- function(sites, except = NULL, merge = FALSE, held = NULL) {
  columns <- unlist(
    lapply(unname(sites), node_columns, except), recursive = FALSE
  )
  typed <- names(columns)[vapply(columns, category_type, "") != "number"]
  columns <- as.list(columns[names(columns) %in% setdiff(typed, names(held))])
  columns <- split(columns, as.character(names(columns)))
  found <- lapply(columns, function(parts) {
    types <- vapply(parts, category_type, "")
    numbers <- any(!is.na(unlist(parts[types == "number"])))
    if (numbers) types[types == "labelled"] <- "number"
    if (!merge) types[types != "ordered"] <- "number"
    orders <- Filter(length, Map(own_levels, parts, types))
    check_not_labels(orders, parts[types != "number"])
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
  sizes <- lengths(orders)
  usual <- orders[[order(unordered, sizes < 2, -votes, -sizes, sorted)[1]]]
  others <- unique(unname(orders))
  if (all(unordered)) {
    return(two_levels(usual, unlist(others), column))
  }
  ordered <- is.null(attributes(usual))
  if (merge && ordered) merged_levels(usual, others) else usual
}

is_unordered <- function(levels) {
  isTRUE(attr(levels, "type") %in% c("factor", "character"))
}

# Text that differs in nearly every row of the `parts` names or dates the rows.
check_not_labels <- function(orders, parts) {
  count <- sum(lengths(orders))
  rows <- sum(vapply(parts, function(x) sum(!is.na(x)), 1))
  if (count > max(0.9 * rows, 5 * length(orders)) &&
        all(vapply(orders, is_unordered, TRUE))) {
    abort(c(
      "Column {.val {names(parts)[1]}} is non-numeric, and differs in nearly
       every row: {some_of(quoted(orders[[1]]))}.",
      i = "Drop it if it holds IDs or timestamps, or name it in {.arg time} if
           it orders the rows.",
      i = "If it is a node, give its values their order with {.fn ordered}."
    ))
  }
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

# All levels, in an order that keeps each site's own. A scale that shares no
# label with the `usual` one is a translation of it.
merged_levels <- function(usual, others) {
  orders <- c(list(usual), Filter(Negate(is_unordered), others))
  orders <- lapply(orders, function(own) {
    at <- level_of(own, usual)
    agrees <- !all(is.na(at)) && !is.unsorted(at, na.rm = TRUE)
    if (agrees) ifelse(is.na(at), own, usual[at])
  })
  left <- Reduce(merge_nodes, orders)
  if (length(left) == length(usual)) {
    return(usual)
  }
  merged <- character()
  while (length(left) > 0) {
    waiting <- unlist(lapply(orders, function(own) intersect(own, left)[-1]))
    merged <- c(merged, c(setdiff(left, waiting), left)[1])
    left <- setdiff(left, merged)
  }
  merged
}

level_numbers <- function(levels) attr(levels, "codes") %||% seq_along(levels)

# Categories as their codes in the `orders`, but for the columns in `except`.
with_ranked_factors <- function(x, except = NULL, orders = NULL,
                                place = "`newdata`") {
  if (is.logical(x)) x[] <- as.numeric(x)
  if (!is.data.frame(x)) {
    return(x)
  }
  moved <- character()
  for (j in which(!names(x) %in% in_any_case(except, names(x)))) {
    column <- names(x)[j]
    usual <- orders[[column]]
    type <- category_type(x[[j]])
    if (type == "number") {
      x[[j]] <- binary_codes(x[[j]], usual)
    } else if (!is.null(usual) || type %in% c("ordered", "logical")) {
      own <- own_levels(x[[j]], type)
      codes <- level_codes(own, usual, column, place)
      moved <- c(moved, column[is.unsorted(codes) & !is_unordered(own)])
      x[[j]] <- codes[level_of(labelled_text(x[[j]]), own)]
    }
  }
  inform_moved(moved, orders, place)
  x
}

inform_moved <- function(moved, orders, place) {
  if (length(moved) > 0) {
    inform(c(
      "{place} has the levels of {.val {moved}} in another order, so they were
       matched by label: {paste(orders[[moved[1]]], collapse = ' < ')}.",
      i = "Give a column the same order of levels everywhere."
    ), class = "mswdro_label_message")
  }
}

# Zero and one stand for the two `levels` that other sites have.
binary_codes <- function(x, levels) {
  binary <- length(levels) == 2 && 0 %in% x && all(x %in% c(0, 1, NA))
  if (binary) level_numbers(levels)[x + 1] else x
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
  alike <- length(own) == length(usual)
  places <- level_numbers(if (alike) usual else own)
  # Two levels under other names are matched by their order.
  guessable <- !is_unordered(own) | (alike & all(is.na(at)))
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
