library(mswdro)
data(Sachs, package = "gss")

# The first condition, cut to 30 cells, is the target.
cells <- Sachs[-which(Sachs$grp == "1")[-(1:30)], ]
fit <- mswdro(cells, target = "1", site = "grp", model = "auto")
print(summary(fit))

set.seed(1)
sparse <- select_edges(fit)
cat("\nThe probable edges:\n")
print(edge_table(sparse), digits = 2)

ggplot2::ggsave(
  "demo-graph.png", autoplot(sparse),
  width = 7, height = 5, dpi = 120, bg = "white"
)
cat("\nThe graph is in demo-graph.png\n")
