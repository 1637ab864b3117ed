#' mswdro: learn one site's graph with the help of related sites
#'
#' Start with [mswdro()]. Rows are observations and columns are nodes
#' everywhere.
#'
#' @section Options:
#' * `mswdro.threads`: the default number of threads, 2. No result depends on
#'   it.
#' * `mswdro.max_nodes`: the largest graph that is attempted, 5000 nodes.
#' * `mswdro.max_memory`: the gigabytes that a job may take. One that would need
#'   more is refused before it starts. By default it is what Linux says is free;
#'   other systems are not asked.
#' * `mswdro.progress`: `FALSE` hides progress bars.
#'
#' @section Back ends:
#' Matrices of 40 nodes or more go to R's BLAS and LAPACK if they are OpenBLAS,
#' MKL or FlexiBLAS, except on Windows. All other work is done by Eigen's
#' kernels. Those use AVX2 where g++ built the package for an x86-64 processor
#' that has it, outside Windows. Windows, ARM and clang, and so macOS, get the
#' portable kernels; so does a session that starts with the environment variable
#' `MSWDRO_KERNELS=portable`. Back ends differ in their last digits, which a
#' sampler can carry into its Monte Carlo error.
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
