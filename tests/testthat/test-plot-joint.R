sim <- withr::with_seed(1, simulate_signed(8, 10, n_source = 50, density = 0.3))
joint <- withr::with_seed(1, select_edges(mswdro_joint(sim$sources)))
windows <- withr::with_seed(1, mswdro_windows(do.call(rbind, sim$sources), 50))

test_that("every type draws, silently and with the seed intact", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  seed <- .Random.seed
  expect_silent(plot(joint, sites = 1:2))
  for (type in c("time", "graph", "adjacency")) {
    expect_silent(plot(windows, type))
  }
  expect_identical(.Random.seed, seed)
  expect_input_error(autoplot(joint, "time"), "`type` must be one of")
  expect_input_error(autoplot(windows, sites = 1), "does not use `sites`")
})

test_that("the sites share one layout and one scale", {
  picture <- autoplot(joint, sites = c(3, 1), labels = FALSE)
  expect_identical(levels(picture$data$panel), names(joint$fits)[c(3, 1)])
  expect_identical(picture$data$x[1:8], picture$data$x[9:16])
  own <- autoplot(joint$fits[[2]], layout = joint)$data
  expect_identical(picture$data$x[1:8], own$x)
  lines <- picture$layers[[1]]$data
  for (site in levels(lines$panel)) {
    expect_equal(
      sort(lines$weight[lines$panel == site]),
      sort(edge_table(joint$fits[[site]])$weight)
    )
  }
  widths <- ggplot2::layer_data(picture)$linewidth
  expect_false(is.unsorted(widths[order(abs(lines$weight))]))
  cells <- autoplot(joint, "adjacency", sites = 2)$data
  expect_equal(cells$value, c(adjacency(joint$fits[[2]])))
})

test_that("many sites are capped, and windows spread over the series", {
  expect_match(autoplot(joint)$labels$caption, "9 of 10 sites")
  picture <- autoplot(windows, "graph")
  expect_match(picture$labels$caption, "9 of 10 windows")
  expect_identical(
    levels(picture$data$panel)[c(1, 9)], names(windows$fits)[c(1, 10)]
  )
  expect_input_error(autoplot(joint, sites = 11), "`sites`.*11")
})

test_that("edges over time are the windows' weights, below the changes", {
  picture <- autoplot(windows, max_edges = 4)
  cells <- picture$data
  weights <- sapply(windows$fits, coef)
  rownames(weights) <- sub("--", " - ", rownames(weights))
  expect_equal(cells$weight, weights[cbind(cells$pair, cells$window)])
  expect_setequal(cells$pair, names(sort(-apply(weights, 1, var)))[1:4])
  expect_equal(unique(cells$start) + 0.5, windows$windows$first)
  expect_match(picture$labels$caption, "4 edges of")
  changes <- ggplot2::layer_data(picture, 3)
  expect_equal(changes$x, windows$changes$row + 0.5)
  top <- max(ggplot2::layer_data(picture, 2)$yintercept)
  expect_equal(changes$y / top, windows$changes$probability)
})

test_that("windows without edges are drawn", {
  withr::local_pdf(NULL)
  windows$fits[] <- list(wdro_precision(with_nodes(diag(8), windows$nodes)))
  expect_match(expect_silent(plot(windows))$labels$caption, "No window")
  expect_silent(plot(windows, "graph", sites = 1:2))
})

test_that("the tables of a joint fit are drawn", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  table <- node_table(joint)
  values <- expect_silent(plot(table, "strength", sites = 2))$data
  own <- table[table$site == names(joint$fits)[2], ]
  expect_equal(values$value, own$strength)
  expect_equal(values$upper, own$strength_upper)
  table <- edge_differences(joint, 0.1, between = names(joint$fits)[1:2])
  picture <- expect_silent(plot(table))
  expect_equal(picture$data$probability, table$probability)
  expect_identical(picture$labels$subtitle, "From source1 to source2")
  expect_silent(plot(table, "graph", layout = joint))
  table <- edge_intervals(joint$fits[[1]], replicates = 20)
  expect_equal(expect_silent(plot(table))$data$lower, table$lower)
})
