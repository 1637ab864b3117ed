# What the functions in `code`, and those that they call, read from outside.
#
# A worker needs the `globals` and the attached `packages`. A closure's own
# variables travel with it, and two closures may use one name for two values, so
# those are never among the globals.
#
# `contents` is `code` as plain data, each function as its text and the values
# that it reads. It is the same in every R process, which byte code and
# environments are not.
worker_needs <- function(code) {
  found <- rlang::env(globals = list(), packages = character(), seen = list())
  contents <- plain_contents(code, found)
  list(contents = contents, globals = found$globals, packages = found$packages)
}

# `x` as plain data. The environment `found` collects what it needs.
plain_contents <- function(x, found) {
  if (is.function(x) || is.environment(x)) {
    scope_contents(x, found)
  } else if (is.list(x) || isS4(x)) {
    parts <- c(if (is.list(x)) unname(unclass(x)), attributes(x))
    lapply(parts, plain_contents, found)
  } else if (is.language(x)) {
    deparse(x)
  } else if (is.atomic(x)) {
    x
  }
}

# Functions may call each other, and environments hold each other, so one that
# was seen before is given by its number.
scope_contents <- function(x, found) {
  before <- Position(function(other) identical(other, x), found$seen)
  if (!is.na(before)) {
    return(before)
  }
  found$seen <- c(found$seen, x)
  if (is.function(x)) {
    values <- lapply(outer_names(x), variable_contents, environment(x), found)
    list(deparse(x), values)
  } else if (environmentName(x) == "") {
    plain_contents(as.list.environment(x, TRUE, sorted = TRUE), found)
  }
}

variable_contents <- function(name, env, found) {
  home <- variable_home(name, env)
  if (is.null(home)) {
    return(NULL)
  }
  place <- environmentName(home)
  if (startsWith(place, "package:")) {
    found$packages <- union(found$packages, sub("package:", "", place))
    return(place)
  }
  value <- if (name == "...") eval(quote(list(...)), home) else mget(name, home)
  if (place != "") found$globals[name] <- value
  plain_contents(value, found)
}

# The names that a function reads but does not define. A package's own functions
# need nothing but their package.
outer_names <- function(fun) {
  if (is.primitive(fun) || isNamespace(environment(fun))) {
    return(NULL)
  }
  names <- globals::findGlobals(fun, environment(fun), dotdotdot = "return")
  unique(sub("^[.][.][0-9]+$", "...", names))
}

# Where code that runs in `env` finds `name`: NULL if nowhere, or if in base R
# or a package's namespace.
variable_home <- function(name, env) {
  while (!identical(env, emptyenv())) {
    if (exists(name, env, inherits = FALSE)) {
      built_in <- isNamespace(env) ||
        grepl("^(base$|imports:)", environmentName(env))
      return(if (!built_in) env)
    }
    env <- parent.env(env)
  }
}
