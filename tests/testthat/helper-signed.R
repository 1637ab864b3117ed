# Plain R references for the signed model, and ways to damage rows.

signed_kkt <- function(fit, sigma, epsilon = 0, rho = 0, mask = TRUE) {
  k <- precision(fit)
  units <- tcrossprod(sqrt(diag(k)))
  g <- sigma - solve(k / units) / units + epsilon * k / norm(k, "F")
  gaps <- ifelse(k != 0, abs(g + rho * sign(k)), pmax(abs(g) - rho, 0)) * mask
  diag(gaps) <- abs(diag(g))
  max(gaps / tcrossprod(sqrt(diag(sigma))))
}

fit_signed <- function(...) mswdro(..., model = "signed")

with_gaps <- function(x, share = 0.2) {
  replace(x, stats::runif(length(x)) < share, NA)
}

with_column <- function(x, j, values) {
  x[, j] <- values
  x
}

# Matches the message however the console wraps it.
expect_said <- function(code, class, pattern) {
  said <- expect_warning(code, class = paste0("mswdro_", class, "_warning"))
  expect_match(gsub("\\s+", " ", conditionMessage(said)), pattern)
}
