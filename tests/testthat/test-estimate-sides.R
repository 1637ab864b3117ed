set.seed(1)
diary <- diary_rows(c("a", "b", "c", "d"))[sample(240, 220), ]
nodes <- paste0("V", 1:5)
diary[5, nodes] <- NA
known <- diary[diary$person != "d", ]
last_a <- known[order(known$person == "a"), ]
new <- diary[diary$person == "d", ]

series_fit <- function(x = known, target = "a", ..., lags = 1,
                       covariates = ~ poly(age, 2)) {
  mswdro(
    x, target, site = "person", ..., lags = lags, time = "beep", day = "day",
    covariates = covariates, rho = 0.05, epsilon = 0, fusion = "pooled"
  )
}
fit <- series_fit()
expect_same <- function(x, y) {
  expect_equal(precision(x), precision(y))
  expect_equal(x$layers, y$layers)
}
selected <- function(x) {
  suppressWarnings(
    withr::with_seed(1, edge_table(x, all = TRUE)),
    classes = "mswdro_chain_warning"
  )
}

test_that("new rows are read as the fit's own were", {
  site <- fit$sites$a$observed
  own <- known[known$person == "a", ]
  found <- new_sides(fit, own)
  given <- given_rows(site)
  expect_equal(found$rows[given, ], site$rows)
  expect_equal(found$covariates[given, ], site$covariates)
  expect_identical(match(found$earlier[given], given), c(site$earlier))
  expect_identical(found$order, order(own$day, own$beep))
  expect_true(all(is.na(new_sides(fit, own[-5])$rows[, "V1"])))
  expect_input_error(new_sides(fit, own[-4]), "newdata.*lacks.*age")
  expect_input_error(new_sides(fit, own[-3]), "newdata.*lacks.*beep")
})

test_that("new rows of a site's subjects have their baselines", {
  one <- mswdro(
    NULL, known, subject = "person", lags = 1, time = "beep", day = "day",
    covariates = "age"
  )
  site <- one$sites[[1]]$observed
  found <- new_sides(update(one), diary)
  at <- which(diary$person != "d")[given_rows(site)]
  expect_equal((found$rows - found$baselines)[at, ], site$treated)
  expect_equal(found$covariates[at, , drop = FALSE], site$covariates)
  expect_true(all(found$baselines[diary$person == "d", ] == 0))
  expect_true(all(diary$person[found$earlier] == diary$person, na.rm = TRUE))
})

test_that("given folds label the rows as they were given", {
  days <- known$day[known$person == "a"]
  site <- fit$sites$a$observed
  expect_identical(
    assign_folds(fit$sites$a, days)$labels,
    factor(days[given_rows(site)][!is.na(site$earlier)])
  )
})

test_that("an update changes any of the layers", {
  expect_identical(update(fit), fit)
  expect_same(
    update(fit, lags = 2, hidden = 1), series_fit(lags = 2, hidden = 1)
  )
  expect_same(update(update(fit, lags = 0), lags = 1), fit)
  expect_same(update(fit, family = "ordinal"), series_fit(family = "ordinal"))
  bare <- update(fit, covariates = NULL)
  expect_same(bare, series_fit(known[-4], covariates = NULL))
  expect_same(update(bare, covariates = "age"), series_fit(covariates = "age"))
  both <- c("age", "V5")
  expect_same(update(fit, covariates = both), series_fit(covariates = both))
  expect_same(update(fit, ~ . - V5), series_fit(known[-9]))
})

test_that("an update reads new data by the same arguments", {
  expect_same(update(fit, target = "b"), series_fit(last_a, "b"))
  expect_equal(
    precision(update(fit, target = new, site = "person")),
    precision(series_fit(known[known$person != "a", ], new))
  )
  expect_same(update(fit, sources = diary, site = "person"), series_fit(diary))
})

test_that("an update keeps the tables of covariates, and takes new ones", {
  parts <- split(diary[-5, ], diary$person[-5])
  sites <- lapply(parts, `[`, nodes)
  tables <- lapply(parts, `[`, "age")
  names(tables)[4] <- "target"
  tables$target$motion <- stats::rnorm(nrow(parts$d))
  tabled <- plain_fit(sites[1:3], "c", covariates = tables[1:3])
  expect_identical(update(tabled), tabled)
  expect_same(
    update(tabled, target = sites$d, covariates = tables["target"]),
    plain_fit(sites[1:2], sites$d, covariates = tables[-3])
  )
  expect_input_error(update(tabled, target = sites$d), "target.*lacks.*age")
})

