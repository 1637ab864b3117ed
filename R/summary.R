#' Summarise a fit
#'
#' @param object A fit, of class [mswdro_fit].
#' @param ... Not used.
#' @return A list of class `summary.mswdro_fit` with `description` (a character
#'   vector) and the data frames `sites` and `edges`, the heaviest ones.
#' @examples
#' sim <- simulate_sites(nodes = 10)
#' summary(mswdro(sim$sources, sim$target))
#' @export
summary.mswdro_fit <- function(object, ...) {
  check_fit(object)
  structure(
    list(
      description = fit_lines(object), sites = site_table(object),
      edges = utils::head(edge_table(object), 5)
    ),
    class = "summary.mswdro_fit"
  )
}

site_table <- function(fit) {
  if (is.null(fit$sites)) {
    return(NULL)
  }
  table <- data.frame(
    site = names(fit$sites),
    role = ifelse(names(fit$sites) %in% fit$target, "target", "source"),
    rows = vapply(fit$sites, `[[`, 1, "n"),
    row.names = NULL
  )
  table$weight <- unname(fit$weights)
  table
}

#' @export
print.summary.mswdro_fit <- function(x, ...) {
  cat_lines(x$description)
  if (!is.null(x$sites)) {
    cat("\nSites:\n")
    print(x$sites, digits = 3, row.names = FALSE)
  }
  cat("\nHeaviest edges:\n")
  print(x$edges, digits = 3, row.names = FALSE)
  invisible(x)
}
