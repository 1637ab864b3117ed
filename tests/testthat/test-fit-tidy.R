cars <- mtcars[c("mpg", "disp", "wt", "qsec", "vs", "am")]
fit <- mswdro(
  ~ mpg + log(disp) + wt + qsec | am, "1",
  data = cars, model = "signed"
)

test_that("augment() adds to the data, each row in its own site's units", {
  table <- augment(fit, data = cars)
  expect_identical(table[names(cars)], cars)
  for (site in c("0", "1")) {
    own <- table[cars$am == site, ]
    expect_equal(own$.fitted_wt, unname(fitted(fit, site)[, "wt"]))
    expect_equal(own$.fitted_mpg + own$.resid_mpg, own$mpg)
  }
  manual <- cars$am == 1
  expect_equal(augment(fit, data = cars[manual, -6]), table[manual, -6])
  alone <- augment(fit, site = "0", data = cars)
  expect_identical(is.na(alone$.fitted_wt), manual)
  expect_input_error(augment(fit, site = "2", data = cars), "`site` must be")
})

test_that("omitted rows stay in the data, and other rows are new data", {
  flowers <- iris
  flowers[53, 2] <- NA
  fit <- suppressMessages(mswdro(
    flowers, "setosa", "Species",
    model = "signed", na.action = na.omit
  ))
  table <- augment(fit, data = flowers)
  expect_identical(which(is.na(table$.fitted_Petal.Width)), 53L)
  expect_equal(
    table$.resid_Petal.Width[(51:100)[-3]],
    unname(residuals(fit, "versicolor")[, 4])
  )
  other <- iris[50:1, ]
  expect_identical(augment(fit, data = other), augment(fit, other))
  expect_identical(augment(fit, other, data = flowers), augment(fit, other))
})

test_that("augment() keeps row names", {
  expect_identical(rownames(augment(fit)), rownames(cars)[cars$am == 1])
  rows <- fitted(fit)[c(1, 2, 1), ]
  expect_identical(
    rownames(augment(fit, rows)), c("Mazda RX4", "Mazda RX4 Wag", "Mazda RX4.1")
  )
})

test_that("a joint fit adds to its data", {
  set.seed(1)
  mixed <- iris[sample(150), ]
  joint <- mswdro_joint(mixed, "Species", model = "signed", sweeps = 200)
  table <- augment(joint, data = mixed)
  expect_identical(table[names(mixed)], mixed)
  expect_equal(
    table$.fitted_Sepal.Width[mixed$Species == "virginica"],
    unname(fitted(joint)$virginica[, 2])
  )
  expect_input_error(augment(joint, data = mixed[1:4]), "no column that labels")
})

test_that("igraph gets absolute weights, with their signs beside them", {
  weights <- edge_table(fit)$weight
  expect_setequal(sign(weights), c(-1, 1))
  expect_identical(igraph::E(as.igraph(fit))$weight, weights)
  graph <- as.igraph(fit, absolute = TRUE)
  expect_identical(igraph::E(graph)$weight, abs(weights))
  expect_identical(igraph::E(graph)$sign, sign(weights))
  expect_named(igraph::betweenness(graph), fit$nodes)
  expect_length(igraph::membership(igraph::cluster_louvain(graph)), 4)
  expect_input_error(as.igraph(fit, absolute = "yes"), "`absolute`")
  skip_if_not_installed("tidygraph")
  graph <- tidygraph::as_tbl_graph(fit, absolute = TRUE)
  expect_identical(igraph::E(graph)$weight, abs(weights))
})
