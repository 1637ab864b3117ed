# The Laplacian model.

laplacian_loss <- function(laplacian, covariance) {
  (sum(covariance * laplacian) - cpp_log_det(laplacian)) / ncol(laplacian)
}

reconstruct <- function(laplacian, x, units) {
  predicted <- cpp_reconstruct(
    laplacian, node_components(laplacian),
    t((t(x) - units$mean) / units$scale), core_control(1)
  )
  x[] <- t(t(predicted) * units$scale + units$mean)
  x
}
