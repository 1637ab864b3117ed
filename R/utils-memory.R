# Refusing at once what would run out of memory later.

check_size <- function(nodes, sites = 1) {
  limit <- getOption("mswdro.max_nodes", 5000)
  if (nodes > limit) {
    abort(c(
      "{nodes} nodes are more than the limit of {limit}: the fit would need
       about {gigabytes(8 * nodes^2 * fit_matrices(sites))} of memory.",
      i = "Rows must be observations and columns nodes; use {.fn t} if not.",
      i = "To go ahead, set {.code options(mswdro.max_nodes = {nodes})}."
    ), class = "mswdro_size_error")
  }
}

check_fit_size <- function(nodes, sites) {
  check_size(nodes, sites)
  check_memory(
    paste("A fit of", sites, "sites"), nodes, fit_matrices(sites),
    "Use fewer nodes or sites."
  )
}

# The dense N x N matrices that a fit holds at its peak.
fit_matrices <- function(sites) 9 * sites + 30

gigabytes <- function(bytes) paste(signif(bytes / 1e9, 2), "GB")

# `what` will hold so many more N x N `matrices`. `cure` says what to lower.
check_memory <- function(what, nodes, matrices, cure) {
  needed <- 8 * nodes^2 * matrices
  limit <- getOption("mswdro.max_memory")
  # Asking the system takes longer than a small job.
  free <- if (!is.null(limit)) 1e9 * limit else if (needed > 2e8) free_memory()
  if (isTRUE(needed > free)) {
    fitting <- floor(nodes * sqrt(max(free, 0) / needed))
    abort(c(
      "{what} on {nodes} nodes needs about {gigabytes(needed)} of memory, but
       the free memory is {gigabytes(free)}.",
      i = paste(cure, "With", fitting, "nodes it would fit."),
      i = "To go ahead anyway, set {.code options(mswdro.max_memory = Inf)}."
    ), class = c("mswdro_memory_error", "mswdro_size_error"))
  }
}

# The bytes that Linux can still give: the least of what the machine has, what
# the process's limit leaves, and what its container's does. Infinite elsewhere.
free_memory <- function() {
  read <- function(path, label = "") {
    lines <- if (file.exists(path)) readLines(path, warn = FALSE)
    line <- paste(lines)[startsWith(paste(lines), label)][1]
    value <- sub("^\\D*?\\s*(\\d+|unlimited|max)\\b.*", "\\1", line)
    suppressWarnings(as.numeric(value))
  }
  machine <- function(label) 1024 * read("/proc/meminfo", label)
  used <- function(label) 1024 * read("/proc/self/status", label)
  invisible(gc())
  min(
    machine("MemAvailable:") + machine("SwapFree:"),
    read("/proc/self/limits", "Max address space") - used("VmSize:"),
    read("/sys/fs/cgroup/memory.max") - used("VmRSS:"),
    Inf,
    na.rm = TRUE
  )
}
