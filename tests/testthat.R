library(testthat)
library(mswdro)

test_check("mswdro")
