#' Classify subjects by their graph spectra
#'
#' `spectral_features()` describes each subject by how its variance spreads over
#' the graph's frequencies. `study_classification()` measures, for each method,
#' how well those features tell two diagnoses apart.
#'
#' @section Features:
#' The Laplacian's eigenvectors are ordered from the smoothest to the roughest,
#' and cut into `bands` groups of equal size. A subject's feature for a band is
#' the logarithm of the share of its variance in that band, with shares of at
#' least 1e-12. Each subject is centred on its own means, and scaled as the
#' fit's target was. For a signed fit, the precision matrix in standard units
#' takes the Laplacian's place.
#'
#' @section Classification:
#' Each subject is left out in turn. The method learns the graph again without
#' it, the other subjects' features are standardized, and a linear discriminant
#' is fitted to them, with equal priors and the covariance shrunk halfway to a
#' multiple of the identity. That gives the left-out subject's score. Subjects
#' without a diagnosis help to learn the graph, and are not scored.
#'
#' The AUC is the chance that a subject of the second diagnosis scores higher
#' than one of the first. Where the diagnoses do not differ, leaving one out
#' pulls it somewhat below 0.5. Its standard error comes from resampling the
#' scores within each diagnosis, and so omits the variation of the training:
#' with few subjects, compare with shuffled diagnoses too.
#'
#' @inheritParams study_reconstruction
#' @param fit A fit, of class [mswdro_fit].
#' @param subjects A [site_subjects()], or a list of numeric matrices.
#' @param target A [site_subjects()] with two diagnoses, and at least two
#'   subjects of each; or a string, the name of such a site in `sources`.
#' @param bands A whole number, at least 2. A graph with fewer nodes gets a band
#'   for each.
#' @param replicates A whole number of bootstrap samples.
#' @return `spectral_features()` gives a numeric matrix with a row for each
#'   subject and a column for each band.
#'
#'   `study_classification()` gives a data frame of class
#'   `mswdro_classification` with a row for each method. Its columns are
#'   `method` (character), `subjects` (integer), `auc`, `se` and `seconds`
#'   (numeric; the mean elapsed time of a fit), and `converged` (logical). Its
#'   attribute `"scores"` is a data frame with each `method`, `subject`,
#'   `diagnosis` and `score`.
#' @seealso [autoplot()][autoplot.mswdro_reconstruction]
#' @family comparisons of methods
#' @examples
#' set.seed(1)
#' sim <- simulate_subjects(nodes = 8, subjects = c(4, 10), difference = 0.5)
#' fit <- mswdro(sim$sources, sim$target)
#' spectral_features(fit, sim$target[1:4], bands = 3)
#' study_classification(list("MS-WDRO" = mswdro), sim$sources, sim$target)
#' @export
study_classification <- function(methods, sources, target, bands = 5,
                                 replicates = 2000) {
  methods <- as_methods(methods, anonymous = FALSE)
  check_number(bands, min = 2, whole = TRUE)
  check_number(replicates, min = 2, whole = TRUE)
  data <- study_sites(sources, target)
  diagnosis <- two_diagnoses(data$target)
  second <- as.integer(diagnosis) == 2
  scored <- unname(which(!is.na(diagnosis)))
  covariances <- subject_covariances(data$target)
  splits <- lapply(scored, function(i) {
    list(
      train = -i, test = i,
      label = paste("all subjects but", names(diagnosis)[i]),
      columns = list(subject = names(diagnosis)[i], diagnosis = diagnosis[[i]])
    )
  })
  scores <- run_splits(
    methods, data, splits, subject_score, "Leaving one subject out",
    covariances = covariances, second = second, bands = bands
  )

  second <- second[scored]
  resamples <- resample_within(second, replicates)
  rows <- lapply(names(methods), function(method) {
    own <- scores[scores$method == method, ]
    resampled <- apply(resamples, 2, function(i) rank_auc(own$score[i], second))
    data.frame(
      method,
      subjects = nrow(own), auc = rank_auc(own$score, second),
      se = stats::sd(resampled), seconds = mean(own$seconds),
      converged = all(own$converged)
    )
  })
  scores <- scores[c("method", "subject", "diagnosis", "score")]
  study_table(do.call(rbind, rows), "mswdro_classification", scores = scores)
}

