# Held-out loss per node, with each site in turn cut down to a scarce target.
#   Rscript heldout.R [output folder] [folder of real_data.R]
# The model is the Laplacian, and Sachs is in natural logarithms.
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
source(system.file("experiments", "real_data.R", package = "mswdro"))
seed <- 1
options(warn = 1)
draws <- 10

dense <- function(...) mswdro(..., model = "laplacian")

measure <- function(sites, target, rows, consecutive, network) {
  sources <- sites[-target]
  losses <- replicate(draws, {
    given <- pick_rows(sites[[target]], rows, consecutive)
    train <- sites[[target]][given, ]
    fits <- list(
      mswdro = dense(sources, train),
      summaries = dense(lapply(sources, site_summary), site_summary(train)),
      unrolled = predict(network, sources, train),
      linear = dense(sources, train, fusion = "linear"),
      pooled = dense(sources, train, fusion = "pooled"),
      target_only = dense(NULL, train)
    )
    vapply(fits, heldout_loss, 1, sites[[target]][-given, ])
  })
  data.frame(target, rows, t(round(rowMeans(losses), 4)))
}

run <- function(data, sites, consecutive = FALSE) {
  sizes <- c(10, 30, 100)
  do.call(rbind, lapply(seq_along(sites), function(target) {
    message(data, ", target ", target)
    set.seed(seed + target)
    episodes <- site_episodes(sites[-target], sizes)
    network <- train_unrolled(episodes, steps = 100)
    cbind(data, do.call(rbind, lapply(sizes, function(rows) {
      measure(sites, target, rows, consecutive, network)
    })))
  }))
}

data(Sachs, package = "gss")
table <- run("Sachs", split(Sachs[1:11] * log(10), Sachs$grp))
if (length(script$arguments) > 1) {
  blocks <- real_sites(script$arguments[2])$Molene
  table <- rbind(
    table, run("Molene, random hours", blocks),
    run("Molene, consecutive hours", blocks, consecutive = TRUE)
  )
}
script$save(cbind(table, draws), "heldout", seed)
print(aggregate(table[4:9], table[c("rows", "data")], mean), digits = 3)
