# Twenty rows for each of the labels in `...`, which are columns.
labelled <- function(...) {
  labels <- data.frame(...)[rep(seq_along(..1), each = 20), , drop = FALSE]
  data.frame(labels, precision_rows(path_precision(c(0.4, 0.4)), nrow(labels)))
}
joint_of <- function(...) {
  suppressWarnings(
    mswdro_joint(..., model = "signed", sweeps = 20),
    classes = "mswdro_chain_warning"
  )
}

drawn <- function(joint) site_graphs(joint, NULL)$names

test_that("sites from a column are drawn sorted, unlike a list or factor", {
  set.seed(1)
  order_of <- function(id) drawn(joint_of(labelled(id = id), "id"))
  expect_identical(order_of(c("p10", "P3", "p2")), c("p2", "P3", "p10"))
  expect_identical(order_of(c(10, -1, 2.5, 2.25)), c("-1", "2.25", "2.5", "10"))
  levels <- c("low", "mid", "high")
  expect_identical(order_of(factor(rev(levels), levels)), levels)
  table <- labelled(id = c(3, 1, 2))
  joint <- joint_of(~ . | id, data = table)
  expect_named(joint, c("3", "1", "2"))
  expect_identical(drawn(joint), c("1", "2", "3"))
  expect_equal(
    joint[["3"]]$sites[[1]]$rows, as.matrix(table[1:20, -1]),
    ignore_attr = TRUE
  )
  listed <- split(table[-1], table$id)[c(2, 3, 1)]
  expect_identical(drawn(joint_of(listed)), names(listed))
})

test_that("several columns and subjects are sorted part by part", {
  set.seed(2)
  when <- factor(c("after", "before"), c("before", "after"))
  table <- labelled(id = rep(c(10, 9), each = 2), when = when)
  expected <- c("9/before", "9/after", "10/before", "10/after")
  expect_identical(drawn(joint_of(table, c("id", "when"))), expected)
  joint <- joint_of(table, "id", subject = "when")
  expect_identical(drawn(joint), expected)
  expect_identical(joint$sites$site, c("10", "10", "9", "9"))
})
