x <- sample_signals(c("a", "b", "c"))

test_that("currency and percent signs are removed aloud", {
  forms <- c(
    "$%s", "%s%%", "%s %%", "%s \u20ac", "\u00a3%s", "US$ %s", "%s EUR"
  )
  for (form in forms) {
    for (j in c(1, 3)) {
      cells <- x
      cells[, j] <- sprintf(form, x[, j])
      for (lines in list(as_lines(cells), as_lines(cells, ";", ","))) {
        heard <- said(found <- read_signals(saved(lines)))
        expect_match(heard, paste0("\"", letters[j], "\" were read as written"))
        expect_identical(found, x)
      }
    }
  }
  lines <- c("a,b", "\"$1,200.50\",1", "-$3.25,2", "($4.00),4", "$(5.00),3")
  expect_identical(read_quietly(saved(lines))[, 1], c(1200.5, -3.25, -4, -5))
})

test_that("a column in two units is refused", {
  for (pair in list(c("$1.5", "\u20ac2.5"), c("50%", "0.5"))) {
    path <- saved(c("a,b", paste0(c(0.5, 0.25), ",", pair)))
    expect_input_error(read_signals(path), "line 3, column \"b\".*mixes units")
  }
})

test_that("percentages above plain numbers are names", {
  table <- sample_signals(c("5%", "50%", "95%"))
  expect_identical(read_signals(saved(as_lines(table))), table)
})

test_that("the middle of a long file is checked like its ends", {
  long <- x[rep(1:6, 100), ]
  for (dialect in list(c(",", ".", ""), c(";", ",", ""), c(",", ",", "\""))) {
    write <- function(x) as_lines(x, dialect[1], dialect[2], dialect[3])
    read <- function(line) {
      read_quietly(saved(c("Title", "", replace(write(long), 301, line))))
    }
    expect_identical(read(write(long)[301]), long)
    expect_input_error(read(write(rbind(1:2))), "line 303 has 2 values")
    expect_input_error(read(write(rbind(1:4))), "line 303 has 4 values")
    for (word in c("high", "TRUE", "2024-01-01")) {
      expect_input_error(
        read(write(rbind(c(1, word, 2)))), "line 303, column \"b\""
      )
    }
    typed <- read(write(rbind(c(1, "(2.5)", "N/A"))))
    expect_identical(typed[300, ], c(a = 1, b = -2.5, c = NA))
  }
  lines <- replace(as_lines(long, ";", ","), 301, "1,5;2.5;3,5")
  expect_input_error(read_signals(saved(lines)), "line 301.*mixes decimal")
})

test_that("a decimal comma in the middle settles the whole numbers around it", {
  lines <- c("a\tb", replace(rep(c("4\t7", "5\t2"), 50), 50, "1,5\t1,250"))
  expect_identical(read_signals(saved(lines))[50, ], c(a = 1.5, b = 1.25))
})

test_that("signs and thousands in the middle of a long file are checked", {
  read <- function(usual, odd) {
    read_quietly(saved(c("a;b", replace(rep(usual, 100), 50, odd))))
  }
  expect_identical(read("1.234,5;2,5", "1.000.000;7")[50, ], c(a = 1e6, b = 7))
  for (odd in c("0.125", "1234.567", "1,5.000", "1.23.456", "2.5")) {
    expect_input_error(read("1.234,5;2,5", paste0(odd, ";7")), "line 51")
  }
  expect_identical(read("5,5%;$2,5", "0;NA")[50, ], c(a = 0, b = NA))
  for (odd in c("0,5;$2", "5%;2%", "5%;\u20ac2", "5%5;$2")) {
    expect_input_error(read("5,5%;$2,5", odd), "line 51")
  }
})
