# The methods of a real-data study. Networks are trained, and baselines tuned,
# once on `corpus`, so the study's times are those of one fit without training.
study_methods <- function(corpus) {
  baselines <- c(
    "wdro_gl", "mugl", "gle_admm", "sigrep", "l2g", "glad", "deepgraph"
  )
  c(
    list(
      "mswdro", mswdro::train_unrolled(corpus),
      "Target alone" = function(sources, target) {
        mswdro::mswdro(NULL, target, model = "laplacian")
      }
    ),
    lapply(baselines, mswdro::train_baseline, corpus)
  )
}
