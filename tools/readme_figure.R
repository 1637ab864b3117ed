# Draws the README's picture: the graph of its first example, with the items
# coloured by the trait that they measure.
library(mswdro)
sites <- split(psych::bfi[1:25], psych::bfi$education)
set.seed(1)
fit <- mswdro(sites, target = "1", model = "auto", na.action = na.pass)
traits <- list(
  Agreeableness = 1:5, Conscientiousness = 6:10, Extraversion = 11:15,
  Neuroticism = 16:20, Openness = 21:25
)
ggplot2::ggsave(
  "man/figures/personality.png",
  autoplot(select_edges(fit, fdr = 0.1), groups = traits),
  width = 8.5, height = 6, dpi = 110
)
