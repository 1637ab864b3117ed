sim <- withr::with_seed(1, simulate_sites(12, 3, density = 0.3))
fit <- mswdro(sim$sources, sim$target, solver = "admm")
groups <- rep(c("left", "right"), 6)

test_that("every type draws, silently and without touching the seed", {
  withr::local_pdf(NULL)
  fit$probability <- adjacency(fit) / max(adjacency(fit))
  set.seed(1)
  results <- list(
    pooling_bias(fit), risk_bounds(fit, 0.2, draws = 2),
    ambiguity_radius(fit, gap = "leave_one_out", replicates = 9)
  )
  seed <- .Random.seed
  for (type in c(
    "network", "adjacency", "connectogram", "probability", "weights", "sites",
    "tuning", "convergence"
  )) {
    expect_silent(print(autoplot(fit, type) + ggplot2::labs(title = type)))
  }
  for (result in results) expect_silent(plot(result))
  expect_identical(.Random.seed, seed)
})

test_that("plot() draws inside a loop, and returns the picture", {
  folder <- withr::local_tempdir()
  withr::with_pdf(file.path(folder, "%d.pdf"), onefile = FALSE, {
    for (i in 1:2) shown <- withVisible(plot(fit, "weights"))
  })
  expect_length(dir(folder), 2)
  expect_s3_class(shown$value, "ggplot")
  expect_false(shown$visible)
})

test_that("a dense graph is cut to heavy edges, and says so", {
  dense <- fit_untuned(NULL, target = sim$target)
  dense$laplacian[] <- laplacian_of(outer(1:12, 1:12) * (1 - diag(12)))
  picture <- autoplot(dense)
  edges <- picture$layers[[1]]$data
  expect_lte(nrow(edges), 36)
  expect_setequal(c(edges$from, edges$to), 1:12)
  expect_match(picture$labels$caption, paste(nrow(edges), "heavy edges of 66"))
  drawn <- function(count) autoplot(dense, max_edges = count)$layers[[1]]$data
  expect_identical(drawn(2)$weight, c(120, 132))
  expect_identical(nrow(drawn(Inf)), 66L)
})

test_that("coordinates and groups are matched by name", {
  xy <- data.frame(y = 12:1, x = -(12:1), row.names = rev(fit$nodes))
  nodes <- autoplot(
    fit,
    layout = xy, groups = rev(setNames(groups, fit$nodes)), labels = "V3"
  )$data
  expect_equal(nodes$x, -(1:12))
  expect_identical(as.character(nodes$group), groups)
  expect_identical(which(nodes$label != ""), 3L)
  circle <- autoplot(fit, layout = igraph::layout_in_circle)$data
  expect_equal(circle$x^2 + circle$y^2, rep(1, 12))
})

test_that("heat maps show each graph's own weights, side by side", {
  cells <- autoplot(
    fit, "adjacency",
    compare = list(Truth = sim$laplacian[12:1, 12:1], Ours = fit),
    groups = groups
  )$data
  expect_identical(levels(cells$panel), c("Truth", "Ours"))
  pairs <- as.matrix(cells[1:144, c("from", "to")])
  expect_equal(
    cells$value, c(adjacency_of(sim$laplacian)[pairs], adjacency(fit)[pairs])
  )
  cells <- autoplot(fit, "adjacency", compare = sim$laplacian, relative = TRUE)
  expect_equal(
    c(tapply(cells$data$value, cells$data$panel, max)),
    c("MS-WDRO" = 1, Reference = 1)
  )
})

test_that("a connectogram keeps each group together", {
  nodes <- autoplot(fit, "connectogram", groups = groups)$data
  expect_identical(nodes$x > 0, groups == "left")
})

test_that("the map keeps distances that fit in a plane", {
  distances <- as.matrix(dist(cbind(c(0, 3, 0, 1), c(0, 0, 4, 1))))
  expect_equal(c(dist(flat_map(distances)$xy)), c(as.dist(distances)))
})

test_that("long names are shortened, but never into the same label", {
  names <- paste0(strrep("\u00e9", 20), c("a", "b", "c"), strrep("x", 10))
  names[3] <- paste0(names[3], "_R")
  expect_identical(nchar(short_names(names)), c(31L, 31L, 24L))
})

test_that("fits with isolated nodes, no edges or one site are drawn", {
  withr::local_pdf(NULL)
  expect_silent(plot(bare_fit(fit, 3), groups = groups))
  for (type in c("network", "adjacency", "connectogram")) {
    expect_silent(plot(bare_fit(fit, 12), type))
  }
  expect_silent(plot(mswdro(NULL, sim$target), "sites"))
  expect_silent(plot(mswdro(sim$sources, epsilon = 0.1), "tuning"))
})

test_that("annotations go to their sites", {
  annotated <- function(x) autoplot(fit, "weights", annotation = x)$data
  bars <- annotated(c(source3 = "c", source1 = "a", source2 = "b"))
  expect_identical(as.character(bars$fill), c("a", "b", "c", "target"))
  expect_match(annotated(c(5, 6, 7, 8))$text[4], "(8)", fixed = TRUE)
})

test_that("a plot that cannot be drawn says why", {
  bare <- bare_fit(fit)
  expect_input_error(autoplot(bare, "probability"), "select_edges")
  expect_input_error(autoplot(bare, "weights"), "no site weights")
  expect_input_error(autoplot(bare, "tuning"), "no search")
  expect_input_error(autoplot(bare, "convergence"), "solver = \"admm\"")
  expect_input_error(autoplot(fit, "pie"), "`type` must be one of")
  expect_input_error(autoplot(fit, compare = bare), "does not use `compare`")
  expect_input_error(autoplot(fit, groups = 1:3), "each of the 12 nodes")
  expect_input_error(autoplot(fit, labels = "V13"), "V13")
  expect_input_error(
    autoplot(fit, layout = cbind(1:12, c(1, NA, 3:12))), "node \"V2\""
  )
  expect_input_error(
    autoplot(fit, "adjacency", compare = list(A = adjacency(fit))),
    "Graph \"A\" of `compare` is not a Laplacian"
  )
})
