#' A graph for every site, subject or window
#'
#' One run of the sampler of [select_edges()] gives every site its own graph,
#' with the help of all the others, and the graph that they share. No penalty is
#' tuned. `mswdro_windows()` does so for consecutive windows of one series.
#'
#' A site's fit is its posterior mean, which is dense and predicts best. Where
#' the sites' rows differ less than their posterior means do, a signed site's
#' mean is drawn up to half-way towards its cluster's; its probabilities are
#' not.
#' [select_edges()] turns all of them into sparse fits without sampling again,
#' [edge_differences()] compares sites or groups, and [node_table()] gives
#' centralities.
#'
#' @section Clusters:
#' Subgroups of sites with like graphs are found from the graphs alone, and
#' listed by [site_clusters()]. A site borrows most from its own cluster. Each
#' cluster's graph is a fit, such as `joint[["cluster1"]]`, and
#' `edge_differences(joint, between = "cluster1")` lists the edges that set it
#' apart. The `shared` graph then averages the clusters' by their sizes.
#'
#' @section The order of the sites:
#' The fits follow a list's order, a factor's levels, or else the order in which
#' the labels appear. Plots sort the labels of a column that is no factor, with
#' `"p2"` before `"p10"`.
#'
#' @section Windows:
#' Each window has a shared graph of its own, which stays as it was in the
#' window before unless there is a change at their boundary. A change draws some
#' share of the pairs afresh. So a window borrows from its neighbours, as far as
#' the nearest changes. Every window is centred and scaled on its own, and all
#' take the autocorrelation of the whole series. A change inside a window shows
#' at one or both of its boundaries. A window with nothing to fit is left out,
#' and those on either side of it become neighbours.
#'
#' @inheritSection mswdro Faults in the data
#'
#' @param sites Two or more sites, in any form that [mswdro()] takes as
#'   `sources`, such as a list of numeric matrices, a data frame with `site`, or
#'   a formula with `data`; or one site of several subjects.
#' @param site A character vector: the column or columns of `sites` that hold
#'   site labels, as in [mswdro()]. `NULL` takes the groups of a grouped tibble.
#' @param data A data frame, or a list of sites, for a formula in `sites`, as
#'   in [mswdro()]; or `NULL`.
#' @param x For `mswdro_windows()`, a numeric matrix or data frame with its rows
#'   in the order of time. Otherwise a joint fit.
#' @param width A whole number: the rows of a window. Those left over at the end
#'   are a window of their own if they are half as many, and otherwise join the
#'   last.
#' @inheritParams mswdro
#' @param ... For `mswdro_joint()` and `as.matrix()`, not used: the arguments
#'   after it need their full names. For `mswdro_windows()`, those of
#'   `mswdro_joint()` from `model` on, but for `clusters`. With `time`, the
#'   windows count the rows in that order.
#' @param by A string: `"site"` or `"subject"`, what gets a graph. `NULL` means
#'   subjects if `subject` is given or there is only one site, and otherwise
#'   sites. Each subject is then centred on its own means.
#' @param model A string: `"auto"`, `"signed"` or `"laplacian"`. A Laplacian
#'   that the data do not bear out gives a warning of class
#'   `mswdro_model_warning`.
#' @inheritParams select_edges
#' @return A list of class `mswdro_joint`, which `[[`, [as.list()], [length()]
#'   and [names()] treat as a list of fits, of class [mswdro_fit]. Its elements:
#'   * `fits`: that list.
#'   * `shared`: a fit, the graph that the sites share.
#'   * `clusters`: a named list with a fit for each cluster's graph, or `NULL`
#'     if there is one cluster.
#'   * `sites`: a data frame with each fit's `name` and `rows`; for subjects
#'     also their `site` and any `diagnosis`.
#'   * `unsettled`: the number of pairs on which the chains disagreed, if that
#'     gave a warning, and otherwise 0.
#'   * `model`, a string, and `nodes`, a character vector.
#'
#'   [edge_table()] lists every site's edges, with a column `site`.
#'   `as.matrix()` gives a numeric matrix of edge weights with a row for each
#'   site and a column for each pair, as a classifier takes it. It is made
#'   without any labels.
#'
#'   `mswdro_windows()` adds the class `mswdro_windows` and two data frames:
#'   `windows`, with each `window` and its `first` and `last` row; and
#'   `changes`, with the window `after` which a boundary lies, its `row`, and
#'   the `probability` of a change there.
#' @family main functions
#' @examples
#' set.seed(1)
#' sim <- simulate_signed(nodes = 8, sources = 4, n_source = 60, density = 0.3)
#' joint <- mswdro_joint(sim$sources)
#' joint
#' head(edge_table(select_edges(joint)))
#' dim(as.matrix(joint))
#' mswdro_joint(~ . - Sepal.Width | Species, data = iris)
#'
#' regimes <- simulate_signed(8, 2, n_source = 150, rewire = 1, density = 0.3)
#' mswdro_windows(do.call(rbind, regimes$sources), width = 50)$changes
#' @export
mswdro_joint <- function(sites, site = NULL, ..., data = NULL, subject = NULL,
                         by = NULL, model = "auto", family = NULL, mask = NULL,
                         center = TRUE, standardize = FALSE,
                         na.action = na.fail, # nolint: object_name_linter.
                         sweeps = NULL, threads = NULL, clusters = NULL,
                         lags = 0, time = NULL, day = NULL, covariates = NULL,
                         hidden = 0) {
  check_dots_empty(...)
  options <- joint_options(as.list(environment()))
  given <- given_sites(sites, NULL, options)
  inputs <- given$sites
  by <- by %||%
    if (is.null(subject) && length(inputs) > 1) "site" else "subject"
  check_choice(by, c("site", "subject"))
  if (length(inputs) == 1 && (by == "site" || !is.list(inputs[[1]]) ||
                                length(inputs[[1]]) < 2)) {
    abort(c(
      "{.arg sites} is one site, but a joint fit needs at least 2.",
      i = "Name a column of labels in {.arg site} or {.arg subject}. For one
           series, use {.fn mswdro_windows}."
    ))
  }
  parts <- if (by == "subject") split_subjects(inputs) else list(sites = inputs)
  parts$given_order <- names(parts$sites)
  withr::local_options(mswdro.threads = thread_count(threads))
  read <- given[c("orders", "rules", "family", "coarse")]
  data <- modelled_sites(c(parts, read), options)
  if (missing(lags)) inform_lag_signs(data$sites)
  joint <- sample_joint(data, sweeps)
  order <- joint_order(parts, options$data %||% sites, subject)
  drawn <- intersect(names(parts$sites)[order], names(data$sites))
  joint$drawn <- match(drawn, names(data$sites))
  kept <- names(parts$sites) %in% names(data$sites)
  joint$sites[names(parts$labels)] <- lapply(parts$labels, `[`, kept)
  joint
}

