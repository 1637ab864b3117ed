check_tuning <- function(options) {
  check_number(options$epsilon, min = 0, allow_null = TRUE, arg = "epsilon")
  if (!is.null(options$epsilon) && !is.null(options$radius)) {
    abort("Give {.arg epsilon} or {.arg radius}, not both.")
  }
  check_number(options$rho, min = 0, allow_null = TRUE, arg = "rho")
  check_choice(options$fusion, c("barycenter", "linear", "pooled"), "fusion")
  check_choice(options$search, c("walk", "grid"), "search")
  if (length(options$folds) == 1) {
    check_number(options$folds, min = 2, whole = TRUE, arg = "folds")
  }
}

# Fills in the parameters that are NULL. Returns `weights` for every site,
# `epsilon`, `rho`, and `tuning` if anything was chosen.
choose_parameters <- function(data, options, epsilon) {
  used <- like_target(data) | !is.null(options$weights) |
    options$fusion == "pooled"
  like <- replace(data, "sites", list(data$sites[used]))
  chosen <- choose_among(like, options, epsilon)
  none <- 0 * effective_rows(data$sites)
  chosen$weights <- replace(none, used, chosen$weights)
  report_clusters(data, chosen$weights)
  chosen
}

# The same, where every site may get weight.
choose_among <- function(data, options, epsilon) {
  given <- given_weights(data, options$weights, options$fusion)
  free <- list(
    target_weight = is.null(given$target), epsilon = is.null(epsilon),
    source_weights = given$free_sources, rho = is.null(options$rho)
  )
  start <- list(
    source_weights = given$sources, target_weight = given$target %||% 0.5,
    epsilon = epsilon %||% 0, rho = options$rho %||% 0
  )
  if (start$epsilon + start$rho == 0 && on_contrasts(data$model)) {
    check_duplicates(data$sites[site_weights(data, start) > 0], data$mask)
  }
  best <- if (any(unlist(free))) tune(data, start, free, options) else start
  list(
    weights = site_weights(data, best), epsilon = best$epsilon, rho = best$rho,
    tuning = best$tuning
  )
}

site_weights <- function(data, candidate) {
  share <- candidate$target_weight
  stats::setNames(
    c((1 - share) * candidate$source_weights, if (!is.null(data$target)) share),
    names(data$sites)
  )
}

# The user's `weights`, less those of the sites that were left out.
weights_of_kept <- function(weights, data) {
  given <- data$given_order
  if (is.null(weights) || length(given) == length(data$sites)) {
    return(weights)
  }
  if (length(weights) < length(given)) given <- setdiff(given, data$target)
  as_weights(weights, given)[intersect(given, names(data$sites))]
}

# The sources' weights among themselves, and the target's share if it is known.
given_weights <- function(data, weights, fusion) {
  sources <- names(source_sites(data))
  count <- length(sources)
  if (fusion == "pooled") {
    if (!is.null(weights)) {
      abort(c(
        "{.arg weights} cannot be set with {.code fusion = \"pooled\"}.",
        i = "Use {.code fusion = \"linear\"} for a weighted mean."
      ))
    }
    weights <- vapply(data$sites, function(s) s$n - data$center, 1)
  }
  given <- list(
    sources = rep(1 / count, count),
    target = if (is.null(data$target)) 0 else if (count == 0) 1,
    free_sources = is.null(weights) && !is.null(data$target) && count > 1
  )
  if (is.null(weights)) {
    return(given)
  }
  labels <- intersect(data$given_order, names(data$sites))
  if (length(weights) == count) labels <- sources
  weights <- as_weights(weights, labels)[intersect(names(data$sites), labels)]
  of_sources <- weights[seq_len(count)]
  if (sum(of_sources) > 0) given$sources <- of_sources / sum(of_sources)
  if (length(weights) > count) given$target <- weights[[count + 1]]
  given
}

# The search multiplies variances by variances.
check_searchable <- function(site) {
  spread <- sqrt(max(diag(site$covariance)))
  if (abs(log10(spread)) > 75) {
    abort(c(
      "{site_place(site$name)} has a standard deviation of {number(spread)},
       which is too extreme to choose parameters in double precision.",
      i = "Change its units, or use {.code standardize = TRUE}."
    ))
  }
}

tune <- function(data, start, free, options) {
  lapply(data$sites, check_searchable)
  sources <- source_sites(data)
  held_out <- target_site(data)
  if (!is.null(held_out)) warn_shared_rows(held_out, sources)
  searched <- start
  if (is.null(held_out) && sum(start$source_weights > 0) == 1) {
    # A lone source can only be validated on itself.
    held_out <- sources[[which(start$source_weights > 0)]]
    searched$target_weight <- 1
  }
  splits <- plan_folds(
    held_out, sources, start$source_weights, options$folds, data$center
  )
  free$source_weights <- free$source_weights && splits$on_target
  frugal <- is_large(data$nodes)
  best <- cpp_tune(
    data$model$model, site_covariances(sources), splits$folds, data$mask,
    options$fusion == "barycenter", searched,
    c(free, full_grid = options$search == "grid", frugal = frugal),
    (held_out$n_effective %||% 0) * (splits$seen %||% 1), core_control()
  )
  if (is.null(data$target)) best$target_weight <- best$trials$target_weight <- 0
  trials <- as.data.frame(best$trials)
  trials$chosen <- trials$target_weight == best$target_weight &
    trials$epsilon == best$epsilon & trials$rho == best$rho
  best$tuning <- list(
    rule = splits$rule, folds = length(splits$folds),
    on_target = splits$on_target,
    parameters = names(which(unlist(free))), trials = trials
  )
  best
}
