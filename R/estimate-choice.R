# Whether the data reject the Laplacian, and the model that follows.

models <- c("laplacian", "signed")

# Per node. Where the rows have a level, "auto" takes the Laplacian only with
# this lead, beyond chance; a wider margin would lose it more of its own data.
clear_lead <- 0.01

# With fewer rows a node, held-out loss tells less about which model is right
# than about which shrinks better.
telling_rows <- 7

default_family <- function(model) {
  if (is.null(model) || model == "laplacian") "gaussian" else "student"
}

# May the columns yet call for the ordinal family?
is_family_open <- function(options) {
  is.null(options[["family"]]) && isTRUE(options$model %in% c("signed", "auto"))
}

# The `model` for the user's `name` of it, and the `choice` of judge_laplacian()
# where that was needed.
choose_model <- function(data, name) {
  if (!is.null(name) && name != "auto") {
    return(list(model = as_model(name)))
  }
  if (needs_signed(data)) {
    return(list(model = as_model("signed")))
  }
  choice <- judge_laplacian(data, data$mask)
  choice$automatic <- !is.null(name)
  if (choice$rejected && is.null(name)) {
    warn(c(
      "These data reject the Laplacian model, which {choice$reason}.",
      i = "Use {.code model = \"auto\"}, or {.code model = \"laplacian\"} to
           keep it without this warning."
    ), class = "mswdro_model_warning")
  }
  signed <- choice$automatic && !choice$preferred
  list(model = as_model(models[1 + signed]), choice = choice)
}

# Of the row layers, only covariates can be taken out once and for all.
needs_signed <- function(data) {
  sum(data$layers$lags, data$layers$hidden, data$layers$counted) > 0 ||
    identical(data$family, "ordinal")
}

# Whether the Laplacian is `preferred`; whether it is `rejected`, which takes
# evidence against it; whether its edges are `doubted`; and the `reason`, as a
# clause about it.
judge_laplacian <- function(data, mask = NULL) {
  if (!is.null(mask) && max(node_components(mask)) > 1) {
    return(verdict("cannot express the separate parts of the mask", TRUE))
  }
  if (needs_signed(data)) {
    return(verdict(
      "has no sampler for lags, hidden factors or latent variables", FALSE,
      doubted = TRUE
    ))
  }
  sites <- lapply(data$sites, standard_site)
  rows <- effective_rows(sites)
  largest <- which.max(rows)
  closed <- closing_weights(sites[largest])[[1]] %||% 0
  alone <- data$nodes[independent_nodes(sites) & closed == 0]
  # In fewer rows, real dependence often fails to show.
  if (length(alone) > 0 && sum(rows) < 100) {
    return(verdict(
      "would join nodes that so few rows do not show to be dependent", FALSE,
      doubted = TRUE
    ))
  }
  if (length(alone) > 0) {
    return(verdict(cli::pluralize(
      "cannot express that {length(alone)} node{?s} {?is/are} independent of ",
      "the rest ({some_of(quoted(alone))})"
    ), TRUE))
  }
  doubt_edges(judge_prediction(data, sites[[largest]], any(closed > 0)), data)
}

# A Laplacian that predicts well may still have the wrong edges.
doubt_edges <- function(choice, data) {
  if (!choice$rejected && identical(data$family, "rank")) {
    return(verdict(
      "needs one unit for all columns, which ranks take away", FALSE,
      doubted = TRUE
    ))
  }
  if (choice$preferred && has_floor(data$sites)) {
    return(verdict(
      "would turn the level that these centred rows lost into false edges", TRUE
    ))
  }
  choice
}

verdict <- function(reason, rejected, preferred = FALSE, doubted = rejected) {
  list(
    preferred = preferred, rejected = rejected, doubted = doubted,
    reason = as.character(reason)
  )
}

# The verdict of held-out rows. `site` is the largest, standardized.
judge_prediction <- function(data, site, closed) {
  # Rows without a level are the Laplacian's own ground: it keeps them on a tie,
  # and few rows widen the tie.
  scarcity <- telling_rows * length(data$nodes) / site$n_effective
  margin <- closed * clear_lead * sqrt(max(scarcity, 1))
  behind <- function(lead) lead$mean < -2 * lead$se - margin
  ahead <- function(lead) lead$mean > clear_lead + 2 * lead$se
  won <- function(lead) {
    if (closed) lead$mean >= clear_lead - margin else ahead(lead)
  }
  lead <- laplacian_lead(data, closed, 2)
  # A close call gets more sites, and every fold.
  if (!is.null(lead) && !won(lead) && !behind(lead)) {
    lead <- laplacian_lead(data, closed, 3, 4)
  }
  if (is.null(lead)) {
    return(verdict("could not be tested on so few rows", FALSE, closed))
  }
  if (behind(lead)) {
    faults <- laplacian_faults(data, site, closed)
    return(verdict(paste0("predicts held-out rows worse", faults), TRUE))
  }
  how <- if (ahead(lead)) "better" else "about as well"
  verdict(paste("predicts held-out rows", how), FALSE, closed || ahead(lead))
}