joint_options <- function(options) {
  check_choice(options$model, c(models, "auto"), "model")
  check_sweeps(options$sweeps)
  fit_options(options)
}

# Each subject as one of the `sites`, and the subjects' `labels`.
split_subjects <- function(inputs) {
  divided <- vapply(inputs, inherits, TRUE, "mswdro_subjects")
  for (name in names(inputs)[!divided]) {
    abort(c(
      "{site_place(name)} has no subjects.",
      i = "Name their column in {.arg subject}, or use {.fn site_subjects}."
    ))
  }
  subjects <- unlist(lapply(unname(inputs), subject_sites), recursive = FALSE)
  labels <- list(site = rep(names(inputs), lengths(inputs)))
  if (anyDuplicated(names(subjects))) {
    names(subjects) <- make.unique(paste0(labels$site, "/", names(subjects)))
  }
  diagnoses <- unlist(lapply(unname(inputs), attr, "diagnosis"))
  if (length(diagnoses) == length(subjects)) {
    labels$diagnosis <- unname(diagnoses)
  }
  list(sites = subjects, labels = labels)
}

# `data` comes from modelled_sites().
sample_joint <- function(data, sweeps, ordered = FALSE) {
  model <- data$model
  if (on_contrasts(model)) warn_doubted(data)
  count <- length(data$sites)
  sweeps <- sweeps %||% model_sweeps(model, length(data$nodes), count)
  # Fewer draws of each of many sites keep the result small.
  draws <- min(max(2000 %/% count, 40), 200)
  found <- sample_edges(model, data, 1, sweeps, draws, ordered)
  if (!ordered) found$sites <- restrain_departures(found$sites, data)
  unsettled <- warn_disagreement(found$sites, sweeps)
  data$sites <- Map(with_explained, data$sites, found$sites, list(data$layers))
  fits <- Map(function(posterior, m) {
    posterior_fit(site_as_target(data, m), posterior, sweeps)
  }, found$sites, seq_len(count))
  # The sites' own fits hold their rows.
  data$sites <- lapply(data$sites, without_rows, data)
  joint <- new_result(
    "mswdro_joint",
    model = model$model, nodes = data$nodes, fits = fits,
    unsettled = unsettled,
    shared = shared_fit(data, found$shared, found$sites, sweeps),
    sites = data.frame(
      name = names(fits), rows = unname(vapply(data$sites, `[[`, 1, "n"))
    )
  )
  if (ordered) joint$changes <- found$changes
  if (length(found$clusters) > 1) {
    joint$clusters <- cluster_fits(data, found, sweeps)
  }
  joint
}

# The graph that some sites share has a `posterior` of its edges, and the mean
# weights of the `members`' posteriors.
shared_fit <- function(data, posterior, members, sweeps) {
  for (field in c("precision", "covariance")) {
    posterior[[field]] <- mean_of(members, field)
  }
  posterior_fit(data, posterior, sweeps)
}

mean_of <- function(parts, field) mean_matrix(lapply(parts, `[[`, field))

# Every site's fit rests on the sampler, so no other model can stand in for it,
# as one does in select_edges().
warn_doubted <- function(data) {
  choice <- data$choice %||% judge_laplacian(data)
  if (choice$doubted) {
    warn(c(
      "Many edges may be false, however certain they look: a Laplacian
       {choice$reason}.",
      i = "Use {.code model = \"auto\"}."
    ), class = "mswdro_model_warning")
  }
}

# Site `m` as a target on its own. A few of the others steady its units as well
# as all would.
site_as_target <- function(data, m) {
  others <- seq_along(data$sites)[-m]
  data$sites <- data$sites[c(utils::head(others[order(abs(others - m))], 8), m)]
  data$target <- utils::tail(names(data$sites), 1)
  data <- model_target(data$model, data)
  data$clusters <- clusters_of(data$clusters, m)
  data$sites <- data$sites[data$target]
  data
}

posterior_fit <- function(data, posterior, sweeps) {
  precision <- posterior$precision
  posterior[c("precision", "explained")] <- NULL
  posterior$sweeps <- sweeps
  new_fit(
    precision, "Joint MS-WDRO", data,
    mask = data$mask, kind = "posterior", model = data$model,
    details = list(posterior = posterior, notes = paste(
      "The posterior mean, with the help of the other sites;",
      "select_edges() keeps its probable edges"
    ))
  )
}
