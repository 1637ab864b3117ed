# Series: the graphs within a step and the lagged effects beside mlVAR and
# graphicalVAR, forecasts of real series beside lasso VARs, and time.
#   Rscript series.R [output folder] [folder of real_data.R] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
for (file in c("edge_scores", "contest", "layer_generators", "real_data")) {
  source(system.file("experiments", paste0(file, ".R"), package = "mswdro"))
}
report <- function(table, name) print(script$save(table, name, "1 to trials"))
# lintr does not see the sourced files.
# nolint start: object_usage_linter.

# A method gives, for each person by name, the `graph` and the `lags`.
with_lags <- function(sim) {
  joint <- mswdro_joint(
    sim$diary,
    site = "person", time = "beep", lags = 1, model = "signed"
  )
  lapply(as.list(select_edges(joint, fdr = 0.1)), function(fit) {
    list(graph = as.matrix(fit), lags = lag_effects(fit))
  })
}
without_lags <- function(sim) {
  joint <- mswdro_joint(sim$diary[-2], site = "person", model = "signed")
  lapply(as.list(select_edges(joint, fdr = 0.1)), function(fit) {
    list(graph = as.matrix(fit), lags = 0 * as.matrix(fit))
  })
}

# mlVAR selects no edges for a person, so all get the significant fixed effects.
multilevel <- function(sim) {
  fit <- mlVAR::mlVAR(
    sim$diary, colnames(sim$sites[[1]]), "person",
    beepvar = "beep", temporal = "orthogonal", contemporaneous = "orthogonal",
    verbose = FALSE
  )
  net <- function(type) mlVAR::getNet(fit, type, nonsig = "hide", rule = "and")
  shared <- list(graph = net("contemporaneous"), lags = net("temporal"))
  lapply(sim$sites, function(x) shared)
}

# graphicalVAR fits each person alone, and slowly: here the first two, on a grid
# of 10 by 10 penalties where its default has 50 by 50. Its default gamma of 0.5
# keeps hardly a lag.
graphical <- function(sim) {
  people <- split(sim$diary, sim$diary$person)[names(sim$sites)[1:2]]
  lapply(people, function(x) {
    fit <- graphicalVAR::graphicalVAR(
      x,
      nLambda = 10, gamma = 0, vars = names(x)[-(1:2)], beepvar = "beep",
      verbose = FALSE
    )
    list(graph = fit$PCC, lags = fit$PDC)
  })
}

# Means over the people. A node's effect on itself is not counted.
both_graphs <- function(found, sim) {
  rowMeans(sapply(names(found), function(person) {
    lags <- sim$lags[[person]]
    c(
      graph = sign_scores(found[[person]]$graph, -sim$precisions[[person]]),
      lags = sign_scores(found[[person]]$lags, lags, row(lags) != col(lags))
    )
  }))
}
settings <- list(
  "20 people of 80 rows" = series_sites,
  "30 people of 40 rows" = function() series_sites(30, 40),
  "20 of 80, a fifth missed" = function() series_sites(missed = 0.2),
  "30 of 40, a fifth missed" = function() series_sites(30, 40, missed = 0.2),
  "independent rows" = function() series_sites(memory = FALSE),
  "pure noise" = function() series_sites(noise = TRUE)
)
unlagged <- names(settings)[c(1, 5)]
rivalled <- names(settings)[c(1, 2, 6)]
scores <- contest(settings, list(
  "mswdro, lags = 1" = entrant(with_lags),
  "mswdro, no lags" = entrant(without_lags, only = unlagged),
  mlVAR = entrant(multilevel, 3, "mlVAR", rivalled),
  graphicalVAR = entrant(graphical, 5, "graphicalVAR", rivalled)
), both_graphs)
noise <- scores$setting == "pure noise"
report(scores[!noise, ], "series_accuracy")
report(scores[noise, !grepl("f_score|false", names(scores))], "series_noise")

