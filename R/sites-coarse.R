# The columns that call for the ordinal family.

# The names of those that hold categories, or whole numbers of two to five
# values over all `sites`. `held` are the orders of a fit's own sites.
coarse_columns <- function(sites, except, held = NULL) {
  values <- list()
  found <- names(held)[!lapply(held, attr, "type") %in% "labelled"]
  rows <- 0
  for (x in Filter(function(x) !inherits(x, "mswdro_summary"), sites)) {
    if (inherits(x, "mswdro_subjects")) x <- as.matrix(x)
    if (!is_table(x)) next
    rows <- rows + nrow(x)
    names <- colnames(x) %||% default_nodes(ncol(x))
    wide <- names(values)[lengths(values) > 5]
    for (j in which(!names %in% c(wide, in_any_case(except, names)))) {
      column <- if (is.matrix(x)) x[, j] else x[[j]]
      if (!category_type(column) %in% c("number", "labelled")) {
        found <- c(found, names[j])
      } else if (is.numeric(column)) {
        seen <- unique(c(values[[names[j]]], plain_numbers(column)))
        seen <- seen[!is.na(seen)]
        values[[names[j]]] <- if (all(seen == round(seen))) seen else 1:6
      }
    }
  }
  # A few rows have few values on any scale.
  unique(c(found, if (rows >= 20) names(values)[lengths(values) %in% 2:5]))
}

inform_ordinal <- function(columns) {
  inform(c(
    "Using {.code family = \"ordinal\"}, since {some_of(quoted(columns))}
     {cli::qty(columns)}{?has/have} few categories. The edges are between latent
     Gaussian variables.",
    i = "Name a {.arg family} to fit without this message."
  ), class = "mswdro_family_message")
}
