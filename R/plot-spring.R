# The force-directed layout. Points are complex numbers in the unit square.

# Isolated nodes wait in rows below.
spring_layout <- function(edges, count) {
  linked <- sort(unique(c(edges$from, edges$to)))
  gap <- min(0.86 / sqrt(count), 0.3)
  points <- complex(count)
  if (length(linked) > 0) {
    points[linked] <- with_fixed_seed(linked_layout(
      data.frame(
        from = match(edges$from, linked), to = match(edges$to, linked),
        size = abs(edges$weight)
      ),
      length(linked), gap
    ))
  }
  alone <- setdiff(seq_len(count), linked)
  across <- min(length(alone), floor(1 / gap) + 1)
  place <- seq_along(alone) - 1
  points[alone] <- 0.5 + gap * (place %% across - (across - 1) / 2) -
    1i * gap * (1 + place %/% across)
  points
}

# The tidiest of several starts. Squared weights keep the many weak edges from
# drawing the strong ones out, and only the strong ones are tidied.
linked_layout <- function(edges, count, gap) {
  rank <- rank(-edges$size, ties.method = "first")
  edges$pull <- pmin(edges$size / stats::median(edges$size[rank <= count]), 2)^2
  strong <- edges[rank <= 2.5 * count, ]
  # Tidying compares every node with every edge.
  work <- count * nrow(strong)
  starts <- max(min(60000 %/% work, 12), 1)
  tries <- lapply(seq_len(starts), function(i) {
    spread_points(spring_start(edges, count), strong, gap, work < 1e5)
  })
  clutter <- if (starts > 1) vapply(tries, clutter_of, 1, strong, gap) else 0
  tries[[which.min(clutter)]]
}

# Loose parts would drift off and leave the rest no room, so a hidden hub pulls
# weakly on every node.
spring_start <- function(edges, count) {
  hub <- data.frame(from = seq_len(count), to = count + 1, pull = 0.05)
  edges <- rbind(edges[names(hub)], hub)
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
    if (step <= 40) move <- move + contractions(points, edges, gap)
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

# Strong edges that are long draw their ends together.
contractions <- function(points, edges, gap) {
  along <- points[edges$to] - points[edges$from]
  slack <- 0.08 * edges$pull * along * pmax(1 - 1.2 * gap / Mod(along), 0)
  move <- node_sums(c(slack, -slack), edges, length(points))
  move / pmax(Mod(move) / (0.3 * gap), 1)
}

# For each node, the sum of the `moves` of the edges' starts and then ends.
node_sums <- function(moves, edges, count) {
  moves <- c(moves, complex(count))
  nodes <- c(edges$from, edges$to, seq_len(count))
  as.vector(rowsum(cbind(Re(moves), Im(moves)), nodes) %*% c(1, 1i))
}

# A node and a line that passes too near it both give way, the more so the
# stronger the edge.
sidesteps <- function(points, edges, gap) {
  push <- shortfall(edge_offsets(points, edges), 0.45 * gap) *
    rep(pmin(sqrt(edges$pull), 1.2), each = length(points))
  recoil <- node_sums(rep(colSums(push), 2), edges, length(points))
  move <- 0.4 * (rowSums(push) - recoil / 2)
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
