#' A trained unrolled network
#'
#' [train_unrolled()] returns a list of class `mswdro_network`. It holds no
#' data and no external pointer, so [saveRDS()] keeps it whole. `predict()`
#' applies it, in any units and on any number of nodes, with the centring and
#' scaling that it was trained with.
#'
#' The result is the last layer's estimate, not the optimum of a problem, so it
#' has no KKT residual. Its Laplacian keeps every edge of positive weight; the
#' head's graph is the pairs of [edge_table()] with a probability above one
#' half. Only the supervised loss trains the head, so other networks give no
#' probabilities.
#'
#' @param object,x A network, of class `mswdro_network`.
#' @inheritParams mswdro
#' @param ... Not used.
#' @return `predict()` gives a fit, of class [mswdro_fit]. `coef()` gives a data
#'   frame with a row per layer: `epsilon` (per square root of the number of
#'   nodes), `rho` and `admm_penalty`, for data scaled so that the difference
#'   between close nodes has a variance of one; the head's `slope` and
#'   `threshold`; and the sites' weights, for a
#'   target with as many rows as nodes, or the coefficients that give them.
#' @family functions of the unrolled network
#' @examples
#' corpus <- replicate(12, simulate_sites(8, 2), simplify = FALSE)
#' network <- train_unrolled(corpus, layers = 4, steps = 20)
#' coef(network)
#' new <- simulate_sites(10, 2)
#' head(edge_table(predict(network, new$sources, new$target), all = TRUE))
#' @aliases mswdro_network
#' @importFrom stats predict
#' @export
predict.mswdro_network <- function(object, sources, target = NULL, site = NULL,
                                   mask = NULL, ..., subject = NULL,
                                   na.action = na.fail, # nolint
                                   threads = NULL) {
  check_dots_empty(...)
  check_network(object)
  data <- network_sites(
    object, sources, target, site, subject,
    na_action = na.action
  )
  mask <- as_mask(mask, data$nodes)
  warn_unequal_nodes(data$sites, 10, "a few layers cannot fit both")
  instance <- network_instance(data, object$weighting)
  result <- cpp_network_predict(
    instance, mask, object$parameters, core_control(threads)
  )
  if (!result$converged) {
    warn(
      "A layer's barycenter did not converge.",
      class = "mswdro_convergence_warning"
    )
  }
  named <- function(x) with_nodes(x, data$nodes)
  new_fit(
    named(connected_estimate(result) / instance$unit), "Unrolled MS-WDRO", data,
    covariance = named(result$covariance * instance$unit),
    probability = if (object$loss == "supervised") {
      named(adjacency_of(result$head))
    },
    weights = stats::setNames(result$weights, names(data$sites)),
    epsilon = result$epsilon * instance$unit, rho = result$rho * instance$unit,
    fusion = "barycenter", mask = mask,
    details = list(notes = sprintf(
      "These are the parameters of the last of %d layers.",
      nrow(object$parameters)
    )),
    kind = "unrolled", arguments = list(network = object, mask = mask)
  )
}

# The projected estimate has exact zeros, but on data unlike the training data
# it can fall apart. Without a mask, the one before the projection cannot.
connected_estimate <- function(result) {
  for (estimate in result[c("laplacian", "unprojected")]) {
    if (is.finite(cpp_log_det(estimate))) {
      return(estimate)
    }
  }
  warn("The network's graph is disconnected under this {.arg mask}.")
  estimate
}

network_format <- 1L

layer_parameters <- c("epsilon", "rho", "admm_penalty", "slope", "threshold")

# `parameters` has a row per layer, in the core's order; the first four columns
# are logarithms.
new_network <- function(first, layers, center, standardize, loss, weighting,
                        init) {
  data <- in_instance(
    1, arrange_inputs(first[["sources"]], first[["target"]], NULL, NULL)
  )
  by_position <- weighting == "position"
  coefficients <- if (by_position) {
    stats::setNames(numeric(length(data$sites)), names(data$sites))
  } else {
    stats::setNames(c(-1, 1, 1), distance_coefficients)
  }
  start <- c(log(initial_values(init)), threshold = 4, coefficients)
  structure(
    list(
      format = network_format,
      parameters = matrix(
        start, layers, length(start),
        byrow = TRUE, dimnames = list(NULL, names(start))
      ),
      center = center, standardize = standardize, loss = loss,
      weighting = weighting, has_target = !is.null(data$target),
      sources = if (by_position) names(source_sites(data)),
      history = NULL, training = NULL
    ),
    class = "mswdro_network"
  )
}

initial_values <- function(init) {
  values <- c(epsilon = 0.01, rho = 0.01, admm_penalty = 0.3, slope = 8)
  init <- unlist(init)
  if (length(init) > 0 && (!are_positive(init, length(init)) ||
                             !all(rlang::names2(init) %in% names(values)))) {
    abort("{.arg init} must be positive numbers with names among
           {.val {names(values)}}.")
  }
  replace(values, names(init), init)
}

check_network <- function(network, arg = deparse1(substitute(network))) {
  if (!inherits(network, "mswdro_network")) {
    abort("{.arg {arg}} must be a network from {.fn train_unrolled}, not
           {describe(network)}.")
  }
  check_format(network$format, network_format, arg)
}

#' @rdname predict.mswdro_network
#' @export
coef.mswdro_network <- function(object, ...) {
  check_network(object)
  values <- object$parameters
  values[, 1:4] <- exp(values[, 1:4])
  sites <- -seq_along(layer_parameters)
  if (object$weighting == "position") {
    logits <- values[, sites, drop = FALSE]
    powers <- exp(logits - apply(logits, 1, max))
    values[, sites] <- powers / rowSums(powers)
  }
  data.frame(layer = seq_len(nrow(values)), values, check.names = FALSE)
}

#' @rdname predict.mswdro_network
#' @export
print.mswdro_network <- function(x, ...) {
  check_network(x)
  checks <- x$history$validation
  last <- unlist(utils::tail(coef(x), 1)[-1])
  cat_lines(c(
    sprintf(
      "<unrolled MS-WDRO network> %d layers, %d parameters",
      nrow(x$parameters), length(x$parameters)
    ),
    paste(
      "Each layer is one step of the solver, with learned penalties. A site's
       weight follows", weighting_words[[x$weighting]]
    ),
    sprintf(
      "Trained for %d steps to %s (%s)",
      x$training$state$step, loss_words[[x$loss]], x$training$ending
    ),
    sprintf(
      "Loss on held-out examples: %s at the start, %s at step %d, which is
       kept",
      number(checks[1]), number(min(checks)), x$history$step[which.min(checks)]
    ),
    paste(
      "Last layer (see ?mswdro_network):",
      toString(paste0(names(last), "=", number(last)))
    )
  ))
  invisible(x)
}

weighting_words <- c(
  position = "its position in the list of sites.",
  distance = "its distance from the target."
)

loss_words <- c(
  supervised = "match true graphs", likelihood = "predict held-out rows"
)
