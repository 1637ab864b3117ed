# Edges from data with gaps, absent nodes, heavy tails, wild rows and skew, in
# both models; and bfi with its own gaps.
#   Rscript robust.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("experiments", "edge_scores.R", package = "mswdro"))
report <- function(table, name) print(script$save(table, name, "1 to trials"))

# Each case changes a simulation, and has the family that suits it.
at_every_site <- function(change, family) {
  list(change = function(sim) every_site(sim, change), family = family)
}
spread <- function(x) rep(apply(x, 2, stats::sd), each = nrow(x))
cases <- list(
  "clean, Gaussian" = at_every_site(identity, "gaussian"),
  "clean, Student" = at_every_site(identity, "student"),
  "20% of cells missing" = at_every_site(function(x) {
    replace(x, stats::runif(length(x)) < 0.2, NA)
  }, NULL),
  "each source lacks 3 nodes" = list(change = function(sim) {
    sim$sources <- lapply(sim$sources, function(x) x[, -sample(ncol(x), 3)])
    sim
  }),
  "t with 3 degrees of freedom" = at_every_site(function(x) {
    x / sqrt(stats::rchisq(nrow(x), 3) / 3)
  }, "student"),
  "3% wild rows" = at_every_site(function(x) {
    wild <- stats::runif(nrow(x)) < 0.03
    x + wild * stats::rnorm(length(x), 0, 10 * spread(x))
  }, "student"),
  "log-normal margins, by ranks" = at_every_site(function(x) {
    exp(x / spread(x))
  }, "rank")
)
protocols <- list(signed = simulate_signed, laplacian = simulate_sites)
report(do.call(rbind, unname(Map(function(simulate, model) {
  cbind(model, mean_table(lapply(cases, function(case) {
    script$trials(50, function(i) {
      sim <- case$change(simulate(n_target = 40))
      fit <- suppressWarnings(select_edges(mswdro(
        sim$sources, sim$target,
        model = model, family = case$family, na.action = na.pass
      )))
      signed_scores(fit, sim[[if (model == "signed") "precision" else model]])
    })
  }), "case"))
}, protocols, names(protocols)))), "robust_edges")

bfi <- psych::bfi[!is.na(psych::bfi$education), ]
sites <- lapply(split(bfi[1:25], bfi$education), as.matrix)
report(mean_table(lapply(c("30 rows" = 30, "100 rows" = 100), function(rows) {
  script$trials(50, function(i) {
    m <- (i - 1) %% 5 + 1
    given <- sample(nrow(sites[[m]]), rows)
    test <- stats::na.omit(sites[[m]][-given, ])
    errors <- sapply(c(na.pass = na.pass, na.omit = na.omit), function(action) {
      fit <- mswdro(
        sites[-m], sites[[m]][given, ],
        model = "auto", na.action = action
      )
      nodewise_nmse(precision(fit), test)
    })
    c(errors, incomplete = mean(!stats::complete.cases(sites[[m]][given, ])))
  })
}), "target"), "robust_bfi")
