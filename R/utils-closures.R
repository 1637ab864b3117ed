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
  globals <- seen <- list()
  packages <- character()
  variable <- function(name, env) {
    home <- variable_home(name, env)
    if (is.null(home)) {
      return(NULL)
    }
    place <- environmentName(home)
    if (startsWith(place, "package:")) {
      packages <<- union(packages, sub("package:", "", place))
      return(place)
    }
    value <- if (name == "...") evalq(list(...), home) else mget(name, home)
    if (place != "") globals[name] <<- value
    contents(value)
  }
  contents <- function(x) {
    if (is.function(x) || is.environment(x)) {
      # Functions may call each other, and environments hold each other.
      before <- Position(function(other) identical(other, x), seen)
      if (!is.na(before)) {
        return(before)
      }
      seen <<- c(seen, x)
    }
    if (is.function(x)) {
      list(deparse(x), lapply(outer_names(x), variable, environment(x)))
    } else if (is.environment(x) && environmentName(x) == "") {
      contents(as.list.environment(x, all.names = TRUE, sorted = TRUE))
    } else if (is.list(x) || isS4(x)) {
      lapply(c(if (is.list(x)) unname(unclass(x)), attributes(x)), contents)
    } else if (is.language(x)) {
      deparse(x)
    } else if (is.atomic(x)) {
      x
    }
  }
  list(contents = contents(code), globals = globals, packages = packages)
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
