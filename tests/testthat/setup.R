withr::local_options(mswdro.progress = FALSE, .local_envir = teardown_env())
