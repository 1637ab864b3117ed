#' Distances between covariances and between Gaussians
#'
#' `bures_distance()` is the 2-Wasserstein distance between two zero-mean
#' Gaussians,
#' \deqn{B(A, B)^2 = tr A + tr B - 2 tr (A^{1/2} B A^{1/2})^{1/2}.}{B(A, B)^2 =
#' tr A + tr B - 2 tr (A^(1/2) B A^(1/2))^(1/2).}
#' `gelbrich_distance()` adds the squared distance of the means. It is the
#' 2-Wasserstein distance between Gaussians, and a lower bound on it for any
#' two laws with those moments.
#'
#' @param a,b Positive semi-definite numeric matrices, singular or not, or
#'   [site_summary()] objects. Named nodes are matched by name.
#' @param mean_a,mean_b Numeric vectors. `NULL` means a summary's own mean, or
#'   zeros.
#' @return A number.
#' @family building blocks
#' @examples
#' bures_distance(diag(c(4, 1)), diag(c(1, 0)))
#' gelbrich_distance(diag(2), diag(2), mean_a = c(3, 4))
#' @export
bures_distance <- function(a, b) {
  pair <- as_covariances(list(a, b), c("`a`", "`b`"))
  cpp_bures_distance(pair[[1]], pair[[2]], contrasts = FALSE)
}

#' @rdname bures_distance
#' @export
gelbrich_distance <- function(a, b, mean_a = NULL, mean_b = NULL) {
  pair <- as_covariances(list(a, b), c("`a`", "`b`"))
  mean_of <- function(x, mean, place) {
    if (inherits(x, "mswdro_summary")) mean <- mean %||% x$mean
    mean <- as_mean(mean, as_covariance(x, place), place)
    as_mean(mean, pair[[1]], place)
  }
  shift <- mean_of(a, mean_a, "`mean_a`") - mean_of(b, mean_b, "`mean_b`")
  sqrt(sum(shift^2) + cpp_bures_distance(pair[[1]], pair[[2]], FALSE)^2)
}

as_covariances <- function(x, places) {
  x <- Map(as_covariance, x, places)
  nodes <- common_nodes(lapply(x, colnames), vapply(x, ncol, 1L), places)
  lapply(x, align_square, nodes)
}

#' The Bures-Wasserstein barycenter of covariances
#'
#' The covariance that minimises the weighted sum of squared
#' [bures_distance()]s to the inputs. They may be singular, share a null space,
#' or have variances of very different sizes. If all of them are singular the
#' barycenter need not be unique, and one of the minimisers is returned.
#'
#' With \eqn{S = G G'}, it iterates \eqn{G \leftarrow \sum_m \lambda_m T_m G},
#' where \eqn{T_m} is the optimal transport map from \eqn{S} to input \eqn{m},
#' with Anderson acceleration.
#'
#' @param covariances A list of positive semi-definite numeric matrices or
#'   [site_summary()] objects. Named nodes are matched by name.
#' @param weights A numeric vector of non-negative weights, one per matrix,
#'   which is scaled to sum to one. `NULL` means equal weights.
#' @param tolerance A number: the relative change of \eqn{G}'s rows at which the
#'   iteration stops.
#' @param max_iterations A whole number. Reaching it gives a warning.
#' @param threads A whole number, or `NULL` for the option `mswdro.threads`,
#'   which is 2 by default.
#' @return A list with `covariance` (a numeric matrix), `converged` (a logical),
#'   `iterations` (an integer) and `residual` (a number).
#' @family building blocks
#' @examples
#' # Standard deviations average, where an arithmetic mean averages variances.
#' bures_barycenter(list(diag(c(1, 0)), diag(c(9, 4))))
#' @export
bures_barycenter <- function(covariances, weights = NULL, tolerance = 1e-9,
                             max_iterations = 5000, threads = NULL) {
  if (!is_plain_list(covariances) || length(covariances) == 0) {
    abort("{.arg covariances} must be a list of one or more matrices.")
  }
  check_number(tolerance, min = 0, open = TRUE)
  check_number(max_iterations, min = 1, max = 1e9, whole = TRUE)
  labels <- list_labels(covariances, "site")
  covariances <- as_covariances(
    covariances, paste("The covariance of", lower_first(site_place(labels)))
  )
  weights <- as_weights(weights %||% rep(1, length(labels)), labels)
  barycenter(covariances, weights, FALSE, threads, tolerance, max_iterations)
}
