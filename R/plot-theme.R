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
  ggplot2::theme_minimal(base_size) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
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
