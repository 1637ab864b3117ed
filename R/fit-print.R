#' @export
print.mswdro_fit <- function(x, ...) {
  cat_lines(fit_lines(as_fit(x)))
  invisible(x)
}

fit_lines <- function(fit) {
  c(
    cli::pluralize(
      "<{fit$method} fit> {length(fit$nodes)} nodes, ",
      "{count_edges(fit)} edge{?s}"
    ),
    sites_line(fit), parameter_line(fit), tuning_line(fit$tuning),
    # A method says more about itself in lines of text.
    fit$details$notes,
    convergence_line(fit$convergence)
  )
}

sites_line <- function(fit) {
  if (is.null(fit$sites)) {
    return(NULL)
  }
  rows <- vapply(source_sites(fit), `[[`, 1, "n")
  target <- target_site(fit)
  omitted <- sum(lengths(lapply(fit$sites, `[[`, "omitted")))
  c(
    if (is.null(target)) {
      "Target: none"
    } else {
      paste0(
        "Target: ", sprintf("\"%s\", %.0f rows", target$name, target$n),
        if (!is.null(fit$weights)) {
          paste(", weight", number(fit$weights[[length(fit$sites)]]))
        }
      )
    },
    paste0(
      sprintf("Sources: %d, with %.0f rows", length(rows), sum(rows)),
      if (!is.null(fit$fusion)) paste("; fusion:", fit$fusion)
    ),
    if (omitted > 0) sprintf("Rows omitted for missing values: %d", omitted)
  )
}

parameter_line <- function(fit) {
  values <- unlist(fit[c("epsilon", "rho")])
  if (length(values) > 0) toString(paste(names(values), "=", number(values)))
}

tuning_line <- function(tuning) {
  if (!is.null(tuning)) {
    sprintf(
      "Chosen by %s (%d folds): %s", tuning$rule, tuning$folds,
      toString(chartr("_", " ", tuning$parameters))
    )
  }
}

convergence_line <- function(convergence) {
  if (!is.null(convergence)) {
    paste0(
      if (convergence$converged) "Converged" else "NOT CONVERGED",
      " after ", convergence$iterations, " iterations",
      if (!is.null(convergence$kkt)) {
        sprintf(", KKT residual %.1e", convergence$kkt)
      }
    )
  }
}
