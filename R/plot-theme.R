#' The look of the package's plots
#'
#' A light theme, and the palette of Okabe and Ito, which readers with any
#' common colour blindness can tell apart.
#'
#' @param base_size A number: the font size in points.
#' @param n A whole number of colours. Past nine they are taken from viridis.
#' @return `theme_mswdro()` gives a ggplot2 theme, and `mswdro_colours()` a
#'   character vector.
#' @family plots
#' @examples
#' ggplot2::ggplot(cars, ggplot2::aes(speed, dist)) +
#'   ggplot2::geom_point(colour = mswdro_colours(1)) +
#'   theme_mswdro()
#' @export
theme_mswdro <- function(base_size = 11) {
  check_number(base_size, min = 0, open = TRUE)
  theme_minimal(base_size) +
    theme(
      panel.grid.minor = element_blank(),
      plot.background = element_rect(fill = "white", colour = NA),
      plot.title.position = "plot"
    )
}

#' @rdname theme_mswdro
#' @export
mswdro_colours <- function(n) {
  check_number(n, min = 0, whole = TRUE)
  if (n > 9) {
    return(grDevices::hcl.colors(n, "viridis"))
  }
  unname(grDevices::palette.colors(9)[c(6, 7, 4, 2, 8, 3, 1, 9, 5)][seq_len(n)])
}

ink <- "grey20"

# theme_mswdro() without the elements named in `blank`, and changed by `...`.
plot_theme <- function(blank = NULL, ...) {
  blanks <- lapply(stats::setNames(nm = blank), function(x) element_blank())
  theme_mswdro() + rlang::exec(theme, !!!blanks, ...)
}

# For a graph, which has no axes.
theme_canvas <- function(...) {
  plot_theme(
    c("axis.text", "axis.title", "panel.grid"),
    legend.title = element_text(size = ggplot2::rel(0.9)),
    strip.text = element_text(face = "bold", size = ggplot2::rel(0.9)), ...
  )
}

# For an axis with a row for each of `count` names.
theme_rows <- function(count, ...) {
  rows <- if (count > 120) {
    plot_theme(c("axis.text.y", "panel.grid.major.y"))
  } else {
    plot_theme(
      axis.text.y = element_text(size = min(9, 420 / count), colour = ink),
      panel.grid.major.y = element_line(colour = "grey95", linewidth = 0.3)
    )
  }
  rows + theme(...)
}
