# Builds the pkgdown site into build/site, from the installed package. Neither
# the build nor the pages need a network.
options(pkgdown.internet = FALSE, mswdro.progress = FALSE)

# downlit asks every package's website where its help pages are, unless this
# cache already has the answer.
cache <- file.path(tempdir(), "downlit")
dir.create(cache, showWarnings = FALSE)
Sys.setenv(RMARKDOWN_PREVIEW_DIR = tempdir())
for (name in .packages(all.available = TRUE)) {
  saveRDS(NULL, file.path(cache, name))
}

pkgdown::build_site(new_process = FALSE, install = FALSE, preview = FALSE)

rewrite <- function(path, change) {
  writeLines(change(paste(readLines(path), collapse = "\n")), path)
}

# The README links to the vignettes' sources.
rewrite("build/site/index.html", function(page) {
  gsub("vignettes/(\\w+)\\.Rmd", "articles/\\1.html", page)
})

# Browsers typeset MathML without a script.
as_mathml <- function(formula) {
  system2(
    "pandoc",
    c("--from=html+tex_math_dollars+tex_math_single_backslash", "--mathml"),
    input = formula, stdout = TRUE
  ) |> paste(collapse = " ")
}
for (path in Sys.glob("build/site/reference/*.html")) {
  rewrite(path, function(page) {
    pattern <- "\\\\\\([^<]*?\\\\\\)|\\$\\$[^<]*?\\$\\$"
    found <- gregexpr(pattern, page, perl = TRUE)
    formulas <- regmatches(page, found)[[1]]
    regmatches(page, found) <- list(vapply(formulas, as_mathml, ""))
    page
  })
}