# What the standardized `site` shows that a Laplacian cannot express.
laplacian_faults <- function(data, site, closed) {
  nodes <- length(data$nodes)
  ridge <- diag(nodes / site$n_effective / 4, nodes)
  negative <- if (!closed) {
    negative_partials(
      cpp_invert(site$covariance + ridge)$inverse, data$nodes,
      max(site$n_effective, nodes + 2)
    )
  }
  example <- if (NROW(negative) > 0) {
    sprintf(" (such as %s--%s)", negative$from[1], negative$to[1])
  }
  unequal <- !is.null(scale_gap(node_scales(data$sites), 3))
  faults <- c(
    if (!is.null(example) || !unequal) {
      paste0("negative partial correlations", example)
    },
    if (unequal || is.null(example)) "unequal units"
  )
  paste(", and cannot express", paste(faults, collapse = " or "))
}

# The nodes whose correlations are no larger than chance: neither the sum of
# their squares over the sites, nor the largest of their means.
independent_nodes <- function(sites) {
  nodes <- length(sites[[1]]$mean)
  excess <- variance <- pooled <- 0
  rows <- pmax(effective_rows(sites) - 1, 1)
  for (m in seq_along(sites)) {
    r <- sites[[m]]$covariance
    diag(r) <- 0
    squares <- rowSums(r^2)
    excess <- excess + rows[m] * squares - (nodes - 1)
    # Correlated partners repeat each other's chance correlations.
    variance <- variance + 2 * (nodes - 1 + sum(squares) - 2 * squares)
    pooled <- pooled + rows[m] * r
  }
  largest <- apply(abs(pooled), 1, max) / sqrt(sum(rows))
  excess < 3 * sqrt(variance) & largest < -stats::qnorm(5e-4 / nodes)
}

# The `mean` and `se` of the signed model's held-out loss per node less the
# Laplacian's, on the rows of the `count` largest sites. NULL if they are too
# few. Few rows favour the Laplacian whatever the truth, so small sites with a
# level are pooled until they have `telling_rows` a node.
laplacian_lead <- function(data, closed, count, folds = NULL) {
  nodes <- length(data$nodes)
  sites <- Filter(function(site) site$n >= 8, data$sites)
  sites <- sites[order(-effective_rows(sites))]
  most <- max(effective_rows(sites), 1)
  size <- if (closed) 1 else ceiling(telling_rows * nodes / most)
  groups <- utils::head(split(sites, ceiling(seq_along(sites) / size)), count)
  folds <- unlist(lapply(groups, function(group) {
    # Small groups need every fold, and large ones can spare the time.
    cells <- sum(effective_rows(group)) * nodes * length(groups)
    pooled_folds(group, data$center, folds %||% min(ceiling(8000 / cells), 4))
  }), recursive = FALSE)
  if (length(folds) == 0) {
    return(NULL)
  }
  held <- vapply(folds, `[[`, 1, "share")
  found <- tryCatch(
    cpp_laplacian_lead(folds, vapply(folds, `[[`, 1, "rows"), core_control()),
    # Units too unequal for any Laplacian in double precision.
    `std::range_error` = function(error) matrix(-1:0, 2, length(folds))
  )
  lead <- drop(found %*% held) / sum(held)
  if (all(is.finite(lead))) list(mean = lead[1], se = sqrt(lead[2] / sum(held)))
}

# The first `count` of four folds, each over all the `sites` at a common scale.
# A fold's `share` and `rows` are its held-out and training rows.
pooled_folds <- function(sites, center, count) {
  parts <- lapply(sites, function(site) {
    site_folds(site, 4, center, count)$folds
  })
  rows <- effective_rows(sites)
  sizes <- vapply(site_covariances(sites), function(x) mean(diag(x)), 1)
  lapply(seq_len(min(lengths(parts))), function(k) {
    of <- function(field) lapply(parts, function(folds) folds[[k]][[field]])
    pool <- function(field, rows) {
      weighted_sum(of(field), rows / sum(rows) / sizes)
    }
    held <- rows * unlist(of("share"))
    c(
      new_fold(pool("train", rows - held), pool("test", held), sum(held)),
      rows = max(sum(rows - held), 2)
    )
  })
}
