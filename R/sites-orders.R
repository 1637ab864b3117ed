# Ordered factors, whose levels are matched between sites by their labels. The
# `orders` are a list with the levels that each such column has at most sites.

usual_orders <- function(sites, except = NULL) {
  found <- lapply(unname(sites), function(x) {
    if (is.data.frame(x)) lapply(as.list(x)[ordered_columns(x, except)], levels)
  })
  found <- unlist(found, recursive = FALSE)
  if (length(found) == 0) {
    return(NULL)
  }
  lapply(split(found, names(found)), function(orders) {
    key <- vapply(orders, paste, "", collapse = "\r")
    votes <- tabulate(match(key, key), length(key))
    # ordered() sorts by the alphabet unless it is told otherwise.
    sorted <- function(x) !is.unsorted(x)
    best <- which(votes == max(votes))
    ranks <- order(-lengths(orders[best]), vapply(orders[best], sorted, TRUE))
    orders[[best[ranks[1]]]]
  })
}

ordered_columns <- function(x, except) {
  vapply(x, is.ordered, TRUE) & !names(x) %in% in_any_case(except, names(x))
}

# Ordered factors as their codes in the `orders`, but for the columns in
# `except`.
with_ranked_factors <- function(x, except = NULL, orders = NULL,
                                place = "`newdata`") {
  if (!is.data.frame(x)) {
    return(x)
  }
  moved <- character()
  for (j in which(ordered_columns(x, except))) {
    column <- names(x)[j]
    codes <- level_codes(levels(x[[j]]), orders[[column]], column, place)
    if (is.unsorted(codes)) moved <- c(moved, column)
    x[[j]] <- codes[as.integer(x[[j]])]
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

# Levels that the `usual` ones lack keep their place among their own.
level_codes <- function(own, usual, column, place) {
  if (is.null(usual) || identical(own, usual)) {
    return(seq_along(own))
  }
  at <- match(own, usual)
  at[is.na(at)] <- match(near_key(own[is.na(at)]), near_key(usual))
  if (!anyNA(at) && !anyDuplicated(at)) {
    return(at)
  }
  if (!is.unsorted(at, na.rm = TRUE)) {
    return(seq_along(own))
  }
  if (!is.unsorted(rev(at), na.rm = TRUE)) {
    return(rev(seq_along(own)))
  }
  abort(c(
    "{place} orders column {.val {column}} as {paste(own, collapse = ' < ')},
     which cannot be matched to {paste(usual, collapse = ' < ')}.",
    i = "Give it the same levels everywhere."
  ))
}

# Each site keeps the `orders`, so that new rows get the same codes.
with_orders <- function(sites, orders) {
  if (length(orders) == 0) sites else lapply(sites, `[[<-`, "orders", orders)
}
