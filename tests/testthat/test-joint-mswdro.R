path <- path_precision(c(0.45, -0.45, 0.45, -0.45))

seeded_joint <- function(..., sweeps = 100) {
  withr::with_seed(1, mswdro_joint(..., sweeps = sweeps))
}

as_long <- function(sites, column = "place") {
  table <- as.data.frame(do.call(rbind, sites))
  table[[column]] <- rep(names(sites), vapply(sites, nrow, 1L))
  table
}

expect_path <- function(joint) {
  sparse <- select_edges(joint)
  for (fit in c(as.list(sparse), list(sparse$shared))) {
    expect_equal(signed_score(fit, path), 1)
  }
}

test_that("every site gets its own graph, with the help of the others", {
  set.seed(1)
  sim <- simulate_signed(15, 8, n_source = 60, rewire = 0.2)
  joint <- mswdro_joint(sim$sources)
  expect_identical(joint$model, "signed")
  sparse <- select_edges(joint)
  scores <- function(fits, truths = sim$source_precisions) {
    mean(mapply(signed_score, as.list(fits), truths))
  }
  alone <- lapply(sim$sources, function(rows) {
    select_edges(quick_fit(NULL, rows, model = "signed"), sweeps = 100)
  })
  expect_gt(scores(sparse), scores(alone) + 0.1)
  expect_gt(scores(sparse), scores(sparse, rev(sim$source_precisions)) + 0.05)
  expect_gt(signed_score(sparse$shared, sim$precision), 0.85)
})

test_that("each site's precision is in its own units, in either model", {
  set.seed(2)
  units <- c(1, 100, 0.01)
  sites <- Map(`*`, gaussian_sites(path, 3, 2000), units)
  sim <- simulate_sites(6, 3, 2000, density = 0.5, noise = 0)
  signed <- seeded_joint(sites)
  expect_warning(
    smooth <- seeded_joint(Map(`*`, sim$sources, units)),
    class = "mswdro_scale_warning"
  )
  expect_identical(c(signed$model, smooth$model), c("signed", "laplacian"))
  for (as in list(identity, select_edges)) {
    for (m in 1:3) {
      found <- precision(as(signed)[[m]]) * units[m]^2
      expect_lt(relative_error(found, path), 0.08)
      found <- laplacian(as(smooth)[[m]]) * units[m]^2
      expect_lt(relative_error(found, sim$source_laplacians[[m]]), 0.08)
    }
  }
})

test_that("all forms of the same sites give the same fits", {
  set.seed(3)
  sites <- gaussian_sites(path, 3, 60)
  long <- as_long(sites)
  weights <- function(...) as.matrix(seeded_joint(..., family = "gaussian"))
  expected <- weights(sites)
  expect_equal(weights(long, "place"), expected)
  expect_equal(weights(lapply(sites, as.data.frame)), expected)
  expect_equal(weights(simplify2array(sites)), expected)
  expect_equal(weights(lapply(sites, site_summary)), expected, tolerance = 1e-4)
  long$age <- 1
  expect_equal(weights(~ . - age | place, data = long), expected)
  expect_equal(weights(~ . - age, "place", data = long), expected)
  expect_equal(weights(~., data = sites), expected)
  picked <- seeded_joint(~ V2 + exp(V1) | place, data = long)
  expect_identical(picked$nodes, c("V2", "exp(V1)"))
})

test_that("subjects get a graph each, or their sites do", {
  set.seed(4)
  scans <- gaussian_sites(path, 4, 100, "person")
  long <- as_long(scans, "id")
  expected <- as.matrix(seeded_joint(scans))
  expect_equal(as.matrix(seeded_joint(long, subject = "id")), expected)
  expect_equal(as.matrix(seeded_joint(site_subjects(scans))), expected)

  long$place <- rep(c("north", "south"), each = 200)
  joint <- seeded_joint(~ . | place, data = long, subject = "id")
  expect_equal(as.matrix(joint), expected)
  expect_equal(joint$sites, data.frame(
    name = names(scans), rows = 100, site = rep(c("north", "south"), each = 2)
  ))
  expect_match(printed(joint), "4 subjects of 100 rows")
  by_site <- seeded_joint(long, "place", subject = "id", by = "site")
  expect_named(by_site, c("north", "south"))

  long$id <- rep(1:2, each = 100)
  expect_named(
    seeded_joint(long, "place", subject = "id"),
    c("north/1", "north/2", "south/1", "south/2")
  )
})

test_that("families, gaps and absent nodes leave the graph as it is", {
  set.seed(5)
  sites <- gaussian_sites(path, 3, 300)
  expect_path(seeded_joint(lapply(sites, exp), family = "rank"))
  heavy <- lapply(sites, function(x) x / sqrt(rchisq(300, 3) / 3))
  expect_path(seeded_joint(heavy))
  gappy <- lapply(sites, with_gaps, 0.1)
  expect_input_error(seeded_joint(gappy), "site1.*missing")
  expect_path(seeded_joint(gappy, na.action = na.pass))

  sites$site2 <- sites$site2[, -5]
  joint <- seeded_joint(sites, na.action = na.pass)
  expect_path(joint)
  edges <- edge_table(select_edges(joint))
  expect_identical(edges$unseen, edges$site == "site2" & edges$to == "V5")
})

