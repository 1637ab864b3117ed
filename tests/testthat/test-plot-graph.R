sim <- withr::with_seed(1, simulate_signed(12, 3, n_target = 60, density = 0.3))
signed <- mswdro(sim$sources, sim$target, model = "signed")
plain <- withr::with_seed(1, simulate_sites(12, 3, density = 0.3))
sparse <- withr::with_seed(1, select_edges(mswdro(plain$sources, plain$target)))
groups <- rep(c("left", "right"), 6)

# The edges' data beside what ggplot2 makes of them.
lines_of <- function(picture) {
  drawn <- ggplot2::layer_data(picture)
  looks <- drawn[c("colour", "linewidth", "linetype", "alpha")]
  cbind(picture$layers[[1]]$data, looks)
}
places <- function(...) autoplot(...)$data[c("x", "y")]

test_that("every type draws a signed fit, silently and with the seed intact", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  signed$probability <- abs(adjacency(signed))
  seed <- .Random.seed
  for (type in c(
    "network", "graph", "adjacency", "connectogram", "probability", "weights",
    "sites", "tuning", "rows"
  )) {
    expect_silent(plot(signed, type))
  }
  expect_identical(.Random.seed, seed)
})

test_that("colour shows the sign, and width and depth the weight", {
  picture <- autoplot(signed, max_edges = Inf)
  lines <- lines_of(picture)
  expect_identical(nrow(lines), count_edges(signed))
  expect_equal(lines$weight, adjacency(signed)[cbind(lines$from, lines$to)])
  expect_equal(lines$xend, picture$data$x[lines$to])
  expect_setequal(sign(lines$weight), c(-1, 1))
  colours <- grDevices::col2rgb(lines$colour)
  expect_identical(colours["blue", ] > colours["red", ], lines$weight > 0)
  expect_false(is.unsorted(abs(lines$weight)))
  expect_false(is.unsorted(lines$linewidth, strictly = TRUE))
  expect_false(is.unsorted(-colSums(colours)[lines$weight > 0]))
  expect_gt(max(lines$linewidth) / min(lines$linewidth), 5)
})

test_that("a sparse fit is drawn whole, with doubtful edges dashed", {
  sparse$laplacian[] <- laplacian_of(outer(1:12, 1:12) * (1 - diag(12)))
  picture <- autoplot(sparse)
  lines <- lines_of(picture)
  expect_identical(nrow(lines), 66L)
  expect_null(picture$labels$caption)
  doubtful <- sparse$probability[cbind(lines$from, lines$to)] < 0.9
  expect_setequal(doubtful, c(TRUE, FALSE))
  expect_identical(lines$linetype != "solid", doubtful)
  expect_identical(nrow(lines_of(autoplot(sparse, max_edges = 5))), 5L)
})

test_that("names fit inside their nodes at any size, or else stand beside", {
  for (inches in c(3, 9)) {
    withr::with_pdf(NULL, width = inches, height = inches, {
      discs <- grid::makeContent(ggplot2::layer_grob(autoplot(signed), 2)[[1]])
      text <- discs$children[[2]]
      expect_identical(text$label, signed$nodes)
      widths <- grid::convertWidth(grid::stringWidth(text$label), "pt", TRUE)
      expect_lt(
        max(widths * text$gp$fontsize / 12),
        2 * as.numeric(discs$children[[1]]$r)
      )
    })
  }
  long <- paste("A rather long name", 1:12)
  picture <- autoplot(wdro_precision(with_nodes(cov(sim$target), long)))
  expect_identical(unique(ggplot2::layer_data(picture, 2)$label), "")
  expect_identical(ggplot2::layer_data(picture, 3)$label, long)
})

test_that("the spring layout keeps the nodes apart", {
  for (count in c(2, 5, 30, 90)) {
    rows <- withr::with_seed(1, matrix(rnorm(40 * count), 40))
    picture <- autoplot(wdro_precision(cov(rows), rho = 0.2))
    unit <- lapply(picture$data[c("x", "y")], function(x) {
      x / max(diff(range(x)), 1e-9)
    })
    expect_gt(min(dist(as.data.frame(unit))), 0.5 / sqrt(count))
  }
})

test_that("layouts are taken by name, and from another fit", {
  withr::local_pdf(NULL)
  expect_identical(places(signed, layout = "spring"), places(signed))
  circle <- places(signed, layout = "circle", groups = groups)
  expect_equal(circle$x^2 + circle$y^2, rep(1, 12))
  expect_identical(circle$x > 0, groups == "left")
  kk <- places(signed, layout = igraph::layout_with_kk)
  expect_identical(places(signed, layout = "kk"), kk)
  expect_identical(places(signed, layout = "layout_with_kk"), kk)
  for (name in c("tree", "grid", "star", "sphere", "sugiyama", "mds")) {
    expect_silent(plot(signed, layout = name))
  }
  expect_identical(places(signed, layout = sparse), places(sparse))
  turned <- wdro_precision(cov(sim$target)[12:1, 12:1], rho = 0.1)
  expect_identical(places(turned, layout = sparse)$x, rev(places(sparse)$x))
  expect_input_error(autoplot(signed, layout = "sprung"), "`layout`.*spring")
  fewer <- wdro_precision(cov(sim$target)[-2, -2], rho = 0.1)
  expect_input_error(autoplot(signed, layout = fewer), "node \"V2\"")
})

