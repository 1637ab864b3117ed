test_that("a fit says what was found, and what to do next", {
  sites <- stock_sites()
  expect_printed(despite_crash(mswdro(sites, "d", model = "laplacian")))
  expect_printed(mswdro(sites, model = "signed"))
  expect_printed(wdro_precision(cor(swiss), rho = 0.2))
})

test_that("every kind of fit is brief, and opens with its strongest edge", {
  for (fit in every_fit()$fits) {
    weights <- abs(adjacency(fit))
    ends <- fit$nodes[which(weights == max(weights), arr.ind = TRUE)[1, 2:1]]
    expect_match(
      expect_brief(fit), sprintf("Strongest edges: %s--%s ", ends[1], ends[2])
    )
  }
})

test_that("a sparse fit says how far to believe it, and what it resembles", {
  set.seed(1)
  sim <- clustered_sites(n_target = 25)
  dense <- fit_signed(sim$sources, sim$target)
  like <- "resembles 2 of 6 sources: \"a.\", \"a.\"\\."
  expect_match(expect_brief(dense), like)
  sparse <- select_edges(dense, fdr = 0.2, sweeps = 100)
  text <- expect_brief(sparse)
  expect_match(text, like)
  false <- 100 * mean(1 - edge_table(sparse)$probability)
  expect_match(text, sprintf("Expect %.0f%% of the kept edges", false))
  evidence <- edge_table(sparse, all = TRUE)$evidence
  for (kind in c("present", "absent", "undecided")) {
    expect_match(text, sprintf(" %d %s", sum(evidence == kind), kind))
  }
  alone <- suppressMessages(fit_signed(sim$sources[3:6], sim$sources$a1))
  expect_match(expect_brief(alone), "resembles? none of the sources")
  averaged <- suppressWarnings(fit_signed(sim$sources))
  expect_match(expect_brief(averaged), "averages 2 unlike clusters")
})

test_that("faults show, and push out what matters less", {
  set.seed(2)
  long <- function(x) `colnames<-`(x, paste0(strrep("n", 60), seq_len(ncol(x))))
  sites <- lapply(simulate_sites(6, 3, 60)$sources, long)
  sites[[3]] <- sites[[3]][, -1]
  sparse <- select_edges(mswdro(sites, "source3", na.action = na.pass))
  expect_match(expect_brief(sparse), "Unseen in the target")
  expect_no_match(printed(sparse), "NOT")
  sparse$convergence$converged <- FALSE
  sparse$details$selection$unsettled <- 7
  sparse$choice$rejected <- TRUE
  lines <- utils::capture.output(print(sparse))
  expect_length(lines, 8)
  expect_match(toString(lines), "NOT CONVERGED.*NOT SETTLED: 7.*data reject")
})

test_that("lags, factors, covariates and latent variables are named", {
  set.seed(3)
  sites <- lapply(gaussian_sites(path_precision(rep(0.3, 5)), 2, 150), \(x) {
    x[-1, 1] <- x[-1, 1] + 0.8 * x[-150, 6]
    data.frame(x + 1.5 * rnorm(150), age = rnorm(150))
  })
  fit <- mswdro(sites, "site1", lags = 1, hidden = 1, covariates = "age")
  sparse <- select_edges(fit, sweeps = 100)
  between <- sum(lag_effects(sparse) != 0) - 6
  expect_gt(between, 0)
  expect_match(expect_brief(sparse), sprintf(
    "%d lagged effects? between nodes, 1 hidden factor, 1 covariate", between
  ))
  share <- 100 * mean(factor_loadings(fit)^2)
  expect_match(described(fit), sprintf("factor explains %.0f%%", share))
  items <- lapply(sites, function(x) 1 * (x[1:6] > 0))
  ordinal <- mswdro(items, "site1", family = "ordinal")
  expect_match(expect_brief(ordinal), "between latent variables")
})
