# What the models' solvers share.

solver_settings <- function(solver = "auto", tolerance = NULL,
                            max_iterations = NULL, admm_penalty = NULL) {
  check_choice(solver, c("auto", "newton", "admm"))
  check_number(tolerance, min = 0, open = TRUE, allow_null = TRUE)
  check_number(max_iterations, 1, 1e9, whole = TRUE, allow_null = TRUE)
  check_number(admm_penalty, min = 0, open = TRUE, allow_null = TRUE)
  admm <- solver == "admm"
  if (!admm && !is.null(admm_penalty)) {
    abort("{.arg admm_penalty} needs {.code solver = \"admm\"}.")
  }
  list(
    solver = if (admm) "admm" else "newton",
    tolerance = tolerance %||% if (admm) 1e-6 else 1e-7,
    max_iterations = max_iterations %||% if (admm) 20000 else 500,
    admm_penalty = admm_penalty %||% 0
  )
}

settings_among <- function(arguments) {
  known <- intersect(names(arguments), names(formals(solver_settings)))
  do.call(solver_settings, arguments[known])
}

warn_unconverged <- function(convergence, settings) {
  if (!convergence$converged) {
    warn(c(
      "The solver did not converge in {convergence$iterations} iteration{?s}:
       its KKT residual is {signif(convergence$kkt, 2)}, above
       {settings$tolerance}.",
      i = "Raise {.arg max_iterations} or a penalty, or standardize.",
      i = if (settings$solver == "admm") "The default solver is more robust."
    ), class = "mswdro_convergence_warning")
  }
}
