# Prediction on real data beside tuned graphical lassos, with each site in turn
# cut down to a scarce target; and how often each model is chosen.
#   Rscript prediction.R [output folder] [folder of real_data.R] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("experiments", "edge_scores.R", package = "mswdro"))
report <- function(table, name) print(script$save(table, name, "1 to trials"))

noise <- function() {
  sites <- replicate(6, matrix(stats::rnorm(2400), 200), FALSE)
  list(sources = sites[-1], target = sites[[1]])
}
simulators <- list(
  "The paper's" = simulate_sites, Signed = simulate_signed,
  "Signed, equal units" = function() simulate_signed(units = 0),
  "Independent noise" = noise
)
report(mean_table(lapply(simulators, function(simulate) {
  script$trials(100, function(i) {
    sim <- simulate()
    classes <- NULL
    withCallingHandlers(mswdro(sim$sources, sim$target), warning = function(w) {
      classes <<- c(classes, class(w)[1])
      invokeRestart("muffleWarning")
    })
    chosen <- mswdro(sim$sources, sim$target, model = "auto")$model
    c(
      laplacian = chosen == "laplacian",
      rejected = "mswdro_model_warning" %in% classes,
      odd_data = any(grepl("_(outlier|column)_warning", classes))
    )
  })
}), "simulation"), "choice")

errors <- function(sites, rows, consecutive) {
  # Every site is the target equally often.
  script$trials(length(sites) * ceiling(18 / length(sites)), function(i) {
    m <- (i - 1) %% length(sites) + 1
    given <- pick_rows(sites[[m]], rows, consecutive)
    train <- sites[[m]][given, ]
    ours <- function(...) {
      fit <- suppressWarnings(mswdro(sites[-m], train, model = "auto", ...))
      precision(fit)
    }
    sapply(list(
      auto = ours(), linear = ours(fusion = "linear"),
      alone = tuned_glasso(train), pooled = tuned_glasso(train, sites[-m])
    ), nodewise_nmse, sites[[m]][-given, ])
  })
}

sets <- real_sites(script$arguments[2])
series <- intersect(c("pain fMRI", "resting fMRI", "Molene"), names(sets))
cases <- rbind(
  expand.grid(rows = c(10, 30, 100), data = names(sets), consecutive = FALSE),
  expand.grid(rows = c(30, 100), data = series, consecutive = TRUE)
)
runs <- Map(
  errors, sets[as.character(cases$data)], cases$rows, cases$consecutive
)
report(cbind(cases[-2], mean_table(runs, "data")), "prediction")
