# How a fit came about: the sites' weights, the search and the solver.

draw_weights <- function(fit, annotation = NULL) {
  if (is.null(fit$weights) || is.null(fit$sites)) {
    abort("This {fit$method} fit has no site weights to plot.")
  }
  sites <- site_table(fit)
  sites$label <- stats::reorder(short_names(sites$site), sites$weight)
  sites$value <- sites$weight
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
  bar_chart(sites, mswdro_colours(nlevels(sites$fill)), "Weight in the fusion")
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
  ggplot(trials, aes(.data$size, .data$share)) +
    geom_tile(aes(fill = .data$shade), colour = "white") +
    geom_tile(
      data = trials[trials$chosen, ],
      fill = NA, colour = mswdro_colours(4)[4], linewidth = 1.2
    ) +
    geom_text(
      aes(label = .data$text),
      colour = ifelse(trials$dark, "white", "black"),
      size = min(3.2, 30 / columns)
    ) +
    facet_grid(
      cols = ggplot2::vars(.data$penalty), scales = "free_x", space = "free_x"
    ) +
    scale_fill_viridis_c(
      "Loss above\nthe best",
      labels = function(x) number(x^2), na.value = "grey85"
    ) +
    labs(
      x = trials$axis[1], y = "Weight of the target",
      caption = paste0(
        "Held-out loss, by ", fit$tuning$rule, ".\nThe choice is framed."
      )
    ) +
    plot_theme(
      "panel.grid",
      strip.clip = "off",
      panel.background = element_rect(fill = "grey97", colour = NA),
      axis.text.x = element_text(angle = 45, hjust = 1)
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
  residuals <- as_series(trace$iteration, list(
    primal = trace$primal_residual, dual = trace$dual_residual
  ))
  # An exact zero has no place on a log scale.
  line_chart(residuals[residuals$value > 0, ]) +
    (if (nrow(trace) == 1) geom_point()) +
    scale_y_log10() +
    labs(x = "ADMM iteration", y = "Residual") +
    caption(convergence_line(fit$convergence))
}
