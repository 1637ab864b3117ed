# The paper's real-data study on the pain fMRI of Antognini, Buonocore, Disbrow
# and Carstens (1997), which is not ABIDE. The target is the first treatment's
# five subjects, each held out in turn; the other treatments are the sources.
#   Rscript fmri_study.R [output folder]
library(mswdro)
script <- dget(system.file("experiments", "script.R", package = "mswdro"))
seed <- 1
source(system.file("experiments", "real_data.R", package = "mswdro"))
source(system.file("experiments", "study_methods.R", package = "mswdro"))
set.seed(seed)

sites <- lapply(pain_scans(), site_subjects)
sources <- sites[-1]
target <- sites[[1]]
sizes <- seq_len(length(target) - 1)
rows <- nrow(target[[1]]) * 1:2
methods <- c(
  study_methods(site_episodes(sources, rows, episodes = 40)),
  "mswdro_auto", "glasso_pooled"
)

table <- script$save(
  study_scarcity(methods, sources, target, sizes = sizes, folds = 5),
  "fmri_study", seed
)
print(xtabs(nmse ~ method + size, aggregate(nmse ~ method + size, table, mean)))
