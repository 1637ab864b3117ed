# Tuning and training: from a new baseline and checked instances to one that can
# be applied.

learn_baseline <- function(baseline, instances) {
  spec <- baseline_spec(baseline)
  supervised <- has_true_graphs(instances)
  held <- validation_part(instances)
  # Fixed penalties need no cases, and the sites may be too small to give any.
  delayedAssign("cases", baseline_cases(instances[held], spec$pooled))
  baseline <- if (baseline$method == "wdro_gl") {
    train_pooled_network(baseline, instances)
  } else if (!is.null(spec$ranges)) {
    tune_penalties(baseline, cases)
  } else {
    train_on_sources(baseline, instances, held, cases)
  }
  if (supervised) {
    baseline$threshold <- validate_baseline(baseline, cases, FALSE)$threshold
  }
  baseline$notes <- baseline_notes(baseline, supervised)
  baseline
}

# Half of the budget spreads evenly over the logarithms of the ranges. The rest
# closes in on the best so far.
tune_penalties <- function(baseline, cases) {
  ranges <- baseline_spec(baseline)$ranges
  ranges <- ranges[!names(ranges) %in% names(baseline$parameters)]
  if (length(ranges) == 0) {
    return(baseline)
  }
  low <- log(vapply(ranges, min, 1))
  span <- log(vapply(ranges, max, 1)) - low
  budget <- baseline$budget
  points <- matrix(0, budget, length(low), dimnames = list(NULL, names(low)))
  losses <- rep(Inf, budget)
  at <- function(k) {
    baseline$parameters[names(low)] <- as.list(exp(low + span * points[k, ]))
    baseline
  }
  if (show_progress()) cli::cli_progress_bar("Tuning", total = budget)
  for (k in seq_len(budget)) {
    points[k, ] <- even_point(k, length(low))
    if (k > ceiling(budget / 2)) {
      width <- 0.6 * 0.25^(2 * k / budget - 1)
      near <- points[which.min(losses), ] + width * (points[k, ] - 0.5)
      points[k, ] <- pmin(pmax(near, 0), 1)
    }
    losses[k] <- validate_baseline(at(k), cases)$loss
    if (show_progress()) cli::cli_progress_update()
  }
  baseline <- at(which.min(losses))
  tried <- t(exp(low + span * t(points)))
  baseline$candidates <- data.frame(tried, loss = losses)
  baseline
}

# The k-th point of an additive recurrence, which fills the unit cube evenly
# wherever it is stopped. Its root solves x^(dimension + 1) = x + 1.
even_point <- function(k, dimension) {
  root <- c(1.6180339887, 1.3247179572, 1.2207440846)[dimension]
  (0.5 + (k - 1) / root^seq_len(dimension)) %% 1
}

train_pooled_network <- function(baseline, instances) {
  corpus <- lapply(baseline_cases(instances, TRUE), function(case) {
    list(
      sources = list(), target = pooled_summary(case$input),
      laplacian = case$truth,
      test = if (!is.null(case$test)) pooled_summary(case$input, case$test)
    )
  })
  baseline$network <- train_unrolled(
    corpus, baseline$parameters$layers,
    steps = baseline$parameters$steps, weighting = "position"
  )
  baseline
}

train_on_sources <- function(baseline, instances, held, cases) {
  sites <- labelled_sites(
    if (length(instances) > 1) instances[-held] else instances
  )
  nodes <- unique(lengths(lapply(instances, `[[`, "nodes")))
  baseline$nodes <- max(nodes)
  if (baseline$method == "l2g") {
    baseline$parameters$decoder <- use_decoder(baseline$parameters, nodes)
  }
  baseline$seed <- sample.int(.Machine$integer.max, 1)
  rows <- vapply(instances, function(x) x$sites[[length(x$sites)]]$n, 1)
  schedule <- list(
    steps = baseline$parameters$steps, batch = baseline_spec(baseline)$batch,
    checkpoints = baseline$budget, center = baseline$center,
    fewest_rows = max(min(rows) / 4, 3), most_rows = 5 * max(rows)
  )
  best <- NULL
  tried <- NULL
  offer <- function(step, weights) {
    baseline$weights <- weights
    loss <- validate_baseline(baseline, cases)$loss
    if (loss <= min(tried$loss, Inf)) best <<- baseline
    tried <<- rbind(tried, data.frame(step = step, loss = loss))
  }
  cpp_baseline_train(
    network_shape(baseline), lapply(sites, `[[`, "rows"),
    lapply(sites, `[[`, "laplacian"), schedule, baseline$seed, offer,
    core_control(1)
  )
  best$candidates <- tried
  best
}

use_decoder <- function(parameters, nodes) {
  decoder <- parameters$decoder %||% (length(nodes) == 1 && nodes <= 40)
  if (decoder && (length(nodes) > 1 || nodes > 80)) {
    abort(c(
      "L2G's decoder needs one number of nodes, at most 80, not {nodes}.",
      i = "Use {.code decoder = FALSE}."
    ))
  }
  decoder
}

# The `rows` and `laplacian` of every site that a network can learn from.
labelled_sites <- function(instances) {
  unlist(lapply(instances, function(data) {
    sites <- source_sites(data)
    graphs <- data$source_truths
    if (length(graphs) == 0 && is.null(data$truth)) {
      if (length(sites) == 0) sites <- data$sites
      graphs <- lapply(sites, own_estimate)
    }
    sites <- sites[seq_along(graphs)]
    if (!is.null(data$truth)) {
      sites <- c(sites, list(target_site(data)))
      graphs <- c(graphs, list(data$truth))
    }
    Map(function(site, graph) {
      list(rows = training_rows(site, data$center), laplacian = graph)
    }, sites, graphs)
  }), recursive = FALSE)
}

# The penalty fades with the rows, and keeps a short site's estimate bounded.
own_estimate <- function(site) {
  epsilon <- mean(diag(center_matrix(site$covariance))) / site$n_effective
  place <- site_place(site$name)
  solve_laplacian(site$covariance, epsilon, place = place)$laplacian
}

# Gaussian rows stand in for those that a summary does not have.
training_rows <- function(site, center) {
  if (!is.null(site$rows)) {
    return(working_rows(site, center))
  }
  gaussian_rows(site$covariance, min(site$n, 1000))
}

baseline_notes <- function(baseline, supervised) {
  spec <- baseline_spec(baseline)
  values <- vapply(baseline$parameters, format, "", digits = 3)
  c(
    paste0(
      if (spec$pooled) "Sees all rows pooled: " else "Sees the target alone: ",
      toString(paste(names(values), "=", values))
    ),
    if (!is.null(baseline$weights) && !supervised) {
      "Trained on each source's own estimate"
    },
    if (!is.null(baseline$candidates)) {
      sprintf(
        "Best of %d candidates by %s", nrow(baseline$candidates),
        if (supervised) "accuracy on true graphs" else "held-out loss"
      )
    },
    if (isTRUE(spec$rescaled)) "Rescaled to the greatest likelihood"
  )
}
