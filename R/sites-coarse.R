# The columns that call for the ordinal family.

# The names of those that hold categories, or whole numbers of two to five
# values over all `sites`. `held` are the orders of a fit's own sites.
coarse_columns <- function(sites, except, held = NULL) {
  sites <- lapply(sites, function(x) {
    if (inherits(x, "mswdro_subjects")) as.matrix(x) else x
  })
  sites <- Filter(is_table, sites)
  found <- names(held)[!lapply(held, attr, "type") %in% "labelled"]
  values <- list()
  for (x in sites) {
    names <- colnames(x) %||% default_nodes(ncol(x))
    wide <- names(values)[lengths(values) > 5]
    for (j in which(!names %in% c(wide, in_any_case(except, names)))) {
      column <- if (is.matrix(x)) x[, j] else x[[j]]
      if (category_type(column) %in% c("number", "labelled")) {
        values[[names[j]]] <- whole_values(column, values[[names[j]]])
      } else {
        found <- c(found, names[j])
      }
    }
  }
  # A few rows have few values on any scale.
  shown <- sum(vapply(sites, nrow, 1L)) >= 20
  unique(c(found, names(values)[shown & lengths(values) %in% 2:5]))
}

# The values of `x` and those `seen` before. Fractions count as too many.
whole_values <- function(x, seen) {
  if (is.numeric(x)) seen <- unique(c(seen, plain_numbers(x)))
  seen <- as.numeric(seen[!is.na(seen)])
  if (all(seen == round(seen))) seen else 1:6
}

inform_ordinal <- function(columns) {
  inform(c(
    "Using {.code family = \"ordinal\"}, since {some_of(quoted(columns))}
     {cli::qty(columns)}{?has/have} few categories. The edges are between latent
     Gaussian variables.",
    i = "Name a {.arg family} to fit without this message."
  ), class = "mswdro_family_message")
}
