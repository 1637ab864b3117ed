# Above 200 nodes the search is frugal, and the samplers update in panels.

thoroughly <- function(code) {
  usual <- is_large
  withr::defer(utils::assignInNamespace("is_large", usual, "mswdro"))
  utils::assignInNamespace("is_large", function(nodes) FALSE, "mswdro")
  code
}

test_that("a frugal search ends certified, and predicts as a full one", {
  skip_on_cran()
  simulators <- list(laplacian = simulate_sites, signed = simulate_signed)
  for (model in names(simulators)) {
    set.seed(1)
    sim <- simulators[[model]](210, 3, 400, 1060, density = 0.03)
    tune <- function(...) {
      mswdro(sim$sources, sim$target[1:60, ], model = model, ...)
    }
    loss <- function(fit) heldout_loss(fit, sim$target[-(1:60), ])
    fit <- tune()
    expect_lt(fit$convergence$kkt, 1e-6)
    full <- thoroughly(tune())
    expect_lt(loss(fit), loss(full) + 0.005)
  }
})

test_that("the samplers find a graph that spans several panels", {
  skip_on_cran()
  set.seed(2)
  sims <- list(
    laplacian = simulate_sites(270, 0, n_target = 3000, density = 0.025),
    signed = simulate_signed(270, 0, n_target = 3000, density = 0.025)
  )
  for (model in names(sims)) {
    sim <- sims[[model]]
    fit <- select_edges(quick_fit(NULL, sim$target, model = model), sweeps = 30)
    truth <- sim$laplacian %||% sim$precision
    expect_gt(signed_score(fit, truth), 0.9)
  }
})
