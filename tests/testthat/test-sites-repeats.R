test_that("repeated rows are pointed out", {
  set.seed(1)
  sites <- path_sites()
  stack <- function(x, times = 3) x[rep(seq_len(nrow(x)), times), ]
  expect_said(plain_fit(lapply(sites, stack)), "repeat", "240 of its 360.*east")
  joined <- replace(sites, "south", list(stack(sites$south, rep(1:2, 60))))
  expect_said(briefly(mswdro_joint, joined), "repeat", "south\": 60 of its 180")
  answers <- lapply(sites, as_answers)
  expect_said(plain_fit(lapply(answers, stack, 2)), "repeat", "north")
  expect_said(briefly(mswdro_windows, stack(sites$east), 40), "repeat", "`x`")
})

test_that("coarse rows repeat by chance", {
  set.seed(2)
  for (nodes in c(2, 4, 7, 15)) {
    for (cut in c(0, 1.5)) {
      tables <- lapply(c(12, 60, 1000), function(n) {
        1 * (matrix(rnorm(n * nodes), n) + rnorm(n) > cut)
      })
      expect_silent(warn_repeated_rows(tables))
    }
  }
})

test_that("multiple imputations point to the original data", {
  set.seed(3)
  long <- stack_sites(path_sites())
  imputed <- structure(list(data = long, imp = list(), m = 5), class = "mids")
  cure <- "multiple imputations.*na.pass"
  expect_input_error(mswdro(imputed, "east", "site"), cure)
  expect_input_error(mswdro(~ . | site, data = imputed), cure)
  expect_input_error(mswdro(list(long[-1]), imputed), cure)
  expect_input_error(mswdro_joint(imputed), cure)
  expect_input_error(mswdro_windows(imputed, 40), cure)
  long$.imp <- sample(3, nrow(long), TRUE)
  expect_said(plain_fit(long, site = "site"), "repeat", "imp\" num.*na.pass")
})
