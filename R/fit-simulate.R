#' Draw signals from a fit
#'
#' Draws independent Gaussian rows with the fit's [precision()], and gives them
#' the mean and scale of the target, as [predict()][predict.mswdro_fit] does.
#' They are Gaussian under `family = "student"` too. Under `"rank"`, they are
#' mapped to the site's own distribution in each column.
#'
#' A Laplacian describes differences between connected nodes, and not the level
#' that they share. So, before `noise`, each connected component of a centred
#' and scaled row sums to zero, and an isolated node stays at its mean. A signed
#' fit draws whole rows, which sum to a constant only if the site's did.
#'
#' @inheritParams predict.mswdro_fit
#' @param nsim A whole number of rows.
#' @param seed A whole number, which fixes the rows and leaves R's random
#'   numbers as they were; or `NULL`, to go on from them.
#' @param noise A number: the standard deviation of white noise that is added
#'   before the rows get their mean and scale.
#' @return A numeric matrix with `nsim` rows and a column for each node.
#' @family uses of a fit
#' @examples
#' sim <- simulate_sites(nodes = 6)
#' fit <- mswdro(sim$sources, sim$target)
#' simulate(fit, 3, seed = 1)
#' @importFrom stats simulate
#' @export
simulate.mswdro_fit <- function(object, nsim = 1, seed = NULL, site = NULL,
                                noise = 0, ...) {
  object <- as_fit(object)
  check_dots_empty(...)
  check_number(nsim, min = 1, whole = TRUE)
  largest <- .Machine$integer.max
  check_number(seed, -largest, largest, whole = TRUE, allow_null = TRUE)
  check_number(noise, min = 0)
  units <- site_units(object, site)
  if (!is.null(seed)) withr::local_seed(seed)
  nodes <- object$nodes
  x <- matrix(stats::rnorm(nsim * length(nodes), sd = noise), nsim)
  x <- x + model_draw(object, nsim)
  `colnames<-`(from_working_units(x, units), nodes)
}
