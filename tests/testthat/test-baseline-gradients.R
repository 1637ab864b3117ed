untrained_weights <- function(shape, site) {
  weights <- NULL
  schedule <- list(
    steps = 0, batch = 1, checkpoints = 1, fewest_rows = 5, most_rows = 5,
    center = TRUE
  )
  cpp_baseline_train(
    shape, list(site$target), list(site$laplacian), schedule, 1L,
    function(step, x) weights <<- x, core_control(1)
  )
  weights
}

# Compares the derivative along each of `parts`, a list of index vectors, with
# central differences.
expect_gradient <- function(shape, sizes, parts, shift = 0) {
  sites <- lapply(sizes, simulate_sites, 0, n_target = 6, density = 0.4)
  covariances <- lapply(sites, function(s) center_matrix(cov(s$target)))
  truths <- lapply(sites, `[[`, "laplacian")
  weights <- untrained_weights(shape, sites[[1]])
  weights <- weights + rnorm(length(weights), sd = 0.05)
  weights[seq_along(shift)] <- weights[seq_along(shift)] + shift
  loss <- function(x) cpp_baseline_loss(shape, x, covariances, truths, 1L)
  gradient <- loss(weights)$gradient
  slopes <- vapply(parts(length(weights)), function(part) {
    direction <- replace(0 * weights, part, rnorm(length(part)))
    move <- 1e-6 * direction / sqrt(sum(direction^2))
    change <- loss(weights + move)$loss - loss(weights - move)$loss
    c(change / 2, sum(gradient * move)) / 1e-6
  }, numeric(2))
  expect_gt(mean(abs(slopes[1, ]) > 1e-6), 0.8)
  errors <- abs(slopes[1, ] - slopes[2, ]) / (abs(slopes[1, ]) + 1e-3)
  expect_lt(max(errors), 1e-4)
}

runs_of <- function(indices, count) {
  split(indices, even_runs(length(indices), count))
}

test_that("GLAD's gradient matches finite differences on singular data", {
  set.seed(1)
  expect_gradient(list(method = "glad"), c(5, 9), seq_len)
})

test_that("L2G's gradient matches finite differences", {
  set.seed(2)
  # Longer steps than the untrained ones make the edges active.
  longer <- rep(c(2, 0, 0), 20)
  shape <- list(method = "l2g", nodes = 6, decoder = FALSE)
  expect_gradient(shape, c(6, 8), seq_len, longer)
  shape$decoder <- TRUE
  expect_gradient(shape, c(6, 6), function(size) {
    c(as.list(1:60), runs_of(61:size, 150))
  }, longer)
})

test_that("DeepGraph's gradient matches finite differences", {
  set.seed(3)
  # One graph is smaller than the dilation, and one is larger.
  shape <- list(method = "deepgraph", permutations = 1)
  expect_gradient(shape, c(4, 7), function(size) {
    c(runs_of(1:1051, 12), runs_of(1052:size, 30))
  })
})

test_that("L2G's layers follow the primal-dual recursion", {
  set.seed(4)
  s <- center_matrix(random_covariance(6))
  steps <- matrix(exp(rnorm(60, c(-2, 0, 0), 0.2)), 3)
  ends <- which(lower.tri(s), arr.ind = TRUE)
  b <- outer(1:6, ends[, 1], `==`) + outer(1:6, ends[, 2], `==`)
  y <- pair_differences(s)[ends] / 2
  w <- numeric(15)
  v <- numeric(6)
  for (k in 1:20) {
    gamma <- steps[1, k]
    descend <- function(x, u) {
      x - gamma * (2 * steps[3, k] * x + 2 * y + crossprod(b, u))
    }
    r1 <- descend(w, v)
    r2 <- v + gamma * b %*% w
    p1 <- pmax(r1, 0)
    p2 <- (r2 - sqrt(r2^2 + 4 * gamma * steps[2, k])) / 2
    w <- w - r1 + descend(p1, p2)
    v <- v - r2 + p2 + gamma * b %*% p1
  }
  shape <- list(method = "l2g", nodes = 6, decoder = FALSE)
  found <- cpp_baseline_predict(shape, log(c(steps)), s, 1L, core_control(1))
  expect_gt(max(w), 0.1)
  expect_equal(-found[ends], pmax(c(w), 0))
})

test_that("GLAD's layers follow the alternating minimisation", {
  set.seed(5)
  s <- center_matrix(random_covariance(6))
  # With zero weights, the perceptrons give the sigmoids of their last biases.
  weights <- replace(numeric(42), c(1, 29, 42), c(log(0.7), -3, 0.4))
  z <- solve(s + 1 + 0.7 * diag(6))
  for (lambda in c(1, rep(plogis(0.4), 14))) {
    g <- (s + 1) / lambda - z
    theta <- (matrix_power(crossprod(g) + 4 / lambda * diag(6), 0.5) - g) / 2
    z <- sign(theta) * pmax(abs(theta) - plogis(-3), 0)
  }
  found <- cpp_baseline_predict(
    list(method = "glad"), weights, s, 1L, core_control(1)
  )
  expect_lt(min(z), -0.05)
  expect_equal(found[lower.tri(z)], pmin(z[lower.tri(z)], 0))
})

test_that("DeepGraph's blocks are the dilated convolutions", {
  set.seed(6)
  sim <- simulate_sites(7, 0, density = 0.4)
  shape <- list(method = "deepgraph", permutations = 1)
  weights <- rnorm(length(untrained_weights(shape, sim)), sd = 0.3)
  used <- 0
  take <- function(count) weights[(used <<- used + count) - count + 1:count]
  last <- take(51)
  pixels <- expand.grid(i = 1:7, j = 1:7)
  image <- matrix(cor(sim$target))
  for (dilation in c(1, 5, 5, 5, 5)) {
    taps <- expand.grid(i = -1:1, j = -1:1) * dilation
    patches <- do.call(cbind, Map(function(i, j) {
      at <- match(paste(pixels$i + i, pixels$j + j), do.call(paste, pixels), 50)
      rbind(image, 0)[at, ]
    }, taps$i, taps$j))
    f <- tcrossprod(patches, matrix(take(50 * ncol(patches)), 50))
    g <- tcrossprod(patches, matrix(take(50 * ncol(patches)), 50))
    g <- g[pixels$i == pixels$j, ]
    sums <- t(scale(f + g[pixels$i, ] + g[pixels$j, ], scale = FALSE))
    norm <- matrix(take(200), 50)
    sums <- sums / sqrt(rowMeans(sums^2) + 1e-5) * norm[, 1] + norm[, 2]
    image <- t(pmax(sums, 0))
  }
  p <- plogis(c(image %*% last[1:50]) + last[51])
  y <- abs(c(cov2cor(sim$laplacian)))
  entropy <- -y * log(p) - (1 - y) * log(1 - p)
  found <- cpp_baseline_loss(
    shape, weights, list(cov(sim$target)), list(sim$laplacian), 1L
  )
  expect_equal(found$loss, mean(entropy[pixels$i != pixels$j]))
})
