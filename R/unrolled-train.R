#' Train the unrolled network
#'
#' Unrolls the ADMM into layers that learn their own parameters. Each layer has
#' its own `epsilon`, `rho`, ADMM penalty and site weights, and an edge head
#' that turns its weights into probabilities. A trained network replaces the
#' search of [mswdro()] by one short pass. For real data, which have no true
#' graphs, start with [mswdro_unrolled()].
#'
#' @section Losses:
#' The loss is a mean over layers, each `discount` times the next one's.
#' * `"supervised"`, the paper's: the squared relative error of the layer's
#'   Laplacian, plus `edge_weight` times the mean cross-entropy of its head.
#' * `"likelihood"`: the [heldout_loss()] of the instance's `test` rows.
#'
#' Unlike the paper's, a layer's estimate is always a true Laplacian: it is
#' built from the edges of the ADMM's projected variable. The head sees each
#' weight relative to a typical one, which carries it to other graph sizes.
#'
#' @section Site weights:
#' * `"position"`, the paper's, learns a weight per source and one for the
#'   target. It suits a fixed set of sites, which are matched by name if they
#'   have the training names and by order otherwise. The target's odds are
#'   multiplied by its rows per node, so that they suit other target sizes.
#' * `"distance"` learns how fast a source's weight falls with its Bures
#'   distance to the target, and how the target's weight grows with its rows.
#'   Such a network takes any sources, in any number and order.
#'
#' @section Stopping and resuming:
#' The validation loss is measured every ten steps, and the best network is
#' returned. An interrupt returns it too, with a warning. Pass it as `resume`,
#' with the same corpus, to go on exactly where training stopped.
#'
#' @param corpus A list of instances, as from [simulate_sites()] or
#'   [site_episodes()]. Each is a list with `sources` and `target` as for
#'   [mswdro()], and either the target's true `laplacian` or its held-out `test`
#'   rows. Instances may differ in their nodes. Give a site with gaps as
#'   `site_summary(x, na.action = na.pass)`. The network is Laplacian only, and
#'   cannot learn from a true `precision`.
#' @param layers A whole number.
#' @inheritParams mswdro
#' @param loss A string, `"supervised"` or `"likelihood"`. `NULL` picks the
#'   first if the first instance has a `laplacian`.
#' @param weighting A string, `"position"` or `"distance"`. `NULL` picks the
#'   first for the supervised loss and the second otherwise.
#' @param steps A whole number: the most steps of Adam in this call.
#' @param batch_size A whole number: the instances per step, which are shared
#'   among the threads.
#' @param learning_rate A number. The rate at step \eqn{t} is this over
#'   \eqn{1 + t / 50}.
#' @param validation A number below 1: the share of the instances to validate
#'   on. If that leaves none, the training instances serve.
#' @param patience A number: training stops after this many steps without a
#'   better validation loss.
#' @param discount A number between 0 and 1; see Losses.
#' @param edge_weight A number, zero or more; see Losses.
#' @param init A named numeric vector or list with starting values for any of
#'   `epsilon`, `rho`, `admm_penalty` and `slope`, in the units of
#'   [coef()][mswdro_network], or `NULL`.
#' @param resume A network to go on training, or `NULL`. Its layers, centring,
#'   loss, weighting and training settings are kept; only `steps`, `patience`
#'   and `threads` are read.
#' @return A list of class [mswdro_network].
#' @family functions of the unrolled network
#' @examples
#' set.seed(1)
#' corpus <- replicate(12, simulate_sites(8, 2), simplify = FALSE)
#' network <- train_unrolled(corpus, layers = 4, steps = 20)
#' train_unrolled(corpus, steps = 10, resume = network)
#' @export
train_unrolled <- function(corpus, layers = 10, center = TRUE, ...,
                           standardize = FALSE, loss = NULL, weighting = NULL,
                           steps = 400, batch_size = 12, learning_rate = 0.2,
                           validation = 0.2, patience = 100, discount = 0.5,
                           edge_weight = 1, init = NULL, resume = NULL,
                           threads = NULL) {
  check_dots_empty(...)
  check_corpus(corpus)
  check_number(steps, min = 0, whole = TRUE)
  if (!identical(patience, Inf)) check_number(patience, min = 1)
  if (is.null(resume)) {
    check_number(layers, min = 1, whole = TRUE)
    check_flag(center)
    check_flag(standardize)
    has_truth <- !is.null(corpus[[1]][["laplacian"]])
    loss <- loss %||% if (has_truth) "supervised" else "likelihood"
    check_choice(loss, c("supervised", "likelihood"))
    weighting <- weighting %||%
      c(supervised = "position", likelihood = "distance")[[loss]]
    check_choice(weighting, c("position", "distance"))
    network <- new_network(
      corpus[[1]], layers, center, standardize, loss, weighting, init
    )
    network$training <- new_training(
      network$parameters, length(corpus), batch_size, learning_rate,
      validation, discount, edge_weight
    )
  } else {
    check_network(resume)
    network <- resume
    if (length(corpus) != network$training$instances) {
      abort("{.arg resume} was trained on {network$training$instances}
             instances, but {.arg corpus} has {length(corpus)}.")
    }
  }
  instances <- prepare_corpus(corpus, network)
  run_training(network, instances, steps, patience, threads)
}
