x <- sample_signals(c("a", "b", "c"))

labelled <- function(x, labels) {
  paste(c("name", labels), as_lines(x), sep = ",")
}
people <- c("Ann", "Bo", "Cy", "Di", "Ed")

test_that("a label that only looks like a total keeps its row", {
  for (label in c("SD", "Max", "Min", "Sum", "Mean", "Total")) {
    lines <- labelled(x, c(people, label))
    expect_match(said(found <- read_signals(saved(lines))), "Kept.*line 7")
    expect_identical(found, `rownames<-`(x, c(people, label)))
    total <- paste(c("Total", colSums(x)), collapse = ",")
    if (label != "Total") {
      expect_identical(read_quietly(saved(c(lines, total))), found)
    }
  }
})

test_that("true summaries are left out, however they are rounded", {
  statistics <- list(
    Total = sum, Mean = mean, SD = stats::sd, Max = max, Median = stats::median
  )
  lines <- labelled(x, c(people, "Flo"))
  for (digits in c(0, 1, 4)) {
    footer <- vapply(names(statistics), function(name) {
      values <- round(apply(x, 2, statistics[[name]]), digits)
      paste(c(name, values), collapse = ",")
    }, "")
    for (rows in c(list(footer), footer)) {
      expect_identical(nrow(read_quietly(saved(c(lines, rows)))), 6L)
    }
  }
})

test_that("a site may be called SD", {
  path <- saved(labelled(x, rep(c("ND", "SD"), each = 3)))
  expect_identical(
    read_sites(path, site = "name"), list(ND = x[1:3, ], SD = x[4:6, ])
  )
})

test_that("comments among the rows need no space", {
  lines <- append(as_lines(x), c("#second run", "  # 2 minutes later"), 4)
  expect_identical(read_quietly(saved(lines)), x)
  expect_input_error(
    read_signals(saved(append(as_lines(x), "#N/A,1", 4))), "line 5 has 2"
  )
})