#' @rdname study_classification
#' @export
spectral_features <- function(fit, subjects, bands = 5) {
  fit <- as_fit(fit)
  check_number(bands, min = 2, whole = TRUE)
  if (!inherits(subjects, "mswdro_subjects")) {
    if (!is_plain_list(subjects)) subjects <- list(subjects)
    subjects <- site_subjects(subjects)
  }
  units <- site_units(fit, NULL)
  band_features(fit, subject_covariances(subjects), units, bands)
}

# `second` is NA for a subject without a diagnosis.
subject_score <- function(fit, units, split, target, covariances, second,
                          bands) {
  features <- band_features(fit, covariances, units, bands)
  others <- setdiff(which(!is.na(second)), split$test)
  held_out <- features[split$test, ]
  list(score = discriminant_score(features[others, ], second[others], held_out))
}

two_diagnoses <- function(target) {
  diagnosis <- attr(target, "diagnosis")
  if (is.null(diagnosis)) {
    abort(c(
      "{.arg target} must be a site of subjects with diagnoses.",
      i = "Make one with {.fn site_subjects} or {.fn read_abide}."
    ))
  }
  diagnosis <- droplevels(diagnosis)
  counts <- table(diagnosis)
  if (length(counts) != 2 || min(counts) < 2) {
    abort("{.arg target} needs 2 diagnoses with at least 2 subjects each, but
           has {c(paste(counts, names(counts)), 'none')[seq_len(max(1,
           length(counts)))]}.")
  }
  stats::setNames(diagnosis, names(target))
}

subject_covariances <- function(subjects) {
  Map(function(rows, name) {
    place <- paste("Subject", encodeString(name, quote = "\""))
    check_complete(rows, place)
    if (nrow(rows) < 2 || length(cpp_constant_columns(rows)) == ncol(rows)) {
      abort("{place} never varies, and so has no spectrum.")
    }
    with_nodes(rows_covariance(rows, TRUE), colnames(rows))
  }, subjects, names(subjects))
}

band_features <- function(fit, covariances, units, bands) {
  match_nodes(covariances[[1]], fit$nodes, "The first subject")
  scale <- units$scale
  if (!is.null(units$margins)) {
    scale <- vapply(units$margins, stats::sd, 1, na.rm = TRUE)
  }
  scales <- tcrossprod(rep_len(scale, length(fit$nodes)))
  energy <- cpp_spectral_energy(
    working_precision(fit),
    lapply(covariances, function(x) align_square(x, fit$nodes) / scales)
  )
  energy <- t(rowsum(t(energy), even_runs(ncol(energy), bands)))
  dimnames(energy) <- list(names(covariances), paste0("band", colnames(energy)))
  log(pmax(energy / rowSums(energy), 1e-12))
}

# The log odds that `new` is of the `second` class, by linear discriminant.
discriminant_score <- function(features, second, new) {
  spread <- apply(features, 2, stats::sd)
  varies <- spread > 1e-9
  if (!any(varies)) {
    return(0)
  }
  features <- t(t(features[, varies, drop = FALSE]) / spread[varies])
  means <- rowsum(features, second) / tabulate(second + 1)
  within <- crossprod(features - means[second + 1, ]) / (length(second) - 2)
  shrunk <- (within + diag(max(mean(diag(within)), 1e-9), ncol(within))) / 2
  direction <- solve(shrunk, means[2, ] - means[1, ])
  sum(direction * (new[varies] / spread[varies] - colMeans(means)))
}

# Mann and Whitney's statistic, with ties counting half.
rank_auc <- function(score, second) {
  (mean(rank(score)[second]) - (sum(second) + 1) / 2) / sum(!second)
}

# A column of indices for each replicate, each drawn from its own group.
resample_within <- function(group, replicates) {
  indices <- matrix(0L, length(group), replicates)
  for (members in split(seq_along(group), group)) {
    size <- length(members)
    indices[members, ] <- members[sample.int(size, size * replicates, TRUE)]
  }
  indices
}
