library(mswdro)
data(Sachs, package = "gss")

# The first condition, cut to 20 cells, is the target.
cells <- Sachs[-which(Sachs$grp == "1")[-(1:20)], ]
fit <- mswdro(cells, target = "1", site = "grp")
print(summary(fit))

ggplot2::ggsave(
  "demo-graph.png", plot(fit),
  width = 7, height = 5, dpi = 120, bg = "white"
)
cat("\nThe graph is in demo-graph.png\n")
