# A fit of each kind and model, all to the same sites.
every_fit <- function() {
  set.seed(1)
  sim <- simulate_sites(6, 3, 60, 25)
  dense <- mswdro(sim$sources, sim$target)
  signed <- mswdro(sim$sources, sim$target, model = "signed")
  # These rows nearly sum to zero, which makes the signed chains mix slowly.
  signed_sparse <- suppressWarnings(
    select_edges(signed, sweeps = 400),
    classes = "mswdro_chain_warning"
  )
  list(sim = sim, fits = list(
    dense = dense, sparse = select_edges(dense, connect = TRUE, sweeps = 400),
    signed = signed, signed_sparse = signed_sparse,
    unrolled = mswdro_unrolled(
      sim$sources, sim$target,
      episodes = 8, steps = 2
    ),
    baseline = fit_baseline("gle_admm", sim$sources, sim$target, rho = 0.01)
  ))
}
