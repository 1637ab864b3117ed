#' mswdro: learn one site's graph with the help of related sites
#'
#' Start with [mswdro()]. Rows are observations and columns are nodes
#' everywhere.
#'
#' @section Options:
#' * `mswdro.threads`: the default number of threads, 2. No result depends on
#'   it.
#' * `mswdro.max_nodes`: the largest graph that is attempted, 5000 nodes.
#' * `mswdro.progress`: `FALSE` hides progress bars.
#'
#' @section Conditions:
#' Every error has the class `mswdro_error`, and every warning the class
#' `mswdro_warning`. An iteration that stops short of its tolerance warns with
#' the class `mswdro_convergence_warning`.
#'
#' @references Chuansen Peng, Yifan Xia, Jinshan Zhong and Xiaojing Shen.
#'   Multi-Source Wasserstein Distributionally Robust Graph Learning.
#' @useDynLib mswdro, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @aliases NULL mswdro-package
#' @keywords internal
"_PACKAGE"
