# The methods of a real-data study, each a function of the sources and the
# target. Networks are trained, and baselines tuned, once on `corpus`, so the
# study's times are those of one fit without training.
study_methods <- function(corpus) {
  as_method <- function(model) {
    force(model)
    function(sources, target) predict(model, sources, target)
  }
  baselines <- c(
    "WDRO-GL" = "wdro_gl", MUGL = "mugl", "GLE-ADMM" = "gle_admm",
    SigRep = "sigrep", L2G = "l2g", GLAD = "glad", DeepGraph = "deepgraph"
  )
  c(
    list(
      "MS-WDRO" = mswdro::mswdro,
      "Unrolled MS-WDRO" = as_method(mswdro::train_unrolled(corpus)),
      "Target alone" = function(sources, target) mswdro::mswdro(NULL, target)
    ),
    lapply(baselines, function(name) {
      as_method(mswdro::train_baseline(name, corpus))
    })
  )
}
