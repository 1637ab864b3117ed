# The force-directed layout. Points are complex numbers in the unit square.

# The tidiest of several starts. Isolated nodes wait in rows below.
spring_layout <- function(edges, count) {
  linked <- sort(unique(c(edges$from, edges$to)))
  gap <- min(0.86 / sqrt(count), 0.3)
  points <- complex(count)
  if (length(linked) > 0) {
    edges <- data.frame(
      from = match(edges$from, linked), to = match(edges$to, linked),
      pull = abs(edges$weight) / mean(abs(edges$weight))
    )
    # Tidying compares every node with every edge.
    work <- length(linked) * nrow(edges)
    starts <- max(min(50000 %/% work, 12), 1)
    tries <- with_fixed_seed(lapply(seq_len(starts), function(i) {
      spread_points(spring_start(edges, length(linked)), edges, gap, work < 1e5)
    }))
    clutter <- if (starts > 1) vapply(tries, clutter_of, 1, edges, gap) else 0
    points[linked] <- tries[[which.min(clutter)]]
  }
  alone <- setdiff(seq_len(count), linked)
  across <- min(length(alone), floor(1 / gap) + 1)
  place <- seq_along(alone) - 1
  points[alone] <- 0.5 + gap * (place %% across - (across - 1) / 2) -
    1i * gap * (1 + place %/% across)
  points
}

# Loose parts would drift off and leave the rest no room, so a hidden hub pulls
# weakly on every node.
spring_start <- function(edges, count) {
  hub <- data.frame(from = seq_len(count), to = count + 1, pull = 0.1)
  edges <- rbind(edges, hub)
  xy <- igraph::layout_with_fr(
    plain_graph(edges, count + 1),
    weights = pmax(edges$pull, 1e-3), niter = 500
  )[seq_len(count), ]
  # Ranks draw outlying nodes in, and open up the crowded middle.
  unit <- function(x) (x - min(x)) / max(span_of(x), 1e-12)
  even <- function(x) 0.65 * unit(x) + 0.35 * unit(rank(x))
  complex(real = even(xy[, 1]), imaginary = even(xy[, 2]))
}

# Moves nodes until they are `gap` apart and, if they are to be `clear`, off the
# lines between other nodes, which would seem to end at them.
spread_points <- function(points, edges, gap, clear) {
  steps <- if (length(points) <= 400) 60 else 0
  for (step in seq_len(steps)) {
    move <- rowSums(shortfall(outer(points, points, `-`), gap)) / 2
    # The last steps only part the nodes, which matters more.
    if (clear && step <= 50) move <- move + sidesteps(points, edges, gap)
    points <- points + move
    points <- complex(
      real = pmin(pmax(Re(points), 0), 1),
      imaginary = pmin(pmax(Im(points), 0), 1)
    )
  }
  points
}

# A node and a line that passes too near it both give way, the more so the
# stronger the edge.
sidesteps <- function(points, edges, gap) {
  push <- shortfall(edge_offsets(points, edges), 0.45 * gap) *
    rep(pmin(edges$pull, 1.5), each = length(points))
  recoil <- rep(colSums(push), 2)
  ends <- rowsum(cbind(Re(recoil), Im(recoil)), c(edges$from, edges$to))
  move <- 0.4 * (rowSums(push) - drop(ends %*% c(0.5, 0.5i)))
  move / pmax(Mod(move) / (0.15 * gap), 1)
}

# What each offset lacks of the length `wanted`, in its own direction.
shortfall <- function(offsets, wanted) {
  size <- Mod(offsets)
  offsets * (pmax(wanted - size, 0) / (size + 1e-12))
}

# Nodes by edges: where a node lies in the frame in which the edge runs from 0
# to 1.
edge_frames <- function(points, edges) {
  along <- points[edges$to] - points[edges$from]
  outer(points, points[edges$from], `-`) /
    rep(along + 1e-12, each = length(points))
}

# Nodes by edges: the step from the line to a node beside it, and otherwise 0.
edge_offsets <- function(points, edges) {
  frames <- edge_frames(points, edges)
  along <- points[edges$to] - points[edges$from]
  beside <- abs(Re(frames) - 0.5) < 0.49
  1i * Im(frames) * beside * rep(along, each = length(points))
}

# Crossings, lines that pass behind a node, and the length of the lines. Strong
# edges count most.
clutter_of <- function(points, edges, gap) {
  side <- sign(round(Im(edge_frames(points, edges)), 6))
  apart <- side[edges$from, , drop = FALSE] * side[edges$to, , drop = FALSE] < 0
  size <- sqrt(edges$pull)
  distance <- Mod(edge_offsets(points, edges))
  hidden <- colSums(distance > 0 & distance < 0.3 * gap)
  sum((apart & t(apart)) * tcrossprod(size)) / 2 + 4 * sum(hidden * size) +
    sum(edges$pull * Mod(points[edges$to] - points[edges$from])) / gap
}