# At each site, a stretch of at most 15 nodes to learn from, and the 32 steps
# that follow it. `later` starts at the stretch's last row.
stretches <- function(sites, rows) {
  force(sites)
  force(rows)
  function() {
    nodes <- sort(utils::head(sample(ncol(sites[[1]])), 15))
    parts <- lapply(sites, function(x) {
      x <- `rownames<-`(scale(x[, nodes])[, ], NULL)
      first <- sample(nrow(x) - rows - 31, 1) - 1
      list(x[first + seq_len(rows), ], x[first + rows + 0:32, ])
    })
    list(given = lapply(parts, `[[`, 1), later = lapply(parts, `[[`, 2))
  }
}
forecast_error <- function(found, sim) {
  errors <- Map(function(x, seen) mean((x - seen[-1, ])^2), found, sim$later)
  c(error = mean(unlist(errors)))
}
forecast <- function(sim) {
  joint <- mswdro_joint(sim$given, lags = 1, model = "signed")
  Map(function(fit, later) {
    predict(fit, later, type = "forecast")[-1, ]
  }, as.list(joint)[names(sim$later)], sim$later)
}

# The effects of a lasso VAR on standardized `series`. Five folds of consecutive
# rows choose one penalty for all nodes, and whether it spares their own lags.
lasso_var <- function(series) {
  before <- do.call(rbind, lapply(series, utils::head, -1))
  after <- do.call(rbind, lapply(series, utils::tail, -1))
  nodes <- ncol(before)
  fold <- unlist(lapply(series, function(x) cut(2:nrow(x), 5, FALSE)))
  fits <- lapply(0:1, function(spared) {
    glmnet::cv.glmnet(
      Matrix::kronecker(Matrix::Diagonal(nodes), before), c(after),
      foldid = rep(fold, nodes), penalty.factor = c(1 - spared * diag(nodes)),
      intercept = FALSE, standardize = FALSE, nlambda = 30
    )
  })
  best <- fits[[which.min(sapply(fits, function(fit) min(fit$cvm)))]]
  matrix(stats::coef(best, s = "lambda.min")[-1], nodes)
}
lasso_forecast <- function(pooled) {
  force(pooled)
  entrant(function(sim) {
    series <- lapply(sim$given, scale)
    shared <- if (pooled) lasso_var(series)
    Map(function(x, later) {
      centre <- attr(x, "scaled:center")
      spread <- attr(x, "scaled:scale")
      effects <- if (pooled) shared else lasso_var(list(x))
      steps <- scale(utils::head(later, -1), centre, spread) %*% effects
      t(t(steps) * spread + centre)
    }, series, sim$later)
  }, 10, "glmnet")
}

# One scan has the same series in two regions.
scans <- unlist(pain_scans(), recursive = FALSE)
scans <- Filter(function(x) !anyDuplicated(t(x)), scans)
sets <- real_sites(script$arguments[2])
sets <- sets[intersect(c("resting fMRI", "Molene"), names(sets))]
sets <- c(list("pain fMRI" = scans), lapply(sets, function(sites) {
  stats::setNames(sites, paste0("block", seq_along(sites)))
}))
report(contest(lapply(sets, stretches, 40), list(
  "mswdro, lags = 1" = entrant(forecast, 10),
  "lasso VAR, own" = lasso_forecast(FALSE),
  "lasso VAR, pooled" = lasso_forecast(TRUE)
), forecast_error), "series_forecast")

large <- if (script$quick) 30 else 116
settings <- list(
  function() series_sites(100, 100, 15), function() series_sites(8, 200, large)
)
names(settings) <- c(
  "100 people of 100 rows, 15 nodes",
  paste0("8 people of 200 rows, ", large, " nodes")
)
report(contest(
  settings, list("mswdro, lags = 1" = entrant(with_lags, 1)), both_graphs
), "series_time")
# nolint end
