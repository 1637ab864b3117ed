# From a user's corpus to the normalised instances that the network takes.

# `data` comes from collect_sites(). Dividing by `unit` gives a typical edge the
# cost one, so that a network works in any units.
network_instance <- function(data, weighting) {
  covariances <- site_covariances(data$sites)
  rows <- vapply(data$sites, `[[`, 1, "n")
  pooled <- fuse_covariances(covariances, rows / sum(rows), "linear")
  unit <- cpp_typical_cost(pooled$covariance)
  if (unit == 0) abort_unbounded(data$nodes[1:2], "Every site")
  covariances <- lapply(covariances, `/`, unit)
  # The target's odds grow with its rows, which carries a network to targets of
  # other sizes. It is zero with as many rows as nodes.
  evidence <- (names(rows) %in% data$target) *
    log((target_site(data)$n_effective %||% 1) / length(data$nodes))
  design <- if (weighting == "position") {
    list(features = diag(length(rows)), offset = evidence)
  } else {
    distance_design(data, covariances, evidence)
  }
  c(
    list(covariances = covariances, unit = unit, laplacian = NULL, test = NULL),
    design
  )
}

distance_coefficients <- c("target", "target_rows", "distance")

# The sources share one unit of weight before the distances act, so that the
# target's share does not depend on their number.
distance_design <- function(data, covariances, evidence) {
  is_target <- names(data$sites) %in% data$target
  closeness <- numeric(length(is_target))
  if (any(is_target) && !all(is_target)) {
    squared <- vapply(covariances[!is_target], function(source) {
      contrast_distance(source, covariances[[data$target]])^2
    }, 1)
    logs <- log(pmax(squared, 1e-12))
    closeness[!is_target] <- mean(logs) - logs
  }
  list(
    features = cbind(is_target, evidence, closeness),
    offset = ifelse(is_target, 0, -log(max(sum(!is_target), 1)))
  )
}

check_corpus <- function(corpus) {
  if (!is_plain_list(corpus) || length(corpus) == 0 ||
        any(c("sources", "target") %in% names(corpus))) {
    abort(c(
      "{.arg corpus} must be a list of one or more instances.",
      i = "Each instance is a list, as from {.fn simulate_sites}."
    ))
  }
  for (i in which(!vapply(corpus, is_plain_list, logical(1)))) {
    abort("Instance {i} of {.arg corpus} must be a list, not
           {describe(corpus[[i]])}.")
  }
}

prepare_corpus <- function(corpus, network) {
  lapply(seq_along(corpus), function(i) {
    in_instance(i, prepare_instance(corpus[[i]], network))
  })
}

in_instance <- function(i, code) {
  withCallingHandlers(code, mswdro_error = function(error) {
    abort(c(
      "Instance {i} of {.arg corpus} cannot be used.",
      i = if (!is.null(error$cell)) {
        "A corpus takes a site with gaps as
         {.code site_summary(x, na.action = na.pass)}."
      }
    ), parent = error)
  })
}

network_sites <- function(network, sources, target, ...) {
  data <- collect_sites(
    sources, target, ...,
    center = network$center, standardize = network$standardize
  )
  if (network$weighting == "position") data <- match_positions(data, network)
  data
}

# Sites with the names that the network was trained on go back in that order.
match_positions <- function(data, network) {
  found <- c(length(source_sites(data)), length(data$target))
  wanted <- c(length(network$sources), network$has_target)
  if (any(found != wanted)) {
    abort(c(
      "The network's weights are for {wanted[1]} source{?s} and {wanted[2]}
       target{?s}, but here there are {found[1]} and {found[2]}.",
      i = "With {.code weighting = \"distance\"}, a network takes any number of
           sources."
    ))
  }
  if (setequal(names(source_sites(data)), network$sources)) {
    data$sites <- data$sites[c(network$sources, data$target)]
  }
  data
}

prepare_instance <- function(x, network) {
  data <- network_sites(network, x[["sources"]], x[["target"]])
  instance <- network_instance(data, network$weighting)
  needed <- if (network$loss == "supervised") "laplacian" else "test"
  if (is.null(x[[needed]]) && !is.null(x[["precision"]])) {
    abort_laplacian_only("Its true graph is signed")
  }
  if (is.null(x[[needed]])) {
    abort("It has no {.field {needed}}, which the {network$loss} loss needs.")
  }
  if (needed == "test") {
    instance$test <- new_site(data, x[["test"]])$covariance / instance$unit
    return(instance)
  }
  truth <- as_precision(x[["laplacian"]], "Its `laplacian`")
  if (!is_balanced(truth)) abort_laplacian_only("Its true graph is signed")
  match_nodes(truth, data$nodes, "Its `laplacian`", "Its data")
  if (all(truth == 0)) abort("Its {.field laplacian} has no edges.")
  # Standardizing changes the truth's units by a typical node's variance.
  scale <- exp(2 * mean(log(data$sites[[length(data$sites)]]$scale)))
  instance$laplacian <- align_square(truth, data$nodes) * instance$unit * scale
  instance
}

abort_laplacian_only <- function(cause) {
  abort(c(
    "{cause}, but the unrolled network is Laplacian only.",
    i = "Use {.code mswdro(model = \"signed\")}, or {.code model = \"auto\"}."
  ), class = "mswdro_model_error")
}

instance_truth <- function(x) x[["laplacian"]] %||% x[["precision"]]

true_graph <- function(x, nodes, check = as_laplacian) {
  place <- "The true graph"
  truth <- check(x, place)
  match_nodes(truth, nodes, place, "The data")
  if (all(truth == 0)) abort("{place} has no edges.")
  align_square(truth, nodes)
}
