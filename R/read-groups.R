# The columns that say which site and subject a row belongs to.

group_names <- function(site, subject) {
  groups <- Filter(Negate(is.null), list(site = site, subject = subject))
  for (arg in names(Filter(Negate(rlang::is_string), groups))) {
    abort("{.arg {arg}} must be a column's name, not
           {describe(groups[[arg]])}.")
  }
  groups
}

# Their positions among the `names`.
group_columns <- function(place, names, options) {
  Map(function(column, arg) {
    found <- which(names == in_any_case(column, names))
    if (length(found) != 1) {
      abort_read(c(
        "{place} has {if (length(found) > 1) 'more than one' else 'no'} column
         {.val {column}}, which {.arg {arg}} names.",
        i = if (is.null(names)) {
          "It has no names. If it should, set {.arg header}."
        } else {
          "Its columns are {.val {names}}."
        }
      ))
    }
    found
  }, options$groups, names(options$groups))
}

# `values` with the `groups`' labels as an attribute. `number` has each row's
# number in the file, counted in `unit`s.
with_groups <- function(values, groups, place, unit, number, options) {
  if (length(groups) == 0) {
    return(values)
  }
  kept <- rep(TRUE, nrow(values))
  for (arg in names(groups)) {
    unknown <- is_missing(groups[[arg]], c(NA, options$na))
    if (!any(unknown)) next
    fault <- "{place}: column {.val {options$groups[[arg]]}} gives no {arg} in
              {name_rows(unit, number[unknown])}."
    if (!options$pass || all(unknown | !kept)) {
      abort_read(c(
        fault,
        i = "Fill it in, or set {.code na.action = na.pass} to read the rows
             that have one."
      ))
    }
    warn(c(fault, i = "Such rows were left out."), "mswdro_read_warning")
    kept <- kept & !unknown
  }
  structure(values[kept, , drop = FALSE], groups = lapply(groups, `[`, kept))
}