test_that("groups may be a list of names or numbers", {
  grouped <- function(...) autoplot(signed, groups = list(...))$data$group
  expect_identical(
    grouped(B = c("V2", "V1"), A = 3:11),
    factor(rep(c("B", "A", "Other"), c(2, 9, 1)), c("B", "A", "Other"))
  )
  expect_identical(levels(grouped(1:6, 7:12)), c("Group 1", "Group 2"))
  expect_input_error(grouped(A = "V13"), "Group \"A\".*V13")
  expect_input_error(grouped(A = 1:2, B = 2:3), "\"V2\" in more than one")
})

test_that("nodes that the target never saw are marked", {
  withr::local_pdf(NULL)
  fit <- mswdro(
    sim$sources, sim$target[, -3],
    model = "signed", na.action = na.pass
  )
  for (type in c("network", "connectogram")) {
    picture <- expect_silent(plot(fit, type))
    expect_identical(ggplot2::layer_data(picture, 2)$square, fit$nodes == "V3")
    expect_match(picture$labels$caption, "Squares.*V3")
  }
  axis <- autoplot(fit, "adjacency")$scales$get_scales("x")$labels
  expect_identical(grep("*", axis, fixed = TRUE, value = TRUE), "V3*")
})

test_that("chords have the colour of their sign, or of their group", {
  lines <- lines_of(autoplot(signed, "connectogram", groups = groups))
  colours <- grDevices::col2rgb(lines$colour)
  expect_identical(colours["blue", ] > colours["red", ], lines$weight > 0)
  lines <- lines_of(autoplot(sparse, "connectogram", groups = groups))
  own <- mswdro_colours(2)[match(groups, groups)]
  expect_identical(lines$colour, ifelse(
    own[lines$from] == own[lines$to], own[lines$from], "grey45"
  ))
})

test_that("a signed heat map diverges around zero", {
  picture <- autoplot(signed, "adjacency", compare = sim$precision)
  values <- picture$data$value
  expect_equal(values, c(adjacency(signed), partials_of(sim$precision)))
  colours <- grDevices::col2rgb(ggplot2::layer_data(picture)$fill)
  clear <- values == 0 | abs(values) > 0.02
  expect_equal(
    sign(colours["blue", ] - colours["red", ])[clear], sign(values)[clear]
  )
  limits <- picture$scales$get_scales("fill")$limits
  expect_identical(limits[1], -limits[2])
})

test_that("a signed search has a cell for every trial, along rho", {
  trials <- signed$tuning$trials
  picture <- autoplot(signed, "tuning")
  cells <- ggplot2::layer_data(picture)
  expect_identical(nrow(unique(cells[c("PANEL", "x", "y")])), nrow(trials))
  expect_identical(nlevels(cells$PANEL), length(unique(trials$epsilon)))
  expect_equal(picture$data$size, factor(signif(trials$rho, 2)))
  fixed <- mswdro(sim$sources, sim$target, model = "signed", rho = 0.05)
  expect_identical(autoplot(fixed, "tuning")$labels$x, "epsilon")
})

test_that("the lowest rows are numbered as in the data", {
  withr::local_pdf(NULL)
  target <- sim$target
  target[2, 1] <- NA
  target[40, ] <- 12 * target[40, ]
  fit <- suppressMessages(suppressWarnings(
    mswdro(sim$sources, target, model = "signed", na.action = na.omit)
  ))
  rows <- expect_silent(plot(fit, "rows"))$data
  expect_identical(levels(rows$panel)[1], "target")
  own <- rows[rows$panel == "target", ]
  expect_identical(own$row, c(1L, 3:60))
  expect_equal(own$weight, fit$sites$target$row_weights)
  expect_identical(own$label[which.min(own$weight)], "40")
  fit$sites$source2$row_weights <- NULL
  alike <- expect_silent(plot(fit, "rows", sites = "source2"))$data
  expect_identical(alike$weight, rep(1, 200))
  expect_input_error(autoplot(fit, "rows", sites = "nowhere"), "nowhere")
  expect_input_error(autoplot(sparse, "rows"), "family = \"student\"")
})

test_that("single, unrolled and baseline fits are drawn with their weights", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  corpus <- replicate(6, simulate_sites(12, 3), simplify = FALSE)
  network <- train_unrolled(corpus, layers = 2, steps = 2)
  for (fit in list(
    wdro_laplacian(cov(plain$target), epsilon = 0.1),
    predict(network, plain$sources, plain$target),
    fit_baseline("sigrep", plain$sources, plain$target)
  )) {
    lines <- lines_of(expect_silent(plot(fit, max_edges = Inf)))
    expect_equal(sort(lines$weight), sort(edge_table(fit)$weight))
    for (type in c("adjacency", "connectogram")) expect_silent(plot(fit, type))
  }
})
