# The training loop. `network$parameters` are always the best so far, and
# `network$training$state` is where Adam stands.

validation_interval <- 10L

new_training <- function(parameters, instances, batch_size, learning_rate,
                         validation, discount, edge_weight) {
  check_number(batch_size, min = 1, whole = TRUE)
  check_number(learning_rate, min = 0, open = TRUE)
  check_number(validation, min = 0, max = 0.99)
  check_number(discount, min = 0, max = 1)
  check_number(edge_weight, min = 0)
  zeros <- numeric(length(parameters))
  list(
    instances = instances,
    held_out = sample.int(instances, floor(validation * instances)),
    seed = sample.int(1e9, 1), batch_size = batch_size,
    learning_rate = learning_rate, discount = discount,
    edge_weight = edge_weight,
    # Far below the noise of a mini-batch's gradient.
    tolerance = 1e-3,
    state = list(
      parameters = c(parameters), first = zeros, second = zeros, step = 0L
    ),
    recent = numeric(), ending = "not started"
  )
}

run_training <- function(network, instances, steps, patience, threads) {
  control <- core_control(threads)
  # One bar counts the steps; the core only listens for interrupts.
  control$report <- function(...) NULL
  if (is.null(network$history)) {
    network <- validate_network(network, instances, control)
  }
  if (show_progress()) bar <- cli::cli_progress_bar("Training", total = steps)
  first <- network$training$state$step
  ending <- "all steps taken"
  tryCatch(
    for (i in seq_len(steps)) {
      network <- training_step(network, instances, control, i == steps)
      if (show_progress()) cli::cli_progress_update(id = bar)
      best <- network$history$step[which.min(network$history$validation)]
      if (max(network$history$step) - max(best, first) >= patience) {
        ending <- "stopped early"
        break
      }
    },
    interrupt = function(condition) ending <<- "interrupted"
  )
  network$training$ending <- ending
  if (ending == "interrupted") {
    warn(c(
      "Training was interrupted after step {network$training$state$step}; this
       is the best network so far.",
      i = "To go on, pass it as {.arg resume}."
    ), class = "mswdro_interrupt_warning")
  }
  network
}

training_set <- function(training) {
  setdiff(seq_len(training$instances), training$held_out)
}

# A step's batch depends on its number alone, so resuming changes nothing.
training_step <- function(network, instances, control, last) {
  training <- network$training
  step <- training$state$step
  pool <- training_set(training)
  batch <- with_fixed_seed(
    pool[sample.int(length(pool), min(training$batch_size, length(pool)))],
    training$seed + step
  )
  result <- batch_loss(network, instances, batch, TRUE, control)
  # One odd instance must not throw the parameters off.
  gradient <- result$gradient / max(1, sqrt(sum(result$gradient^2)))
  network$training$state <- cpp_adam_step(
    training$state, gradient, training$learning_rate / (1 + step / 50)
  )
  network$training$recent <- c(training$recent, mean(result$losses))
  if (last || (step + 1) %% validation_interval == 0) {
    network <- validate_network(network, instances, control)
  }
  network
}

batch_loss <- function(network, instances, batch, differentiate, control) {
  state <- network$training$state
  result <- cpp_network_loss(
    instances[batch], matrix(state$parameters, nrow(network$parameters)),
    network$training, differentiate, control
  )
  limit <- 1e3 * (1 + abs(network$history$validation[1] %||% Inf))
  bad <- which(!is.finite(result$losses) | result$losses > limit)
  if (length(bad) > 0 || !all(is.finite(result$gradient))) {
    abort(c(
      "The loss diverged at step {state$step}.",
      x = if (length(bad) > 0) {
        "On instance {batch[bad[1]]} it is {signif(result$losses[bad[1]], 3)}."
      },
      i = "Lower {.arg learning_rate}, or check that instance's units."
    ), class = "mswdro_divergence_error")
  }
  result
}

validate_network <- function(network, instances, control) {
  training <- network$training
  batch <- training$held_out
  if (length(batch) == 0) batch <- training_set(training)
  loss <- mean(batch_loss(network, instances, batch, FALSE, control)$losses)
  if (all(loss < network$history$validation)) {
    network$parameters[] <- training$state$parameters
  }
  network$history <- rbind(network$history, data.frame(
    step = training$state$step,
    training = if (length(training$recent) > 0) mean(training$recent) else NA,
    validation = loss
  ))
  network$training$recent <- numeric()
  network
}
