# What differs between models, as generics. A model is an object of class
# `mswdro_<name>`. A fit inherits that class, and so serves as its own model.
# Matrices are in working units: those of the sites' covariances.

as_model <- function(name) {
  structure(list(model = name), class = paste0("mswdro_", name))
}

# Is the model blind to what all nodes share in a row?
on_contrasts <- function(model) UseMethod("on_contrasts")

# `data`, from collect_sites(), as the model takes it.
model_sites <- function(model, data) UseMethod("model_sites")

# A fusion of the sites' covariances, as the solver should see it.
model_fused <- function(model, covariance) UseMethod("model_fused")

# The convex problem, for checked arguments. Returns the `precision` and the
# `convergence`. `place` names `sigma` in an error.
model_solve <- function(model, sigma, epsilon, rho, mask, start, settings,
                        place) {
  UseMethod("model_solve")
}

# The elements in which a fit to `data` keeps its `precision`.
model_elements <- function(model, precision, data) UseMethod("model_elements")

# A user's matrix or fit, once it is known to be one of this model.
model_matrix <- function(model, x, place) UseMethod("model_matrix")

# The symmetric matrix of the edge weights of a `precision`.
model_weights <- function(model, precision) UseMethod("model_weights")

# The fit's precision matrix.
working_precision <- function(fit) UseMethod("working_precision")

# The fit's Gaussian law: its `precision`, the `rank` of that, and its `log_det`
# in the units of the data.
model_density <- function(fit) UseMethod("model_density")

# Each cell of `rows`, predicted from the other observed cells of its row.
model_predict <- function(fit, rows) UseMethod("model_predict")

# `count` rows from the fit's law.
model_draw <- function(fit, count) UseMethod("model_draw")

# `data` with what a fit to its target needs beside the sites.
model_target <- function(model, data) UseMethod("model_target")

# The variance in which the sampler takes a `site`, whose candidates are
# `pairs`.
model_unit <- function(model, site, pairs) UseMethod("model_unit")

# The sampler's default number of sweeps, to report so many `sites`.
model_sweeps <- function(model, nodes, sites = 1) UseMethod("model_sweeps")

# The likeliest `precision` with the `kept` edges, and its `convergence`. `kept`
# holds their signs.
model_refit <- function(model, covariance, kept) UseMethod("model_refit")

# A covariance as the model sees it.
model_view <- function(model, covariance) {
  project(covariance, on_contrasts(model))
}

model_distance <- function(a, b, model) {
  cpp_bures_distance(a, b, on_contrasts(model))
}

# What turns a covariance in working units into one in those of the data.
scale_products <- function(fit) {
  if (is.null(fit[["scale"]])) 1 else tcrossprod(fit$scale)
}

# Twice the logarithm of the volume that the change to the data's units makes.
log_scale <- function(fit) 2 * sum(log(fit[["scale"]] %||% 1))
