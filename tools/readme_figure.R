# Draws the README's picture: the signed graph of 25 personality items, for the
# smallest of five levels of education, with the other four as sources.
library(mswdro)
answers <- stats::na.omit(psych::bfi[c(1:25, 27)])
levels <- split(answers[1:25], answers$education)
set.seed(1)
sparse <- select_edges(mswdro(levels[-1], levels[[1]], model = "signed"))
traits <- list(
  Agreeableness = 1:5, Conscientiousness = 6:10, Extraversion = 11:15,
  Neuroticism = 16:20, Openness = 21:25
)
ggplot2::ggsave(
  "man/figures/personality.png", ggplot2::autoplot(sparse, groups = traits),
  width = 8.5, height = 6, dpi = 110
)
