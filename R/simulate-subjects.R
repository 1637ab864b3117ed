#' Simulate sites made of subjects
#'
#' A multi-site study with diagnoses. The sites' graphs come from
#' [simulate_sites()]. Each subject has its own weights on its site's edges, and
#' an autocorrelated series of rows. Subjects are controls and cases in turn.
#'
#' A case's connections are more diffuse: the share `difference` of each edge's
#' weight is spread evenly over all pairs of nodes.
#'
#' @inheritParams simulate_sites
#' @param subjects A numeric vector: the number of subjects at each site, with
#'   the target last. Its names, if any, name the sites.
#' @param rows A numeric vector: a subject's rows at each site, or at all.
#' @param difference A number from 0 to 1: the planted difference between cases
#'   and controls. At zero the diagnoses mean nothing.
#' @param autocorrelation A number from 0 to below 1: the correlation between
#'   consecutive rows.
#' @param variation A number: the standard deviation of the logarithm of a
#'   subject's edge weights about its site's.
#' @param shared A number: the standard deviation of a signal that all nodes
#'   share, as brain regions do, relative to that of the graph's signal. The
#'   Laplacian model ignores it.
#' @param ... Arguments of [simulate_sites()] that shape the graphs: `rewire`,
#'   `graph`, `density` and `edge_weights`.
#' @return A list like that of [simulate_sites()], in which every site is a
#'   [site_subjects()] with the diagnoses `"control"` and `"case"`. The
#'   Laplacians are those of a typical control.
#' @family simulators
#' @examples
#' set.seed(1)
#' sim <- simulate_subjects(nodes = 10, subjects = c(A = 12, B = 8, C = 4))
#' sim$target
#' mswdro(sim$sources, sim$target)
#' @export
simulate_subjects <- function(nodes = 20, subjects = c(20, 20, 20, 12),
                              rows = 100, difference = 0, autocorrelation = 0.5,
                              variation = 0.2, noise = 0.05, shared = 1, ...) {
  if (length(subjects) == 0) check_number(subjects)
  for (n in subjects) check_number(n, min = 1, whole = TRUE, arg = "subjects")
  count <- length(subjects)
  rows <- one_each(rows, count, "site", min = 2, whole = TRUE)
  check_number(difference, min = 0, max = 1)
  check_number(autocorrelation, min = 0, max = 0.9999)
  check_number(variation, min = 0, max = 3)
  check_number(noise, min = 0)
  check_number(shared, min = 0)
  labels <- list_labels(subjects, "source")
  if (rlang::names2(subjects)[count] == "") labels[count] <- "target"

  sim <- simulate_sites(nodes, count - 1, n_source = 1, n_target = 1, ...)
  names(sim$source_laplacians) <- labels[-count]
  sites <- Map(function(label, laplacian, size, rows) {
    case <- seq_len(size) %% 2 == 0
    scans <- lapply(case * difference, function(diffuse) {
      own <- subject_laplacian(laplacian, variation, diffuse)
      x <- draw_signals(own, rows, noise)
      level <- shared * sqrt(mean(x^2)) * stats::rnorm(rows)
      autoregress(x + level, autocorrelation)
    })
    names(scans) <- paste0(label, "_", seq_len(size))
    diagnosis <- factor(case, c(FALSE, TRUE), c("control", "case"))
    site_subjects(scans, diagnosis = diagnosis)
  }, labels, c(sim$source_laplacians, list(sim$laplacian)), subjects, rows)
  sim$sources <- sites[-count]
  sim$target <- sites[[count]]
  sim
}

subject_laplacian <- function(laplacian, variation, diffuse) {
  pairs <- lower.tri(laplacian)
  weights <- -laplacian[pairs] * stats::rlnorm(sum(pairs), 0, variation)
  adjacency <- laplacian * 0
  adjacency[pairs] <- (1 - diffuse) * weights + diffuse * mean(weights)
  laplacian_of(adjacency + t(adjacency))
}

# A stationary AR(1) series with the covariance of the independent rows `x`.
autoregress <- function(x, memory) {
  x[-1, ] <- x[-1, ] * sqrt(1 - memory^2)
  x[] <- stats::filter(x, memory, "recursive")
  x
}
