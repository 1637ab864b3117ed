# Hidden factors and covariates: on simulations beside two rivals, on pure
# noise, on real data with a made-up factor, and in time.
#   Rscript hidden.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
for (file in c("edge_scores", "contest", "layer_generators", "real_data")) {
  source(system.file("experiments", paste0(file, ".R"), package = "mswdro"))
}
report <- function(table, name) print(script$save(table, name, "1 to trials"))
# lintr does not see the sourced files.
# nolint start: object_usage_linter.

with_factors <- function(sim, hidden) {
  fit <- mswdro(sim$sources, sim$target, model = "signed", hidden = hidden)
  sparse <- select_edges(fit, fdr = 0.1)
  count <- if (is.null(fit$layers)) 0 else fit$layers$hidden
  list(graph = as.matrix(sparse), factors = count)
}
ignored <- function(sim) with_factors(sim, 0)
counted <- function(sim) with_factors(sim, "auto")
told <- function(sim) with_factors(sim, ncol(sim$loadings))
pooled <- function(sim) do.call(rbind, c(sim$sources, list(sim$target)))

# A graphical lasso with `count` factors, by EM from the principal components.
factor_lasso <- function(s, count, rho) {
  parts <- eigen(s, symmetric = TRUE)
  loadings <- t(t(parts$vectors) * sqrt(parts$values / 2))[, seq_len(count)]
  rest <- s - tcrossprod(loadings)
  for (step in 1:300) {
    k <- glasso::glasso(rest, rho, penalize.diagonal = FALSE)$wi
    k <- (k + t(k)) / 2
    doubt <- solve(diag(count) + crossprod(loadings, k %*% loadings))
    to_scores <- k %*% loadings %*% doubt
    cross <- s %*% to_scores
    loadings <- cross %*% solve(doubt + crossprod(to_scores, cross))
    rest <- s - tcrossprod(loadings, cross)
  }
  -k
}
# The rival is told the number of factors, and the truth picks its penalty.
best_factor_lasso <- function(sim) {
  graphs <- lapply(
    0.01 * 1.4^(0:8), factor_lasso,
    s = stats::cor(pooled(sim)), count = ncol(sim$loadings)
  )
  scores <- sapply(graphs, sign_scores, -sim$precision)["f_score", ]
  list(graph = graphs[[which.max(scores)]], factors = NA)
}
against_truth <- function(found, sim) {
  c(
    sign_scores(found$graph, -sim$precision),
    right_number = found$factors == ncol(sim$loadings)
  )
}

settings <- list(
  "no factor" = function() hidden_sites(0),
  "one factor" = function() hidden_sites(1),
  "three factors" = function() hidden_sites(3),
  "pure noise" = function() hidden_sites(0, noise = TRUE),
  "noise and one factor" = function() hidden_sites(1, noise = TRUE)
)
report(contest(settings, list(
  "mswdro, auto" = entrant(counted),
  "mswdro, told the number" = entrant(told, only = names(settings)[2:3]),
  "mswdro, no factors" = entrant(ignored, only = names(settings)[1:3]),
  "lasso with factors, pooled" = entrant(
    best_factor_lasso, 20, "glasso", names(settings)[2:3]
  ),
  "BDgraph, pooled" = entrant(function(sim) {
    list(graph = gaussian_edges(pooled(sim)), factors = NA)
  }, 20, "BDgraph", names(settings)[c(1:2, 4)])
), against_truth), "hidden_accuracy")

report(contest(list("a trend and five others" = covariate_sites), list(
  "mswdro, adjusted" = entrant(function(sim) {
    kept_edges(sim, covariates = sim$covariates)
  }),
  "mswdro, not adjusted" = entrant(function(sim) {
    kept_edges(every_site(sim, function(x) x[colnames(sim$precision)]))
  }),
  "mswdro, clean data" = entrant(function(sim) kept_edges(sim$clean))
), function(found, sim) {
  sign_scores(found, -sim$precision)
}), "hidden_covariates")

# A target of 40 rows and up to five sources of up to 200, standardized, with
# one factor added as hidden_sites() adds it. The edges then found are looked
# for among those of the data as they were, with and without hidden = "auto".
with_made_up_factor <- function(sites) {
  force(sites)
  function() {
    sites <- utils::head(sample(sites), 6)
    rows <- pmin(sapply(sites, nrow), c(40, rep(200, length(sites) - 1)))
    sites <- Map(function(x, n) scale(x[pick_rows(x, n), ])[, ], sites, rows)
    clean <- list(sources = sites[-1], target = sites[[1]])
    loadings <- cause_effects(1, ncol(clean$target))
    sim <- every_site(clean, function(x) x + normals(nrow(x), 1) %*% loadings)
    c(sim, list(clean = clean))
  }
}
share_among <- function(found, others) {
  1 - sign_scores(found$graph, others$graph)[["false"]]
}
sets <- real_sites()[c("Sachs", "bfi")]
report(contest(lapply(sets, with_made_up_factor), list(
  mswdro = entrant(function(sim) {
    list(
      auto = counted(sim), ignored = ignored(sim), one = with_factors(sim, 1),
      clean_auto = counted(sim$clean), clean = ignored(sim$clean)
    )
  })
), function(fits, sim) {
  with(fits, c(
    kept = sum(auto$graph != 0) / 2, kept_clean = sum(clean$graph != 0) / 2,
    factors = auto$factors, factors_clean = clean_auto$factors,
    among_clean = share_among(auto, clean),
    among_clean_auto = share_among(auto, clean_auto),
    one_among_clean = share_among(one, clean),
    ignored_among_clean = share_among(ignored, clean)
  ))
}), "hidden_real")

sizes <- c(20, if (script$quick) 30 else 116)
names(sizes) <- paste(sizes, "nodes")
drawn <- function(nodes, factors) function() hidden_sites(factors, nodes)
plain <- lapply(sizes, drawn, 0)
names(plain) <- paste0(names(sizes), ", no factor")
report(contest(
  c(lapply(sizes, drawn, 3), plain),
  list(
    "mswdro, no factors" = entrant(ignored, 1),
    "mswdro, told the number" = entrant(told, 1, only = names(sizes)),
    "mswdro, auto" = entrant(counted, 1, only = names(sizes))
  ),
  against_truth
), "hidden_time")
# nolint end
