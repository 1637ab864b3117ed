test_that("the map holds each site's cluster, weight and Bures distances", {
  set.seed(1)
  sim <- clustered_sites()
  fit <- fit_signed(sim$sources, sim$target)
  picture <- autoplot(fit, "clusters")
  points <- picture$data
  expect_identical(points$cluster, site_clusters(fit)$cluster)
  expect_identical(points$size, unname(weights(fit)))
  expect_identical(points$site[points$role == "target"], "target")
  drawn <- stats::dist(points[c("x", "y")])
  expect_gt(cor(drawn, stats::as.dist(heterogeneity(fit)$distances)), 0.9)
  colours <- ggplot2::layer_data(picture, 2)$colour
  expect_identical(match(colours, unique(colours)), as.integer(points$cluster))
})

test_that("a joint fit has a map, and one site has none", {
  set.seed(2)
  sources <- clustered_sites(c(2, 2))$sources
  picture <- draw_clusters(mswdro_joint(sources, model = "signed", sweeps = 60))
  expect_identical(ggplot2::layer_data(picture, 2)$shape, rep(16, 4))
  expect_error(draw_clusters(fit_signed(NULL, sources$a1)), "has one site")
})