test_that("a sparse fit is repeated with its layers and clusters", {
  clusters <- c(a = "x", b = "x", c = "y")
  select <- function(...) {
    dense <- series_fit(..., clusters = clusters, hidden = "auto")
    select_edges(dense, sweeps = 40)
  }
  sparse <- suppressWarnings(select())
  expect_equal(selected(update(sparse, lags = 2)), selected(select(lags = 2)))
  expect_equal(
    selected(update(sparse, target = "c", fusion = "linear")),
    selected(select(last_a, "c"))
  )
  moved <- suppressWarnings(update(sparse, target = new[-1]))
  expect_identical(moved$clusters$given, clusters[-1])
  # Nothing is tuned.
  moved <- suppressWarnings(update(sparse, target = "b", fusion = "linear"))
  rows <- effective_rows(moved$sites)
  expect_equal(weights(moved), rows / sum(rows))
})

test_that("the bootstrap varies as the estimate does, whatever the layers", {
  coded <- transform(known, V1 = V1 > 0, V2 = V2 > 0)
  # Among five nodes, a factor and an edge can stand in for each other.
  set.seed(2)
  wide <- known[!is.na(known$V1), ]
  wide[paste0("V", 6:10)] <- rnorm(5 * nrow(wide))
  wide[paste0("V", 1:10)] <- wide[paste0("V", 1:10)] + rnorm(nrow(wide))
  fits <- list(
    fit, series_fit(coded, family = "ordinal"), series_fit(wide, hidden = 1)
  )
  sparse <- suppressWarnings(select_edges(fit, sweeps = 20))
  for (one in c(fits, list(sparse))) {
    draws <- withr::with_seed(1, bootstrap_weights(one, 1, 12, "auto", NULL))
    # A partial correlation of 0.4 from 130 rows has an error of about 0.07.
    expect_gt(sd(draws), 0.03)
    expect_lt(abs(mean(draws) - adjacency(one)[2, 1]), 0.15)
  }
})

# A path of eight nodes, under the layers that the `case` asks for.
layered_rows <- function(case) {
  path <- paste0("V", 1:8)
  x <- stack_sites(path_sites(c(a = 200, b = 200, c = 200, d = 60), 8))
  x$t <- sequence(c(200, 200, 200, 60))
  x[path] <- x[path] + case$hidden * stats::rnorm(660)
  if (case$covariates) x[path] <- x[path] + (x$age <- stats::rnorm(660))
  x$V5 <- x$V5 + case$lags * 0.5 * c(0, x$V1[-660])
  if (case$ordinal) x[path[1:3]] <- lapply(x[path[1:3]], function(v) v > 0)
  if (case$gaps) x[path][matrix(stats::runif(5280) < 0.05, 660)] <- NA
  x
}

test_that("any combination of layers finds the graph, in any order of rows", {
  set.seed(2)
  cases <- expand.grid(
    ordinal = 0:1, lags = 0:1, covariates = 0:1, hidden = 0:1, clusters = 0:1,
    gaps = 0:1
  )
  # A quarter of them, in which each three settings meet in every way.
  odd <- function(columns) rowSums(cases[columns]) %% 2 == 1
  cases <- cases[!odd(1:4) & odd(3:6), ]
  for (case in split(cases, seq_len(nrow(cases)))) {
    x <- layered_rows(case)
    with_case <- function(estimator, x, ...) {
      estimator(
        x, ..., site = "site", time = "t", lags = case$lags,
        family = if (case$ordinal) "ordinal", hidden = case$hidden,
        covariates = if (case$covariates) "age", na.action = na.pass,
        clusters = if (case$clusters) c(a = 1, b = 2, c = 1, d = 1)
      )
    }
    dense <- with_case(plain_fit, x, "d")
    mixed <- x[order(x$site, sample(660)), ]
    expect_equal(adjacency(with_case(plain_fit, mixed, "d")), adjacency(dense))
    suppressWarnings(classes = "mswdro_chain_warning", {
      joint <- with_case(mswdro_joint, mixed, sweeps = 60)
      sparse <- select_edges(dense, sweeps = 60)
    })
    for (one in list(dense, sparse, joint[["d"]])) {
      label <- toString(c(one$method, names(case)[case == 1]))
      weights <- adjacency(one)
      apart <- abs(row(weights) - col(weights))
      expect_gt(mean(weights[apart == 1]), 0.2, label)
      expect_lt(mean(abs(weights[apart > 1])), 0.06, label)
      if (case$lags) expect_gt(lag_effects(one)["V1", "V5"], 0.1, label)
      if (case$hidden) expect_gt(mean(abs(factor_loadings(one))), 0.3, label)
    }
  }
})
