series_fit <- function() {
  set.seed(1)
  select_edges(mswdro(NULL, var_rows(400), lags = 1), sweeps = 100)
}

# The rows of a plot's layer as "from to", by the nodes at their ends.
drawn_pairs <- function(picture, layer, nodes = letters[1:5]) {
  lines <- picture$layers[[layer]]$data
  paste(nodes[lines$from], nodes[lines$to])
}

test_that("a fit with lags has both graphs on one layout", {
  fit <- series_fit()
  picture <- autoplot(fit)
  panels <- split(picture$data[c("x", "y")], picture$data$panel)
  expect_named(panels, c("Within a step", "One step later"))
  expect_equal(panels[[1]], panels[[2]], ignore_attr = TRUE)
  edges <- edge_table(fit)
  expect_setequal(drawn_pairs(picture, 1), paste(edges$from, edges$to))
  expect_setequal(
    drawn_pairs(picture, 2), c("a c", "d b", paste(letters, letters)[1:5])
  )
  for (alone in list(autoplot(fit, lag = 0), autoplot(fit, lag = 1))) {
    expect_equal(alone$data[c("x", "y")], panels[[1]], ignore_attr = TRUE)
  }
  withr::local_pdf(NULL)
  expect_silent(print(picture))
  expect_silent(print(autoplot(fit, layout = "circle", labels = FALSE)))
  expect_silent(print(autoplot(fit, max_edges = 0)))
  expect_error(autoplot(fit, lag = 2), "at most 1")
  expect_error(autoplot(fit, lag = "a"), "`lag` must be")
})

test_that("an arrow ends at the rim of the node that it acts on", {
  withr::local_pdf(NULL, width = 5, height = 5)
  nodes <- data.frame(x = c(0.2, 0.8), y = 0.5)
  arrow <- data.frame(
    x = 0.2, y = 0.5, xend = 0.8, yend = 0.5, linewidth = 1, colour = "red",
    linetype = 1, mutual = FALSE
  )
  head <- arrow_grobs(arrow, nodes, 0.1)[[1]]$children[[2]]
  x <- grid::convertX(head$x, "npc", TRUE)
  expect_equal(x[1], 0.7, tolerance = 0.02)
  expect_true(all(x[-1] < x[1]))
})

test_that("the map of evidence has each pair's kind", {
  fit <- series_fit()
  cells <- split(autoplot(fit, "evidence")$data, ~panel)
  for (lag in 0:1) {
    table <- edge_table(fit, all = TRUE, lag = lag)
    table <- table[table$from != table$to, ]
    drawn <- cells[[lag + 1]]
    at <- match(
      paste(table$from, table$to), paste(letters[drawn$y], letters[drawn$x])
    )
    expect_identical(drawn$value[at], table$evidence)
  }
  dense <- mswdro(NULL, chain_rows(50), model = "signed")
  expect_error(autoplot(dense, "evidence"), "select_edges")
  expect_error(autoplot(dense, "loadings"), class = "mswdro_layer_error")
})

test_that("loadings are drawn, and sites' are rotated onto the shared ones", {
  set.seed(2)
  sites <- replicate(2, factor_rows(150), FALSE)
  joint <- mswdro_joint(sites, hidden = 1, sweeps = 60)
  for (fit in list(joint[[1]], joint)) {
    shown <- if (inherits(fit, "mswdro_fit")) fit else fit$shared
    picture <- autoplot(fit, "loadings")
    expect_equal(picture$data$loading, c(factor_loadings(shown)))
    expect_no_error(ggplot2::ggplot_build(picture))
  }
  target <- matrix(rnorm(12), 6)
  turn <- qr.Q(qr(matrix(rnorm(4), 2)))
  expect_equal(turned_towards(target %*% turn, target), target)
})

test_that("no window is drawn across one that was left out", {
  set.seed(3)
  x <- chain_rows(160)
  x[41:80, ] <- NA
  windows <- suppressMessages(suppressWarnings(
    mswdro_windows(x, 40, model = "signed", na.action = na.omit, sweeps = 60)
  ))
  picture <- autoplot(windows)
  expect_setequal(picture$data$end - picture$data$start, 40)
  expect_setequal(picture$data$start, c(0.5, 80.5, 120.5))
  expect_match(picture$labels$caption, "Grey rows")
})

test_that("a joint fit draws its sites' lags, its clusters and their graphs", {
  set.seed(4)
  sites <- stats::setNames(replicate(4, var_rows(80), FALSE), LETTERS[1:4])
  clusters <- c(A = "ill", B = "ill", C = "well", D = "well")
  joint <- select_edges(
    mswdro_joint(sites, lags = 1, clusters = clusters, sweeps = 100)
  )
  picture <- autoplot(joint, "network", sites = "C", lag = 1)
  effects <- edge_table(joint[["C"]], lag = 1)
  expect_setequal(drawn_pairs(picture, 2), paste(effects$from, effects$to))
  picture <- autoplot(joint, "network", sites = c("well", "shared"))
  expect_identical(levels(picture$data$panel), c("well", "shared"))
  drawn <- autoplot(joint, "clusters")$data
  expect_identical(as.character(drawn$cluster), unname(clusters[drawn$site]))
})
