# The real multi-site data sets, and the tuned graphical lassos to compare with,
# for other scripts to source. vignette("benchmarks") credits the data.

# A named list of data sets, each a list of matrices. Molene and the resting
# fMRI are read from `folder` if it is given. Its subfolder molene holds a table
# of hours by stations, and brainwaver that package's two scans as text.
real_sites <- function(folder = NULL) {
  sachs <- get(utils::data("Sachs", package = "gss", envir = environment()))
  bfi <- stats::na.omit(psych::bfi[c(1:25, 27)])
  cut <- function(x, by) lapply(split(as.data.frame(x), by), as.matrix)
  blocks <- function(x, count) {
    cut(x, ceiling(count * seq_len(nrow(x)) / nrow(x)))
  }
  sets <- list(
    Sachs = cut(sachs[1:11], sachs$grp), bfi = cut(bfi[1:25], bfi$education),
    "pain fMRI" = lapply(pain_scans(), function(scans) do.call(rbind, scans))
  )
  if (!is.null(folder) && !is.na(folder)) {
    read <- function(...) mswdro::read_signals(file.path(folder, ...))
    scan <- function(name) as.matrix(as.data.frame(read("brainwaver", name)))
    sets$"resting fMRI" <- c(
      blocks(scan("brain.txt.gz"), 4), list(young = scan("young.txt.gz"))
    )
    sets$Molene <- blocks(read("molene", "temperature_K_complete.csv"), 5)
  }
  sets
}

# For each treatment, a centred matrix for each subject.
pain_scans <- function() {
  lapply(stats::setNames(1:6, paste0("T", 1:6)), function(treatment) {
    regions <- astsa::fmri[paste0("L", 1:9, "T", treatment)]
    lapply(seq_len(ncol(regions[[1]])), function(subject) {
      x <- sapply(regions, function(region) region[, subject])
      `colnames<-`(sweep(x, 2, colMeans(x)), paste0("L", 1:9))
    })
  })
}

# A few rows can all lie at a detection limit; the rivals cannot take that.
pick_rows <- function(x, rows, consecutive = FALSE) {
  repeat {
    given <- sample(nrow(x), rows)
    if (consecutive) given <- sample(nrow(x) - rows, 1) + seq_len(rows)
    if (all(apply(x[given, ], 2, stats::sd) > 0)) {
      return(given)
    }
  }
}

# Each node of `test` predicted from the others: squared error over variance,
# averaged over the nodes.
nodewise_nmse <- function(precision, test) {
  test <- scale(test, scale = FALSE)
  residuals <- test %*% sweep(precision, 2, diag(precision), "/")
  mean(colSums(residuals^2) / colSums(test^2))
}

# The graphical lasso of the standardized `target`, pooled with any standardized
# `sources`, in the target's units. Five folds of the target choose its penalty.
tuned_glasso <- function(target, sources = list()) {
  rows <- scale(target)
  others <- do.call(rbind, lapply(sources, scale))
  solve_at <- function(x, rho) {
    covariance <- crossprod(rbind(x, others)) / (nrow(x) + NROW(others))
    diag(covariance) <- pmax(diag(covariance), 1e-3)
    fit <- mswdro::wdro_precision(covariance, rho = rho, tolerance = 1e-3)
    mswdro::precision(fit)
  }
  fold <- ceiling(5 * seq_len(nrow(rows)) / nrow(rows))
  best <- c(rho = NA, loss = Inf)
  for (rho in 0.9 * 0.65^(0:14)) {
    loss <- sum(vapply(1:5, function(k) {
      precision <- solve_at(rows[fold != k, ], rho)
      test <- rows[fold == k, , drop = FALSE]
      sum(test * (test %*% precision)) -
        nrow(test) * determinant(precision)$modulus
    }, 1))
    if (loss < best[["loss"]]) best <- c(rho = rho, loss = loss)
    if (rho < best[["rho"]] / 3) break
  }
  solve_at(rows, best[["rho"]]) / tcrossprod(attr(rows, "scaled:scale"))
}
