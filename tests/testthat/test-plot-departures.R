# Five sites share a chain. One adds an edge, one lacks one, one reverses one.
chain <- diag(6) - 0.4 * (abs(outer(1:6, 1:6, `-`)) == 1)
changed <- function(i, j, value) replace(chain, cbind(c(i, j), c(j, i)), value)
truths <- list(
  plain = chain, adds = changed(1, 6, 0.3), also = chain,
  lacks = changed(3, 4, 0), reverses = changed(1, 2, 0.4)
)
joint <- withr::with_seed(1, mswdro_joint(
  lapply(truths, function(x) matrix(rnorm(6000), 1000) %*% chol(solve(x))),
  model = "signed", family = "gaussian", sweeps = 400
))

drawn_lines <- function(picture) {
  lines <- rbind(picture$layers[[1]]$data, picture$layers[[2]]$data)
  paste(lines$panel, lines$from, lines$to, lines$kind)
}

test_that("a joint plot marks the true differences, and nothing else", {
  withr::local_pdf(NULL)
  for (fit in list(joint, select_edges(joint))) {
    picture <- expect_silent(plot(fit))
    expect_identical(levels(picture$data$panel), c("shared", names(joint)))
    lines <- drawn_lines(picture)
    expect_setequal(grep("as shared", lines, value = TRUE, invert = TRUE), c(
      paste("shared", 1:5, 2:6, "positive"),
      "adds 1 6 negative", "lacks 3 4 lacking", "reverses 1 2 negative"
    ))
    expect_length(grep("as shared", lines), 23)
    own <- picture$layers[[1]]$data
    grey <- ggplot2::layer_data(picture)$colour == "grey82"
    expect_identical(grey, own$kind == "as shared")
  }
})

test_that("the shared graph is drawn by its name", {
  cells <- autoplot(joint, "adjacency", sites = "shared")$data
  expect_equal(cells$value, c(adjacency(joint$shared)))
  names(joint$fits)[names(joint) == "adds"] <- "shared"
  lines <- drawn_lines(autoplot(joint))
  expect_true("shared 1 6 negative" %in% lines)
  expect_true("shared 1 1 2 positive" %in% lines)
})

test_that("Laplacians under a mask, and sites without edges, are drawn", {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  sim <- simulate_sites(6, 3, 60)
  mask <- abs(outer(1:6, 1:6, `-`)) < 4
  masked <- suppressWarnings(
    mswdro_joint(sim$sources, model = "laplacian", mask = mask, sweeps = 100)
  )
  own <- expect_silent(plot(masked))$layers[[1]]$data
  expect_true(all(mask[cbind(own$from, own$to)]))
  none <- expect_silent(plot(joint, max_edges = 0))
  expect_length(drawn_lines(none), 0)
})

test_that("only the heaviest of many differences are drawn", {
  edges <- data.frame(weight = c(9, -4, 1, 3, 0.1), differs = 1:5 %in% 2:4)
  expect_identical(leading_departures(edges, 2)$weight, c(9, -4, 3, 0.1))
})

test_that("lines and their legend follow the size of the picture", {
  # The widths of the blue strokes, as a PDF file states them.
  widths <- function(inches, ...) {
    path <- withr::local_tempfile()
    withr::with_pdf(
      path, plot(...),
      width = inches, height = inches, compress = FALSE
    )
    text <- iconv(readLines(path, warn = FALSE), "latin1", "ASCII", "")
    in_force <- function(pattern) {
      found <- grepl(pattern, text)
      c(NA, text[found])[cumsum(found) + 1]
    }
    blue <- grepl(" S$|^S$", text) & in_force(" SCN$") %in%
      "0.000 0.447 0.698 SCN"
    range(as.numeric(sub(" w$", "", in_force("^[0-9.]+ w$")[blue])))
  }
  fit <- select_edges(joint)$shared
  for (type in c("network", "connectogram")) {
    ratio <- widths(14, fit, type) / widths(7, fit, type)
    expect_gt(min(ratio), 1.9)
    expect_equal(ratio[1], ratio[2], tolerance = 0.02)
  }
})

test_that("of many nodes, the most central are drawn", {
  table <- data.frame(node = paste0("n", 1:60), strength = c(31:60, 1:30))
  class(table) <- c("mswdro_nodes", "data.frame")
  picture <- autoplot(table)
  expect_setequal(picture$data$value, 11:60)
  expect_match(picture$labels$caption, "50 most central of 60")
  expect_length(autoplot(table, max_nodes = Inf)$data$value, 60)
  expect_input_error(autoplot(table, max_nodes = 0), "`max_nodes`")
})

test_that("long titles keep what tells the panels apart", {
  files <- paste0("sub-0", 1:2, "_task-rest_atlas-Schaefer_timeseries")
  expect_identical(
    own_parts(c("shared", files)), c("shared", "sub-01", "sub-02")
  )
  clashing <- own_parts(c("sub-01", files))
  expect_false(anyDuplicated(clashing) > 0)
  expect_identical(own_parts(files[1]), files[1])
  expect_identical(match_sites(c("sub-02", files[1], "x"), files), c(2:1, NA))
})
