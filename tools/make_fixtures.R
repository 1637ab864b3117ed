# Saves objects of the current format for test-fit-saved.R. Run it once, when a
# format number is raised; a fixture that exists is never rewritten.
library(mswdro)
set.seed(1)
instance <- function() simulate_sites(6, 2, 30, 12, density = 0.5)
sim <- instance()
corpus <- replicate(5, instance(), simplify = FALSE)
fit <- mswdro(sim$sources, sim$target)
network <- train_unrolled(corpus, layers = 3, steps = 10)
baseline <- train_baseline("glad", corpus, steps = 5, budget = 2)
sparse <- select_edges(fit)
saved <- list(
  sim = sim, corpus = corpus, fit = fit, sparse = sparse, network = network,
  baseline = baseline, summary = site_summary(sim$target),
  expected = list(
    edges = edge_table(fit), sparse_edges = edge_table(sparse, all = TRUE),
    weights = weights(fit), log_lik = logLik(fit),
    reconstruction = predict(fit, sim$target),
    network = edge_table(predict(network, sim$sources, sim$target), all = TRUE),
    baseline = laplacian(predict(baseline, sim$sources, sim$target))
  )
)
signed <- simulate_signed(6, 2, 60, 30, density = 0.5)
signed$target[1:3, 2] <- NA
dense <- mswdro(
  signed$sources, signed$target,
  model = "auto", na.action = na.pass
)
saved$others <- list(
  signed = dense, signed_sparse = select_edges(dense),
  joint = mswdro_joint(signed$sources),
  windows = mswdro_windows(signed$sources[[1]], 30)
)
items <- lapply(signed$sources, function(x) {
  data.frame(1 * (x > 0), age = stats::rnorm(nrow(x)))
})
layered <- mswdro(
  items, "source2",
  family = "ordinal", lags = 1, covariates = "age", hidden = 1
)
saved$others$layered <- select_edges(layered)
saved$expected$lags <- lag_effects(saved$others$layered)
saved$expected$loadings <- factor_loadings(saved$others$layered)
saved$expected$others <- lapply(saved$others, function(x) {
  list(edges = edge_table(x), nodes = node_table(x))
})
path <- sprintf(
  "tests/testthat/fixtures/fit%d-network%d.rds", fit$format, network$format
)
stopifnot(!file.exists(path))
saveRDS(saved, path)
