# Signed edges: accuracy and calibration on the signed protocol, pure noise, and
# real data with shuffled columns.
#   Rscript signed_edges.R [output folder] [folder of real_data.R] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("experiments", "edge_scores.R", package = "mswdro"))
report <- function(table, name) print(script$save(table, name, "1 to trials"))

settings <- list(
  "r = 0" = list(rewire = 0), "5 rows" = list(n_target = 5), "20 rows" = list(),
  "100 rows" = list(n_target = 100), "r = 0.5" = list(rewire = 0.5),
  "r = 1, 100 rows" = list(rewire = 1, n_target = 100),
  "100 rows, autocorrelated at 0.7" = list(n_target = 100),
  "20 rows, autocorrelated at 0.7" = list()
)
runs <- Map(function(setting, name) {
  script$trials(50, function(i) {
    sim <- do.call(simulate_signed, setting)
    if (grepl("autocorrelated", name)) sim <- every_site(sim, with_memory)
    fit <- select_edges(mswdro(sim$sources, sim$target, model = "auto"))
    pairs <- lower.tri(sim$precision)
    right <- fit$details$selection$sign == -sign(sim$precision)
    data.frame(
      t(signed_scores(fit, sim$precision)),
      signed = fit$model == "signed", stated = I(list(fit$probability[pairs])),
      right = I(list(right[pairs]))
    )
  })
}, settings, names(settings))
report(mean_table(lapply(runs, `[`, 1:3), "setting"), "signed_protocol")

runs <- Filter(function(run) all(run$signed == 1), runs)
stated <- unlist(lapply(runs, `[[`, "stated"))
bin <- cut(stated, 0:10 / 10, include.lowest = TRUE)
script$save(data.frame(
  stated = tapply(stated, bin, mean), pairs = c(table(bin)),
  true = tapply(unlist(lapply(runs, `[[`, "right")), bin, mean)
), "signed_calibration", "1 to trials")

kept <- function(sources, target, model) {
  fit <- suppressWarnings(mswdro(sources, target, model = model))
  edge_table(suppressWarnings(select_edges(fit, fdr = 0.1)))
}

report(mean_table(lapply(c(equal = 0, unequal = 1), function(spread) {
  script$trials(50, function(i) {
    units <- stats::rlnorm(12, 0, spread)
    noise <- replicate(6, t(units * matrix(stats::rnorm(2400), 12)), FALSE)
    sapply(c("laplacian", "signed"), function(model) {
      nrow(kept(noise[-1], noise[[1]], model))
    })
  })
}), "units"), "signed_noise")

sets <- real_sites(script$arguments[2])
sets$Molene <- NULL
report(mean_table(lapply(sets, function(sites) {
  script$trials(50, function(i) {
    copied <- sample(ncol(sites[[1]]), 4)
    sites <- lapply(sites, function(x) {
      cbind(x, `colnames<-`(apply(x[, copied], 2, sample), paste0("null", 1:4)))
    })
    m <- (i - 1) %% length(sites) + 1
    given <- pick_rows(sites[[m]], 20)
    edges <- lapply(c(laplacian = "laplacian", auto = "auto"), function(model) {
      kept(sites[-m], sites[[m]][given, ], model)
    })
    rest <- -stats::cov2cor(solve(stats::cov(sites[[m]][-given, ])))
    found <- 0 * rest
    found[cbind(edges$auto$to, edges$auto$from)] <- sign(edges$auto$weight)
    strong <- lower.tri(rest) & abs(rest) > 0.2
    c(
      sapply(edges, function(x) {
        sum(startsWith(x$to, "null")) / max(nrow(x), 1)
      }),
      edges = nrow(edges$auto), strong = mean((found == sign(rest))[strong])
    )
  })
}), "data"), "signed_shuffled")

reference <- c(
  "p44.42-pakts473", "pmek-p44.42", "pip2-pkc", "pip3-pakts473", "pip3-pip2",
  "pip3-plcg", "pka-pakts473", "pka-p44.42", "pka-pjnk", "pka-pmek", "pka-p38",
  "pka-praf", "pkc-pjnk", "pkc-pmek", "pkc-p38", "pkc-pka", "pkc-praf",
  "plcg-pip2", "plcg-pkc", "praf-pmek"
)
against_reference <- function(from, to) {
  hits <- sum(c(paste0(from, "-", to), paste0(to, "-", from)) %in% reference)
  c(
    edges = length(from), precision = hits / max(length(from), 1),
    recall = hits / length(reference)
  )
}
selected <- function(model, fdr = NULL) {
  force(fdr)
  function(sources, target) {
    fit <- suppressWarnings(mswdro(sources, target, model = model))
    edges <- edge_table(suppressWarnings(select_edges(fit, fdr)))
    against_reference(edges$from, edges$to)
  }
}
methods <- list(
  "auto" = selected("auto"), "auto, fdr = 0.1" = selected("auto", fdr = 0.1),
  "Laplacian" = selected("laplacian"),
  "huge with EBIC, pooled" = function(sources, target) {
    rows <- do.call(rbind, lapply(c(sources, list(target)), scale))
    path <- huge::huge(rows, method = "glasso", verbose = FALSE)
    graph <- as.matrix(huge::huge.select(path, "ebic", verbose = FALSE)$refit)
    pairs <- which(lower.tri(graph) & graph != 0, arr.ind = TRUE)
    against_reference(colnames(rows)[pairs[, 1]], colnames(rows)[pairs[, 2]])
  }
)
report(mean_table(lapply(methods, function(method) {
  script$trials(54, function(i) {
    m <- (i - 1) %% 9 + 1
    method(sets$Sachs[-m], sets$Sachs[[m]][pick_rows(sets$Sachs[[m]], 30), ])
  })
}), "method"), "signed_sachs")
