# What sets the baselines apart: their arguments, what they see of the sites,
# and how they turn that into a graph.

baseline_format <- 1L

# `ranges` are where penalties are searched; `defaults` are the other arguments.
# A method without a `model` gives a Laplacian.
baseline_specs <- list(
  sigrep = list(
    label = "SigRep", pooled = TRUE, rescaled = TRUE,
    ranges = list(alpha = c(0.002, 2), beta = c(0.02, 10))
  ),
  gle_admm = list(
    label = "GLE-ADMM", pooled = TRUE, ranges = list(rho = c(1e-5, 1))
  ),
  mugl = list(
    label = "MUGL", pooled = TRUE, rescaled = TRUE,
    ranges = list(alpha = c(0.03, 30), rho_1 = c(0.01, 10), rho_2 = c(0.3, 100))
  ),
  wdro_gl = list(
    label = "WDRO-GL", pooled = TRUE, defaults = list(steps = 240, layers = 10)
  ),
  glad = list(
    label = "GLAD", pooled = FALSE, rescaled = TRUE, batch = 8,
    defaults = list(steps = 600)
  ),
  l2g = list(
    label = "L2G", pooled = FALSE, batch = 12,
    defaults = list(steps = 600, decoder = NULL)
  ),
  deepgraph = list(
    label = "DeepGraph", pooled = FALSE, rescaled = TRUE, batch = 2,
    defaults = list(steps = 300, permutations = 20)
  ),
  glasso = list(
    label = "Glasso", pooled = FALSE, model = "signed",
    ranges = list(rho = c(0.002, 1))
  ),
  glasso_pooled = list(
    label = "Pooled glasso", pooled = TRUE, model = "signed",
    ranges = list(rho = c(0.002, 1))
  )
)

baseline_spec <- function(baseline) baseline_specs[[baseline$method]]

baseline_model <- function(baseline) {
  as_model(baseline_spec(baseline)$model %||% "laplacian")
}

# The sites in the method's working units. The graphical lasso takes rows as
# they are, and so restores no level and borrows no scales.
baseline_sites <- function(baseline, sources, target, ...) {
  contrasts <- on_contrasts(baseline_model(baseline))
  data <- collect_sites(
    sources, target, ...,
    center = baseline$center, standardize = baseline$standardize,
    units = contrasts
  )
  if (!contrasts) {
    data$sites <- lapply(data$sites, standard_site)
    if (!data$standardize) {
      data$scale <- target_site(data)$scale %||% result_scale(data)
    }
  }
  data
}

new_baseline <- function(method, given, center, standardize, budget) {
  check_choice(method, names(baseline_specs))
  check_flag(center)
  check_flag(standardize)
  check_number(budget, min = 1, max = 1e6, whole = TRUE)
  spec <- baseline_specs[[method]]
  known <- names(c(spec$ranges, spec$defaults))
  for (name in setdiff(rlang::names2(given), known)) {
    abort(c(
      "{spec$label} has no argument {.arg {sub('^$', '(unnamed)', name)}}.",
      i = "It takes {.arg {known}}."
    ))
  }
  given <- Filter(Negate(is.null), given)
  Map(check_baseline_argument, given, names(given))
  parameters <- utils::modifyList(as.list(spec$defaults), given)
  if (method == "mugl" && center) parameters$rho_1 <- parameters$rho_1 %||% 0
  structure(
    list(
      format = baseline_format, method = method, center = center,
      standardize = standardize, budget = budget, parameters = parameters
    ),
    class = "mswdro_baseline"
  )
}

check_baseline_argument <- function(value, name) {
  switch(name,
    decoder = check_flag(value, name),
    steps = check_number(value, 0, 1e9, whole = TRUE, arg = name),
    layers = ,
    permutations = check_number(value, 1, 1e6, whole = TRUE, arg = name),
    check_number(value, 0, open = name %in% c("alpha", "beta"), arg = name)
  )
}

