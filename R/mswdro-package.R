#' mswdro: learn one site's graph with the help of related sites
#'
#' Five functions do most jobs:
#' 1. [read_sites()] reads your files into sites.
#' 2. [mswdro()] fits one site's graph with the help of the others. For real
#'    data, give it `model = "auto"`.
#' 3. [select_edges()] gives every edge a probability, and keeps the probable
#'    ones.
#' 4. [plot()][autoplot.mswdro_fit] draws the graph.
#' 5. [mswdro_joint()] fits a graph for every site or subject at once.
#'
#' Rows are observations and columns are nodes everywhere. `vignette("mswdro")`
#' walks through an analysis, and the [glossary][mswdro_glossary] explains the
#' terms.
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
#' Matrices of 40 nodes or more go to R's BLAS and LAPACK if they are known to
#' be safe on several threads: MKL, or the pthread or OpenMP build of OpenBLAS,
#' except on Windows. No other BLAS is ever called, be it the reference one, a
#' serial OpenBLAS, FlexiBLAS or Accelerate.
#'
#' All other work is done by Eigen's kernels. Those use AVX2 where g++ built the
#' package for an x86-64 processor that has it, outside Windows. Windows, ARM
#' and clang, and so macOS, get the portable kernels; so does a session that
#' starts with the environment variable `MSWDRO_KERNELS=portable`. Back ends
#' differ in their last digits, which a sampler can carry into its Monte Carlo
#' error.
#'
#' Large products and decompositions are done in short pieces, so an interrupt
#' stops them and leaves no thread at work. Only an eigendecomposition by MKL or
#' OpenBLAS first runs to its end.
#'
#' @section Platforms:
#' Every check runs on x86-64 Linux:
#' * Debian's R 4.2 and g++: all tests. The numerical ones also run on the
#'   threaded builds of OpenBLAS, and those of threads on the serial one.
#' * conda-forge's R 4.5, with its g++, OpenBLAS and packages: all tests.
#' * clang and libc++, which macOS uses: the numerical tests. Convex solutions
#'   must agree with those of g++ to nine digits.
#' * aarch64 Linux under qemu, and Windows (mingw-w64) under Wine: the threads,
#'   linear algebra, solvers and samplers are run without R. The other C++ files
#'   are only compiled, against the headers of R for x86-64 Linux.
#'
#' The package has not been installed in R on Windows or macOS, nor run on an
#' ARM processor, with MKL or beside FlexiBLAS.
#'
#' @section Conditions:
#' Every error has the class `mswdro_error`, and every warning the class
#' `mswdro_warning`. Asking a fit for lags or factors that it lacks is a
#' `mswdro_layer_error`. An iteration that stops short of its tolerance warns
#' with the class `mswdro_convergence_warning`. These classes warn of a result
#' that may mislead:
#' * `mswdro_model_warning`: the data reject the Laplacian.
#' * `mswdro_chain_warning`: the sampler's chains disagree.
#' * `mswdro_cluster_warning`: one graph averages unlike clusters of sites.
#' * `mswdro_outlier_warning`: a cell or row would dominate the fit.
#' * `mswdro_column_warning`: a column copies or combines others, or is constant
#'   at a site.
#' * `mswdro_code_warning`: a value looks like a code for a missing one.
#' * `mswdro_label_warning`: labels or nodes nearly match.
#' * `mswdro_repeat_warning`: many rows repeat others.
#' * `mswdro_omitted_warning`: an empty site, subject or window was left out.
#' * `mswdro_index_warning`: a column looks like an identifier.
#' * `mswdro_scale_warning`: columns or sites seem to have different units.
#' * `mswdro_subject_warning`: subjects have baselines of their own, or dead
#'   nodes.
#' * `mswdro_overlap_warning`: the target's rows are also in a source.
#'
#' @references Chuansen Peng, Yifan Xia, Jinshan Zhong and Xiaojing Shen.
#'   Multi-Source Wasserstein Distributionally Robust Graph Learning.
#' @useDynLib mswdro, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @aliases NULL mswdro-package
"_PACKAGE"