test_that("a mask holds at every site", {
  set.seed(6)
  mask <- path != 0
  mask[4, 5] <- mask[5, 4] <- FALSE
  joint <- seeded_joint(gaussian_sites(path, 2, 200), mask = mask)
  for (fit in list(joint, select_edges(joint))) {
    expect_equal(
      unname(sign(as.matrix(fit))),
      rbind(-sign(path * mask)[lower.tri(mask)])[c(1, 1), ]
    )
  }
})

test_that("selection does not sample again", {
  set.seed(7)
  joint <- seeded_joint(gaussian_sites(path, 3, 40))
  seed <- .Random.seed
  loose <- select_edges(joint, fdr = 0.3)
  expect_identical(loose[[2]], select_edges(joint[[2]], fdr = 0.3))
  expect_identical(select_edges(loose)$fits, select_edges(joint)$fits)
  expect_gt(nrow(edge_table(loose)), nrow(edge_table(select_edges(joint))))
  expect_identical(confint(loose[[2]], 1:10), confint(joint[[2]], 1:10))
  expect_identical(node_table(joint), node_table(select_edges(joint)))
  expect_identical(.Random.seed, seed)
  expect_input_error(select_edges(joint, sweeps = 50), "not sampled again")
})

test_that("it is a list of fits, one table and one matrix", {
  set.seed(8)
  joint <- select_edges(seeded_joint(gaussian_sites(path, 3, 60)))
  expect_length(joint, 3)
  expect_named(as.list(joint), paste0("site", 1:3))
  expect_identical(joint[["site2"]], joint[[2]])
  expect_identical(joint[2:3], as.list(joint)[2:3])
  expect_identical(joint[["shared"]], joint$shared)
  expect_input_error(joint[["site4"]], "no site \"site4\"")

  expect_identical(as.matrix(joint), t(sapply(as.list(joint), coef)))
  table <- edge_table(joint)
  second <- `rownames<-`(table[table$site == "site2", -1], NULL)
  expect_identical(second, edge_table(joint[[2]]))
  expect_identical(edge_table(joint, TRUE)$weight, c(t(as.matrix(joint))))
  nodes <- node_table(joint)
  expect_identical(nodes$site, rep(names(joint), each = 5))
  strength <- rowSums(abs(adjacency(joint[[2]])))
  expect_equal(nodes$strength[6:10], unname(strength))
})

test_that("sites without an edge give an empty table", {
  site <- site_summary(covariance = diag(3), n = 1e4)
  joint <- select_edges(seeded_joint(list(a = site, b = site)))
  expect_identical(dim(edge_table(joint)), c(0L, 6L))
  expect_identical(nrow(edge_differences(joint)), 0L)
})

test_that("a Laplacian that the data reject is not sampled in silence", {
  set.seed(9)
  noise <- gaussian_sites(diag(6), 3, 100)
  expect_said(seeded_joint(noise, model = "laplacian"), "model", "false.*auto")
  expect_silent(seeded_joint(simulate_sites(6, 2)$sources, model = "laplacian"))
})

test_that("the thread count changes no joint fit", {
  set.seed(10)
  signed <- simulate_signed(40, 3, density = 0.1)$sources
  smooth <- simulate_sites(40, 3, density = 0.1)$sources
  for (model in c("signed", "laplacian")) {
    run <- function(threads) {
      sites <- if (model == "signed") signed else smooth
      seeded_joint(sites, model = model, sweeps = 60, threads = threads)$fits
    }
    expect_identical(run(2), run(1))
  }
})

test_that("on real data, kept edges and reversals have the data's signs", {
  skip_if_not_installed("gss")
  sites <- sachs_sites()
  joint <- select_edges(seeded_joint(sites, sweeps = NULL))
  edges <- edge_table(joint)
  expect_gt(nrow(edges), 50)
  expect_identical(sign(edges$weight), edges$sign)
  # The sites' own partial correlations, with outlying rows weighed down.
  own <- lapply(joint, function(fit) -solve(fit$sites[[1]]$covariance))
  reversals <- 0
  for (between in utils::combn(names(sites), 2, simplify = FALSE)) {
    table <- edge_differences(joint, between = between)
    table <- table[table$difference == "reversed", ]
    pairs <- cbind(table$from, table$to)
    expect_identical(sign(table$first), sign(own[[between[1]]][pairs]))
    expect_identical(sign(table$second), sign(own[[between[2]]][pairs]))
    expect_identical(sign(table$first), -sign(table$second))
    reversals <- reversals + nrow(table)
  }
  expect_gt(reversals, 0)
})

test_that("selecting edges leaves the differences as they are", {
  set.seed(4)
  joint <- seeded_joint(simulate_signed(8, 2, rewire = 0.5)$sources)
  expect_identical(
    edge_differences(select_edges(select_edges(joint), fdr = 0.1), 0),
    edge_differences(joint, 0)
  )
})

test_that("bad input to a joint fit names its cause", {
  set.seed(11)
  sites <- gaussian_sites(path, 2, 20)
  expect_input_error(mswdro_joint(sites[[1]]), "one site.*mswdro_windows")
  expect_input_error(mswdro_joint(sites, by = "subject"), "site1.*no subjects")
  expect_input_error(mswdro_joint(sites, by = "row"), "`by`")
  expect_input_error(mswdro_joint(sites, model = "dense"), "`model`")
  expect_input_error(mswdro_joint(sites, sweeps = 5), "`sweeps`")
  expect_input_error(mswdro_joint(sites, rho = 1), "Unknown argument")
  expect_input_error(mswdro_joint(~ . | place), "needs its data")
})
