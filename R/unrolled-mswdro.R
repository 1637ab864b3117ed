#' Train the unrolled network on your own sites
#'
#' Real data have no true graph, so the network learns from episodes in which
#' one site plays a scarce target: a few of its rows are given, the other sites
#' are its sources, and the rest of its rows are to be predicted.
#' `site_episodes()` cuts such episodes. `mswdro_unrolled()` cuts them from the
#' sources, at the size of the real target, trains on them, and applies the
#' network to the real target, which training never sees.
#'
#' An episode's rows are whole subjects where a site has several, a run of
#' consecutive rows where they are autocorrelated, and a random sample
#' otherwise. At most half of a site's rows are asked for, and subjects are
#' taken in random order until they come closest to that number. With
#' `na.action = na.pass`, a site's gaps are filled in once, by draws given its
#' observed cells, before its episodes are cut.
#'
#' @param sources,sites A list of at least two sites, or one data frame with
#'   `site`, as for [mswdro()]. Summaries can be sources of an episode, but at
#'   least one site must have rows.
#' @param target One site, or the name of a site in `sources`.
#' @inheritParams mswdro
#' @param n_target A numeric vector: the target rows of the episodes, which take
#'   these values in turn.
#' @param episodes A whole number.
#' @param model A string, `"laplacian"`: the network has no other. For a signed
#'   graph, use [mswdro()].
#' @param ... Arguments of [train_unrolled()], such as `steps` and `center`.
#' @return `mswdro_unrolled()` gives a fit, of class [mswdro_fit], with the
#'   network in `details$network`. `site_episodes()` gives a corpus for
#'   [train_unrolled()]: a list of lists with `sources`, `target` and `test`.
#' @family functions of the unrolled network
#' @examples
#' set.seed(1)
#' sim <- simulate_sites(nodes = 8, sources = 3, n_target = 10)
#' fit <- mswdro_unrolled(sim$sources, sim$target, episodes = 20, steps = 20)
#' fit$details$network
#' @export
mswdro_unrolled <- function(sources, target, site = NULL, mask = NULL, ...,
                            episodes = 200, subject = NULL,
                            na.action = na.fail, # nolint: object_name_linter.
                            threads = NULL, model = "laplacian") {
  check_choice(model, c(models, "auto"))
  if (model != "laplacian") {
    abort_laplacian_only(paste("`model` is", quoted(model)))
  }
  if (is.null(target)) abort("{.arg target} must be a site, not NULL.")
  # The prediction gives any warning about the sites, once.
  data <- suppressWarnings(
    collect_sites(sources, target, site, subject, na_action = na.action),
    classes = "mswdro_warning"
  )
  as_mask(mask, data$nodes)
  if (identical(list(...)[["weighting"]], "position")) {
    abort("The sources change from episode to episode, so {.arg weighting} must
           be {.val distance}.")
  }
  corpus <- cut_episodes(source_sites(data), target_site(data)$n, episodes)
  network <- suppressWarnings(
    train_unrolled(corpus, ..., threads = threads),
    classes = "mswdro_scale_warning"
  )
  fit <- suppressMessages(
    predict(
      network, sources, target, site, mask,
      subject = subject, na.action = na.action, threads = threads
    ),
    classes = "mswdro_omitted_message"
  )
  fit$details$network <- network
  fit
}
