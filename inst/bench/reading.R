# The time that a file of about 20 MB takes to read in each layout, beside a
# plain one; writes reading.csv. Times are CPU seconds, the least of three runs.
#   Rscript reading.R [output folder] [--quick]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
seed <- 1
set.seed(seed)
options(mswdro.progress = FALSE)
megabytes <- if (script$quick) 0.2 else 20
runs <- if (script$quick) 1 else 3

# Every layout repeats one block of rows, with other digits in each copy.
nodes <- paste0("region", 1:100)
block <- matrix(stats::rnorm(100 * length(nodes)), ncol = length(nodes))
cells <- matrix(sprintf("%.3f@", block), nrow(block))
join <- function(x, sep = ",") apply(rbind(x), 1, paste, collapse = sep)
wrap <- function(x, before, after = before) {
  replace(x, TRUE, paste0(before, x, after))
}
layout <- function(body = join(cells), top = join(nodes), bottom = NULL,
                   end = "\n", read = read_signals) {
  list(body = body, top = top, bottom = bottom, end = end, read = read)
}
commas <- chartr(".", ",", cells)
days <- format(as.Date("2020-01-01") + seq_len(nrow(cells)))
gaps <- replace(cells, sample(length(cells), length(cells) / 20), "n/a")

layouts <- list(
  "plain" = layout(),
  "title and footnote" = layout(
    top = c("\"Rest, in \u00b5V\"", "", join(nodes)), bottom = "Source: the lab"
  ),
  "title, padded lines" = layout(
    paste0(join(cells), ",,"), c(paste0("Rest", strrep(",", 101)), join(nodes))
  ),
  "quoted cells" = layout(join(wrap(cells, "\"")), join(wrap(nodes, "\""))),
  "decimal commas" = layout(join(commas, ";"), join(nodes, ";")),
  "quoted decimal commas" = layout(join(wrap(commas, "\""))),
  "Windows line ends" = layout(end = "\r\n"),
  "aligned by spaces" = layout(
    join(formatC(cells, width = 9), " "), join(nodes, " ")
  ),
  "dates and a total" = layout(
    join(cbind(days, cells)), join(c("date", nodes)),
    join(c("Total", seq_along(nodes)))
  ),
  "gaps and an empty column" = layout(join(cbind(gaps[, -1], "n/a"))),
  "a column of remarks" = layout(
    join(cbind(cells, "\"fine, so far\"")), join(c(nodes, "remark"))
  ),
  "two columns with signs" = layout(join(cbind(
    wrap(cells[, 1], "$", ""), wrap(cells[, 2], "", "%"), cells[, -(1:2)]
  ))),
  "every cell with a sign" = layout(join(wrap(cells, "", "%"))),
  "grouped thousands" = layout(
    join(wrap(sub("-", "", commas), "1.23", ""), ";"), join(nodes, ";")
  ),
  "3dROIstats -1Dformat" = layout(
    c(rbind("#rest+tlrc\t0[?]", paste0("\t\t\t", join(cells, "\t")))),
    c("#File\tSub-brick", join(c("\t\t#", nodes), "\t"))
  ),
  "a column of sites" = layout(
    join(cbind(cells, c("north", "south"))), join(c(nodes, "site")),
    read = function(path) read_sites(path, site = "site")
  )
)

measure <- function(layout) {
  size <- sum(nchar(layout$body)) + 2 * length(cells)
  copies <- sprintf("%03d", seq_len(max(1, round(megabytes * 1e6 / size))))
  body <- lapply(copies, function(x) gsub("@", x, layout$body, fixed = TRUE))
  path <- withr::local_tempfile(fileext = ".csv")
  lines <- enc2utf8(c(layout$top, unlist(body), layout$bottom))
  writeLines(lines, path, layout$end, useBytes = TRUE)
  rm(body, lines)
  seconds <- replicate(runs, sum(system.time(
    suppressWarnings(suppressMessages(layout$read(path)))
  )[1:2]))
  data.frame(megabytes = file.size(path) / 1e6, seconds = min(seconds))
}

# The first reading also pays for the growth of R's heap.
invisible(measure(layouts$plain))
table <- do.call(rbind, unname(lapply(layouts, measure)))
table <- cbind(layout = names(layouts), table)
table$ratio <- round(table$seconds / table$seconds[1], 2)
print(script$save(table, "reading", seed), row.names = FALSE)