# What a method sees: all `sites` pooled, or the last alone. `unit` is half the
# mean variance of the difference between two nodes.
baseline_input <- function(sites, data, pooled) {
  seen <- pooled | seq_along(sites) == length(sites)
  rows <- vapply(sites, `[[`, 1, "n") * seen
  weights <- (rows - data$center) * seen
  weights <- weights / sum(weights)
  average <- function(parts) weighted_sum(parts, weights)
  covariance <- average(site_covariances(sites))
  nodes <- ncol(covariance)
  unit <- (sum(diag(covariance)) - sum(covariance) / nodes) / (nodes - 1)
  if (unit <= 1e-14 * mean(diag(covariance))) {
    abort_unbounded(data$nodes[1:2], site_place(sites[[length(sites)]]$name))
  }
  means <- lapply(sites, function(s) (1 - data$center) * s$mean / s$scale)
  list(
    covariance = with_nodes(covariance, data$nodes), mean = average(means),
    n = sum(rows), unit = unit, weights = weights
  )
}

# Returns the `precision` (NULL if a network diverged), and `probability` and
# `convergence` where the method has them. `quick` is for validation.
estimate_baseline <- function(baseline, input, quick = FALSE) {
  parameters <- baseline$parameters
  result <- switch(baseline$method,
    sigrep = ,
    mugl = smooth_estimate(baseline, input),
    gle_admm = solve_laplacian(
      input$covariance,
      rho = parameters$rho * input$unit, place = "The pooled covariance",
      settings = solver_settings(if (quick) "newton" else "admm")
    ),
    wdro_gl = predict(baseline$network, NULL, pooled_summary(input)),
    glasso = ,
    glasso_pooled = glasso_estimate(input, parameters$rho, quick),
    network_estimate(baseline, input, quick)
  )
  result$precision <- result$precision %||% result$laplacian
  # A network can answer with an empty graph, which has no scale.
  rescaled <- isTRUE(baseline_spec(baseline)$rescaled)
  if (rescaled && any(result$precision != 0)) {
    energy <- sum(input$covariance * result$precision)
    if (energy <= 0) abort_unbounded(heaviest_pair(result, input), "The input")
    result$precision <- result$precision * (ncol(input$covariance) - 1) / energy
  }
  result
}

heaviest_pair <- function(result, input) {
  pair <- arrayInd(which.min(result$precision), dim(result$precision))
  colnames(input$covariance)[sort(pair)]
}

glasso_estimate <- function(input, rho, quick) {
  covariance <- input$covariance
  # A fold of coarse rows can leave a column constant.
  diag(covariance)[diag(covariance) < 1e-12] <- 1
  model_solve(
    as_model("signed"), covariance, 0, rho, NULL, NULL,
    solver_settings(tolerance = if (quick) 1e-3), "The correlation matrix"
  )
}

smooth_estimate <- function(baseline, input) {
  centre <- input$mean * (baseline$method == "mugl")
  result <- cpp_baseline_smooth(
    baseline$method, (input$covariance - tcrossprod(centre)) / input$unit,
    centre / sqrt(input$unit), baseline$parameters, core_control(1)
  )
  list(
    laplacian = result$laplacian,
    convergence = c(result[-1], solver = "projected gradient")
  )
}

network_estimate <- function(baseline, input, quick) {
  shape <- network_shape(baseline)
  if (isTRUE(shape$decoder) && shape$nodes != ncol(input$covariance)) {
    abort(c(
      "This L2G decoder is for {shape$nodes} nodes, not
       {ncol(input$covariance)}.",
      i = "Train it at this size, or with {.code decoder = FALSE}."
    ))
  }
  if (quick) shape$permutations <- 1
  laplacian <- cpp_baseline_predict(
    shape, baseline$weights, center_matrix(input$covariance) / input$unit,
    baseline$seed, core_control(1)
  )
  list(laplacian = if (!is.null(laplacian)) laplacian / input$unit)
}

network_shape <- function(baseline) {
  c(list(method = baseline$method, nodes = baseline$nodes), baseline$parameters)
}

# A site whose covariance a centring network takes as it is.
pooled_summary <- function(input, covariance = input$covariance) {
  as_summary(list(
    n = input$n, n_effective = input$n, mean = 0 * input$mean,
    covariance = with_nodes(covariance, colnames(input$covariance))
  ))
}
