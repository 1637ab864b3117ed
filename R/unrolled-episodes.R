#' @rdname mswdro_unrolled
#' @export
site_episodes <- function(sites, n_target, episodes = 200, site = NULL,
                          subject = NULL,
                          na.action = na.fail) { # nolint: object_name_linter.
  data <- collect_sites(sites, NULL, site, subject, na_action = na.action)
  cut_episodes(data$sites, n_target, episodes)
}

cut_episodes <- function(sites, n_target, episodes) {
  check_number(episodes, min = 1, whole = TRUE)
  if (length(n_target) == 0) check_number(n_target)
  for (n in n_target) check_number(n, min = 2, whole = TRUE, arg = "n_target")
  actors <- which(vapply(sites, function(s) NROW(s$rows) >= 4, logical(1)))
  if (length(sites) < 2 || length(actors) == 0) {
    abort(c(
      "Episodes need at least 2 sources, one of them with 4 or more rows.",
      i = "{.fn mswdro} works with less."
    ))
  }
  summaries <- lapply(sites, as_summary)
  Map(
    function(actor, n) {
      c(list(sources = summaries[-actor]), split_site(sites[[actor]], n))
    },
    rep_len(unname(actors), episodes),
    n_target[ceiling(seq_len(episodes) / length(actors) - 1) %%
               length(n_target) + 1]
  )
}

# Summaries keep a corpus small. A few rows of discrete data can leave a column
# constant, which the network takes although a user's site may not.
split_site <- function(site, n) {
  given <- episode_rows(site, min(n, site$n %/% 2))
  summarise <- function(rows) {
    as_summary(list(
      n = nrow(rows), mean = colMeans(rows),
      n_effective = max(nrow(rows) * site$n_effective / site$n, 1),
      covariance = with_nodes(rows_covariance(rows, TRUE), colnames(rows))
    ))
  }
  rows <- site$treated %||% site$rows
  list(
    target = summarise(rows[given, , drop = FALSE]),
    test = summarise(rows[-given, , drop = FALSE])
  )
}

episode_rows <- function(site, n) {
  if (nlevels(site$subject) > 1) {
    order <- sample(nlevels(site$subject))
    total <- cumsum(tabulate(site$subject)[order])
    usable <- which(total >= 2 & total <= site$n - 2)
    if (length(usable) > 0) {
      count <- usable[which.min(abs(total[usable] - n))]
      return(which(as.integer(site$subject) %in% order[seq_len(count)]))
    }
  }
  sample_rows(site$n, n, is_autocorrelated(site))
}
