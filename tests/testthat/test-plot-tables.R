classed <- function(class, ...) {
  structure(data.frame(...), class = c(class, "data.frame"))
}
intervals <- classed(
  "mswdro_intervals",
  from = c("01", "01", "2"), to = c("2", "NA", "NA"),
  weight = c(-0.5, 0.3, 0.1), lower = c(-0.6, 0.2, 0), upper = c(-0.4, 0.5, 0.2)
)
differences <- classed(
  "mswdro_differences",
  from = c("V1", "V2", "V1"), to = c("V2", "V3", "V4"),
  difference = factor(c(2, 3, 2), 1:3, c("gained", "lost", "reversed")),
  probability = c(0.7, 0.95, 0.6)
)
nodes <- classed(
  "mswdro_nodes",
  node = c("10", "9", "a"), degree = c(1, 2, 1), strength = c(0.2, 0.7, 0.5),
  strength_lower = c(0.1, 0.5, 0.3), strength_upper = c(0.3, 0.8, 0.6),
  closeness = c(NaN, 0.3, 0.2)
)

test_that("each interval is drawn at its edge, by weight", {
  withr::local_pdf(NULL)
  picture <- expect_silent(plot(intervals))
  expect_identical(levels(picture$data$pair), c("01 - 2", "2 - NA", "01 - NA"))
  bars <- ggplot2::layer_data(picture, 2)
  expect_equal(bars$xmin, intervals$lower)
  expect_equal(bars$xmax, intervals$upper)
  points <- ggplot2::layer_data(picture, 3)
  expect_equal(points$x, intervals$weight)
  expect_identical(points$colour, unname(sign_colours[c(2, 1, 1)]))
  expect_equal(points$shape, c(19, 19, 21))
  two <- autoplot(intervals, max_edges = 2)
  expect_equal(two$data$weight, c(-0.5, 0.3))
  expect_match(two$labels$caption, "2 strongest edges of 3")
  expect_silent(plot(intervals[0, ]))
  intervals$upper <- NULL
  expect_input_error(autoplot(intervals), "lacks the column \"upper\"")
})

test_that("differences are drawn by probability, and keep their colours", {
  withr::local_pdf(NULL)
  points <- ggplot2::layer_data(expect_silent(plot(differences)), 2)
  expect_equal(points$x, differences$probability)
  expect_equal(as.numeric(points$y), rank(differences$probability))
  expect_identical(points$colour == points$colour[1], c(TRUE, FALSE, TRUE))
  alone <- ggplot2::layer_data(autoplot(differences[2, ]), 2)
  expect_identical(alone$colour, points$colour[2])
  for (type in c("list", "graph")) {
    none <- expect_silent(plot(differences[0, ], type))
    expect_match(ggplot2::layer_data(none)$label, "No difference")
  }
  expect_input_error(autoplot(differences, layout = "kk"), "not use `layout`")
})

test_that("differences are drawn on a fit's layout", {
  withr::local_pdf(NULL)
  fit <- wdro_precision(toeplitz(0.5^(0:5)))
  picture <- expect_silent(plot(differences, "graph", layout = fit))
  places <- autoplot(fit)$data
  lines <- ggplot2::layer_data(picture)
  expect_equal(lines$x, places$x[c(1, 2, 1)])
  expect_equal(lines$yend, places$y[2:4])
  expect_identical(nrow(picture$data), 6L)
  expect_identical(nrow(expect_silent(plot(differences, "graph"))$data), 4L)
})

test_that("centralities are drawn with the intervals that they have", {
  withr::local_pdf(NULL)
  values <- expect_silent(plot(nodes))$data
  expect_identical(levels(values$node), c("10", "a", "9"))
  expect_identical(levels(values$panel), c("Degree", "Strength", "Closeness"))
  expect_equal(values$value, c(nodes$degree, nodes$strength, nodes$closeness))
  bars <- ggplot2::layer_data(autoplot(nodes, "strength"))
  expect_equal(bars$xmin[order(bars$y)], sort(nodes$strength_lower))
  expect_silent(plot(nodes, "degree"))
  expect_input_error(autoplot(nodes, "betweenness"), "`measures` must be one")
  expect_input_error(autoplot(nodes, sites = 1), "joint fit")
})

test_that("centralities of many sites are capped, or picked", {
  withr::local_pdf(NULL)
  many <- nodes[rep(1:3, 6), ]
  many$site <- rep(letters[1:6], each = 3)
  many$degree <- 1:18
  expect_match(expect_silent(plot(many))$labels$caption, "4 of 6 sites")
  expect_equal(autoplot(many, "degree", sites = "e")$data$value, 13:15)
})
