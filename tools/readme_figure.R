# Draws the README's picture: the paper's protocol with 10 target rows.
library(mswdro)
set.seed(1)
sim <- simulate_sites(n_target = 10)
sparse <- select_edges(mswdro(sim$sources, sim$target))
graphs <- list(
  "The true graph" = sim$laplacian,
  "From its 10 rows alone" = select_edges(mswdro(NULL, sim$target)),
  "With 5 related sites" = sparse
)
picture <- ggplot2::autoplot(sparse, "connectogram", compare = graphs) +
  ggplot2::facet_wrap(~panel, nrow = 1)
ggplot2::ggsave(
  "man/figures/sources-help.png", picture,
  width = 9, height = 3.6, dpi = 100
)
