# How a fit came about: the sites' weights, the search and the solver.

draw_weights <- function(fit, annotation = NULL) {
  if (is.null(fit$weights) || is.null(fit$sites)) {
    abort("This {fit$method} fit has no site weights to plot.")
  }
  sites <- site_table(fit)
  sites$label <- stats::reorder(short_names(sites$site), sites$weight)
  sites$text <- sprintf("%.2f", sites$weight)
  sites$fill <- factor(sites$role, c("source", "target"))
  if (!is.null(annotation)) {
    values <- site_annotation(annotation, sites)
    if (is.numeric(values)) {
      notes <- paste0("  (", number(values), ")")
      sites$text <- paste0(sites$text, ifelse(is.na(values), "", notes))
    } else {
      values <- ifelse(is.na(values), "target", as.character(values))
      sites$fill <- factor(values, unique(c(levels(annotation), values)))
    }
  }
  ggplot2::ggplot(sites, ggplot2::aes(.data$weight, .data$label)) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$fill), width = 0.7) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$text),
      hjust = 0, nudge_x = max(sites$weight) / 80, size = 3.2, colour = ink
    ) +
    group_fill(sites$fill) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(c(0, 0.25))) +
    ggplot2::labs(x = "Weight in the fusion", y = NULL) +
    theme_mswdro() +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank())
}

# One value a site. The target's may be left out, and is then NA.
site_annotation <- function(annotation, sites) {
  wanted <- sites$role == "source" | if (is.null(names(annotation))) {
    length(annotation) == nrow(sites)
  } else {
    sites$site %in% names(annotation)
  }
  values <- match_values(annotation, sites$site[wanted], "annotation", "site")
  values[match(sites$site, sites$site[wanted])]
}

# Both axes are grids that hold zero, so they are drawn as steps.
draw_tuning <- function(fit) {
  trials <- fit$tuning$trials
  if (is.null(trials)) {
    abort("This {fit$method} fit has no search to plot: only a fit for which
           {.fn mswdro} chose a parameter has one.")
  }
  trials <- cbind(trials, tuning_axes(trials, inherits(fit, "mswdro_signed")))
  trials$share <- factor(signif(trials$target_weight, 3))
  finite <- is.finite(trials$loss)
  trials$above <- ifelse(finite, trials$loss - min(trials$loss), NA)
  # The square root spends the colours near the minimum.
  trials$shade <- sqrt(trials$above)
  trials$text <- ifelse(finite, sprintf("%.3f", trials$loss), "Inf")
  trials$dark <- finite & trials$shade <= 0.55 * max(trials$shade[finite])
  columns <- nrow(unique(trials[c("penalty", "size")]))
  ggplot2::ggplot(trials, ggplot2::aes(.data$size, .data$share)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shade), colour = "white") +
    ggplot2::geom_tile(
      data = trials[trials$chosen, ],
      fill = NA, colour = mswdro_colours(4)[4], linewidth = 1.2
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$text),
      colour = ifelse(trials$dark, "white", "black"),
      size = min(3.2, 30 / columns)
    ) +
    ggplot2::facet_grid(
      cols = ggplot2::vars(.data$penalty), scales = "free_x", space = "free_x"
    ) +
    ggplot2::scale_fill_viridis_c(
      "Loss above\nthe best",
      labels = function(x) number(x^2), na.value = "grey85"
    ) +
    ggplot2::labs(
      x = trials$axis[1], y = "Weight of the target",
      caption = paste0(
        "Held-out loss, by ", fit$tuning$rule, ".\nThe choice is framed."
      )
    ) +
    theme_mswdro() +
    ggplot2::theme(
      panel.grid = ggplot2::element_blank(), strip.clip = "off",
      panel.background = ggplot2::element_rect(fill = "grey97", colour = NA),
      axis.text.x = ggplot2::element_text(angle = 45, hjust = 1)
    )
}

# Each trial's panel `penalty` and its `size` on the `axis`. In a Laplacian's
# search rho takes the place of epsilon. In a signed one rho leads, and epsilon
# is tried beside it.
tuning_axes <- function(trials, signed) {
  varies <- function(x) length(unique(x)) > 1
  steps <- function(x) factor(signif(x, 2))
  if (signed) {
    by_rho <- varies(trials$rho) || !varies(trials$epsilon)
    names <- if (by_rho) c("rho", "epsilon") else c("epsilon", "rho")
    penalty <- steps(trials[[names[2]]])
    levels(penalty) <- paste0(names[2], "\n", levels(penalty))
    return(data.frame(
      penalty = penalty, size = steps(trials[[names[1]]]), axis = names[1]
    ))
  }
  of_rho <- varies(trials$rho) &
    (trials$rho > min(trials$rho) | !varies(trials$epsilon))
  data.frame(
    penalty = ifelse(of_rho, "rho", "epsilon"),
    size = steps(ifelse(of_rho, trials$rho, trials$epsilon)), axis = "Penalty"
  )
}

draw_convergence <- function(fit) {
  trace <- fit$convergence$trace
  if (is.null(trace$primal_residual)) {
    abort(c(
      "This {fit$method} fit has no ADMM residuals to plot.",
      i = "{.fn mswdro} and {.fn wdro_laplacian} keep them with
           {.code solver = \"admm\"}."
    ))
  }
  residuals <- data.frame(
    iteration = trace$iteration,
    residual = c(trace$primal_residual, trace$dual_residual),
    kind = as_labels(rep(c("primal", "dual"), each = nrow(trace)))
  )
  ggplot2::ggplot(
    # An exact zero has no place on a log scale.
    residuals[residuals$residual > 0, ],
    ggplot2::aes(.data$iteration, .data$residual, colour = .data$kind)
  ) +
    (if (nrow(trace) > 1) ggplot2::geom_line() else ggplot2::geom_point()) +
    ggplot2::scale_y_log10() +
    ggplot2::scale_colour_manual(NULL, values = mswdro_colours(2)) +
    ggplot2::labs(
      x = "ADMM iteration", y = "Residual",
      caption = convergence_line(fit$convergence)
    ) +
    theme_mswdro()
}