#' Glossary
#'
#' The terms that the manual and the printed output use.
#'
#' @section Data:
#' \describe{
#'   \item{Node}{A variable: one column of the data.}
#'   \item{Site}{Rows that share one graph, such as those of a hospital, a
#'     scanner or an experimental condition.}
#'   \item{Target, sources}{The site whose graph is wanted, and the related
#'     sites that it borrows from.}
#'   \item{Subject}{Rows of a site that belong together, such as one person's
#'     scan. Folds and resampling keep them together.}
#'   \item{Summary}{A site's means, covariance and number of rows, which can
#'     take the place of its rows: see [site_summary()].}
#'   \item{Effective rows}{The number of independent rows that a site's
#'     autocorrelated rows are worth.}
#'   \item{Gap, absent node}{A missing cell, and a node that a site never
#'     measured.}
#'   \item{Family}{How rows are treated: as Gaussian, as Student's t, which
#'     gives outliers less weight, by their ranks, or as ordinal answers.}
#'   \item{Latent variable}{The unseen continuous value of which an ordinal
#'     answer shows only an interval.}
#'   \item{Cluster}{Sites whose graphs are variations of one graph.}
#'   \item{Covariate, hidden factor}{A measured and an unmeasured cause of many
#'     nodes. Both are adjusted for, and neither is a node.}
#' }
#'
#' @section Graphs:
#' \describe{
#'   \item{Edge}{A pair of nodes that depend on each other, given all the
#'     others.}
#'   \item{Precision matrix}{The inverse of a covariance. It is zero where there
#'     is no edge.}
#'   \item{Signed model}{Any precision matrix. Its edge weights are partial
#'     correlations: those of two nodes, with all others held fixed.}
#'   \item{Laplacian model}{A precision matrix whose rows sum to zero, and whose
#'     other entries are the edge weights, negated. No weight is negative, and
#'     only differences between nodes are described.}
#'   \item{Lagged effect}{The directed effect of a node on another's value one
#'     step later, given all nodes' earlier values.}
#'   \item{Evidence}{Whether the rows show a pair's edge to be present or
#'     absent, or leave it undecided: see [select_edges()].}
#'   \item{Mask}{The pairs that may be edges.}
#'   \item{Dense fit, sparse fit}{The result of [mswdro()], which is made to
#'     predict and has many slight edges; and that of [select_edges()], which is
#'     made to be read.}
#'   \item{Joint fit, shared graph}{The result of [mswdro_joint()], and the
#'     graph that its sites are variations of.}
#' }
#'
#' @section Fitting:
#' \describe{
#'   \item{MS-WDRO}{Multi-source Wasserstein distributionally robust
#'     optimisation: the paper's name for the estimator of [mswdro()].}
#'   \item{Bures distance}{The Wasserstein distance between two centred
#'     Gaussians, as a function of their covariances.}
#'   \item{Fusion, barycenter}{Making one covariance of the sites' own. The
#'     barycenter is their weighted mean in the Bures distance.}
#'   \item{Ambiguity ball, radius}{The distributions within some Wasserstein
#'     distance of the barycenter, and that distance. The penalty `epsilon`
#'     guards against the worst of them.}
#'   \item{Rehearsal}{A source plays the target, with as few rows, to help
#'     choose the parameters where the target's own folds are too small.}
#'   \item{Stretch}{A run of a time series so short that its folds all miss the
#'     same slow variation.}
#'   \item{KKT residual}{How far a fit is from meeting the Karush-Kuhn-Tucker
#'     conditions of its convex problem. It is zero only at the optimum.}
#'   \item{ADMM}{The alternating direction method of multipliers: the paper's
#'     solver.}
#'   \item{Unrolled network}{A fixed number of ADMM steps whose parameters are
#'     trained. It is not a graph.}
#'   \item{Corpus, episode}{The problems that it is trained on, and one such
#'     problem cut from real sites.}
#'   \item{Sweep, chain}{One visit of the sampler to every pair, and a run of
#'     such visits.}
#' }
#'
#' @section Measures:
#' \describe{
#'   \item{Held-out loss}{Twice the negative Gaussian log-likelihood of new
#'     rows, per row and node, up to a constant. Lower is better.}
#'   \item{NMSE}{Normalised mean squared error: that of predicting each node
#'     from the others, over its variance. One is no better than the mean.}
#'   \item{F-score}{The harmonic mean of the share of kept edges that are true
#'     (their precision) and the share of true edges that are kept (recall). One
#'     is perfect. In a signed graph, an edge counts only with its sign.}
#'   \item{False discovery rate}{The expected share of kept edges that are
#'     false.}
#'   \item{Hit rate, false-alarm rate}{The share of a graph's edges that a
#'     source has too, and the share of the other pairs that it has.}
#'   \item{Rewiring}{In a simulation, the share *r* of the target's edges that
#'     are moved to make a source's graph.}
#'   \item{Certificate, vacuous}{A bound on the loss of every distribution in
#'     the ambiguity ball. It is vacuous if a graph that needs no data has as
#'     good a bound.}
#' }
#' @name mswdro_glossary
#' @aliases glossary
NULL
