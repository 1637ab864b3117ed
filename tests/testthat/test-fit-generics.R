made <- every_fit()
target <- made$sim$target

for (kind in names(made$fits)) {
  fit <- made$fits[[kind]]

  test_that(paste("the graph of a", kind, "fit converts"), {
    weights <- as.matrix(fit)
    expect_identical(weights, adjacency(fit))
    table <- tidy(fit)
    expect_identical(table$estimate, weights[cbind(table$from, table$to)])
    expect_identical(table$estimate, unname(coef(fit)[table$term]))
    expect_identical(nrow(tidy(fit, all = TRUE)), 15L)
    expect_equal(igraph::ecount(as.igraph(fit)), nrow(table))
    skip_if_not_installed("tidygraph")
    graph <- tidygraph::as_tbl_graph(fit)
    expect_s3_class(graph, "tbl_graph")
    expect_identical(igraph::E(graph)$weight, table$estimate)
    skip_if_not_installed("qgraph")
    drawn <- qgraph::qgraph(weights, DoNotPlot = TRUE)$Edgelist
    expect_equal(sort(drawn$weight), sort(table$estimate))
    expect_false(any(drawn$directed))
  })

  test_that(paste("a", kind, "fit has fitted values and residuals"), {
    # A node's residual is its row of the precision, over the diagonal.
    k <- model_density(fit)$precision / scale_products(fit)
    expected <- scale(target, scale = FALSE) %*% t(k / diag(k))
    expect_equal(residuals(fit), expected)
    expect_equal(fitted(fit), target - expected)
    expect_identical(dim(fitted(fit, site = "source2")), c(60L, 6L))
    table <- augment(fit)
    expect_identical(table$.row, 1:25)
    expect_equal(table$.resid_V3, expected[, 3])
    expect_equal(table$.fitted_V3 + table$.resid_V3, table$V3)
    expect_equal(augment(fit, target[2:3, 6:1])$.resid_V1, expected[2:3, 1])
  })

  test_that(paste("a", kind, "fit is described in one line"), {
    expect_identical(nobs(fit), 25)
    expect_identical(nobs(fit), nobs(logLik(fit)))
    line <- glance(fit)
    expect_equal(
      as.list(line[c("nodes", "edges", "sources", "nobs", "logLik")]),
      list(
        nodes = 6, edges = nrow(edge_table(fit)), sources = 3, nobs = 25,
        logLik = as.numeric(logLik(fit))
      )
    )
    expect_s3_class(summary(fit), "summary.mswdro_fit")
  })
}

test_that("every fit's glance has the same columns", {
  fits <- c(made$fits, list(single = wdro_precision(cov(target))))
  table <- do.call(rbind, lapply(fits, glance))
  expect_identical(nrow(table), length(fits))
  expect_identical(table["dense", "target_weight"], weights(fits$dense)[[4]])
  expect_true(all(is.na(table[c("sparse", "single"), "target_weight"])))
})

test_that("a fit without rows says so, and what to use", {
  single <- wdro_laplacian(cov(target))
  summarised <- mswdro(made$sim$sources, site_summary(target))
  free <- mswdro(made$sim$sources)
  for (generic in list(fitted, residuals, augment)) {
    expect_input_error(generic(single), "covariance holds no rows.*newdata")
    expect_input_error(generic(summarised), "\"target\" is a summary.*newdata")
    expect_input_error(generic(free), "no rows of a target.*`site`")
    expect_identical(nrow(generic(free, site = "source1")), 60L)
  }
  expect_input_error(nobs(single), "number of rows.*site_summary")
  expect_input_error(row_weights(single), "no rows")
  expect_identical(c(nobs(summarised), nobs(free)), c(25, 180))
  expect_identical(unique(row_weights(summarised)$site), names(free$sites))
  expect_identical(nrow(augment(single, target)), 25L)
})

test_that("a fit without edges has an empty tidy table", {
  table <- tidy(wdro_precision(diag(3)))
  expect_named(table, c("term", "from", "to", "estimate"))
  expect_identical(nrow(table), 0L)
})

test_that("rows keep the numbers and the order that the user gave", {
  rows <- made$sim$sources[[1]]
  rows[17, ] <- 30 * rows[17, ]
  rows[4, 2] <- NA
  subject <- rep(c("x", "y", "z"), 20)
  fit <- suppressMessages(mswdro(
    made$sim$sources[-1], site_subjects(rows, subject),
    model = "laplacian", family = "student", na.action = na.omit
  ))
  table <- row_weights(fit)
  expect_named(table, c("site", "row", "subject", "weight"))
  own <- table[table$site == "target", ]
  expect_identical(own$row, (1:60)[-4])
  expect_identical(own$subject, subject[-4])
  expect_identical(own$row[which.min(own$weight)], 17L)
  expect_equal(fitted(fit) + residuals(fit), rows[-4, ])
  expect_identical(augment(fit)$.weight, own$weight)
  expect_identical(augment(fit)$V1, rows[-4, 1])
  plain <- row_weights(made$fits$dense)
  expect_named(plain, c("site", "row", "weight"))
  expect_identical(plain$weight, rep(1, 205))
})

test_that("the edges of a node that the target never saw are marked", {
  expect_null(edge_table(made$fits$dense)$unseen)
  fit <- mswdro(made$sim$sources, target[, -2], na.action = na.pass)
  table <- edge_table(fit, all = TRUE)
  expect_identical(table$unseen, table$from == "V2" | table$to == "V2")
  expect_identical(unname(colSums(is.na(residuals(fit)))), c(0, 25, 0, 0, 0, 0))
  expect_false(anyNA(fitted(fit)))
  sparse <- select_edges(fit, connect = TRUE, sweeps = 20)
  expect_true(is.finite(heldout_loss(sparse, replace(target, 3, NA))))
})

test_that("augment() keeps the other columns of new rows", {
  fit <- mswdro(iris, "setosa", "Species", model = "signed", family = "rank")
  table <- augment(fit, iris[1:3, ])
  expect_identical(table[names(iris)], iris[1:3, ])
  expect_equal(table$.fitted_Petal.Width, unname(fitted(fit)[1:3, 4]))
})

test_that("confint() works, or says what to use", {
  for (fit in made$fits[c("sparse", "signed_sparse")]) {
    ends <- confint(fit, level = 0.8)
    table <- tidy(fit, conf.int = TRUE, conf.level = 0.8)
    expect_setequal(rownames(ends), table$term)
    expect_identical(table$conf.low, unname(ends[table$term, "10 %"]))
    expect_identical(table$conf.high, unname(ends[table$term, "90 %"]))
  }
  for (fit in made$fits[c("dense", "signed")]) {
    table <- tidy(fit, all = TRUE, conf.int = TRUE, replicates = 5)
    expect_true(all(table$conf.low <= table$conf.high))
    expect_true(any(table$conf.low < table$conf.high))
  }
  for (fit in made$fits[c("unrolled", "baseline")]) {
    expect_input_error(confint(fit), "cannot be repeated.*select_edges")
  }
})
