# The multi-site study of "Multi-Source Wasserstein Distributionally Robust
# Graph Learning" (Peng, Xia, Zhong and Shen), section VI-B: seven source sites,
# and CMU as the target.
#
# Usage: Rscript abide.R [output folder] [download folder] [phenotype table]
#
# Download the *_rois_aal.1D files of one pipeline and the phenotype table from
# the Preprocessed Connectomes Project, under ABIDE's terms. Without a download
# the study runs on a small set of SIMULATED files, and every table and plot
# says so. Set the environment variable R_FUTURE_PLAN to "multisession" to use
# more cores.

library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
seed <- 1
source(system.file("experiments", "abide_files.R", package = "mswdro"))
source(system.file("experiments", "study_methods.R", package = "mswdro"))
set.seed(seed)

simulated <- length(script$arguments) < 2
origin <- if (simulated) "simulated files, not ABIDE data" else "ABIDE I"
if (simulated) {
  download <- tempfile()
  sizes <- c(ceiling(paper_sites[-8] / 8), paper_sites[8])
  phenotype <- write_simulated_abide(download, sizes, regions = 16, rows = 40)
} else {
  download <- script$arguments[2]
  usual <- file.path(download, "Phenotypic_V1_0b_preprocessed1.csv")
  phenotype <- c(script$arguments[-(1:2)], usual)[1]
}
message("Data: ", origin)

prefix <- if (simulated) "abide_simulated_" else "abide_"

save_table <- function(table, name) {
  table <- cbind(data = rep(origin, nrow(table)), as.data.frame(table))
  script$save(table, paste0(prefix, name), seed)
}

save_plot <- function(picture, name) {
  ggplot2::ggsave(
    file.path(script$folder, paste0(prefix, name, ".png")),
    picture + ggplot2::labs(caption = paste("Data:", origin)),
    width = 7, height = 4.5
  )
}

# The limit on motion is that of the Preprocessed Connectomes download script.
sites <- read_abide(
  download, phenotype,
  sites = names(paper_sites), max_motion = 0.2
)
save_table(attr(sites, "report"), "problems")
names(sites) <- toupper(names(sites))
print(save_table(data.frame(
  site = names(paper_sites), paper = unname(paper_sites),
  subjects = unname(lengths(sites[names(paper_sites)]))
), "subjects"))
target <- sites$CMU
sources <- sites[names(sites) != "CMU"]

# Each episode makes a part of one source play the target, so no CMU subject
# reaches the training.
rows <- nrow(target[[1]]) * c(1, 3, 7, 13)
methods <- study_methods(site_episodes(sources, n_target = rows, episodes = 40))

# The paper has 24 folds, but whole subjects make at most one each.
errors <- study_reconstruction(methods, sources, target, folds = 24)
print(save_table(
  stats::aggregate(cbind(nmse, seconds) ~ method, errors, mean), "errors"
))
save_table(errors, "folds")
save_plot(ggplot2::autoplot(errors), "errors")
save_plot(ggplot2::autoplot(errors, type = "time"), "time")

tests <- study_significance(errors, "MS-WDRO")
print(save_table(tests, "significance"))
save_plot(ggplot2::autoplot(tests), "significance")

sweep <- study_scarcity(methods, sources, target, folds = 24)
save_table(stats::aggregate(nmse ~ size + method, sweep, mean), "scarcity")
save_plot(ggplot2::autoplot(sweep), "scarcity")

auc <- study_classification(methods, sources, target)
print(save_table(auc, "auc"))
save_plot(ggplot2::autoplot(auc), "auc")

fit <- mswdro(sites, "CMU", model = "laplacian")
shares <- data.frame(site = names(weights(fit)), weight = unname(weights(fit)))
print(save_table(shares, "weights"))
save_plot(ggplot2::autoplot(fit), "graph")
