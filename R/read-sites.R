#' @rdname read_signals
#' @export
read_sites <- function(paths, ..., site = NULL, subject = NULL,
                       na.action = na.fail) { # nolint: object_name_linter.
  if (rlang::is_string(paths) && dir.exists(paths)) paths <- folder_sites(paths)
  if (length(paths) == 0 || !all(vapply(paths, is.character, logical(1))) ||
        any(lengths(paths) == 0)) {
    abort("{.arg paths} must be a folder, a vector of files or a list of such
           vectors, not {describe(paths)}.")
  }
  options <- read_options(...)
  options$groups <- group_names(site, subject)
  options$pass <- missing_policy(na.action) == "pass"
  if (missing_policy(na.action) == "omit") {
    abort(c(
      "{.arg na.action} must be {.code na.fail} or {.code na.pass}.",
      i = "To leave incomplete rows out, give {.code na.omit} to {.fn mswdro}."
    ))
  }
  origins <- file_origins(paths, options$groups)
  tables <- each_file(origins$file, function(file) read_file(file, options))
  groups <- lapply(tables, attr, "groups")
  tables <- lapply(tables, `attr<-`, "groups", NULL)
  tables <- align_files(tables, file_place(origins$file), options$pass)
  # A site and a subject for every row: from a column, or else from the file.
  labels <- function(what) {
    unlist(Map(function(table, groups, label) {
      rep_len(groups[[what]] %||% label, nrow(table))
    }, tables, groups, origins[[what]]), use.names = FALSE)
  }
  gather_sites(tables, labels("site"), labels("subject"))
}

# Each `file` with the `site` and `subject` that its place in `paths` gives it,
# or NA.
file_origins <- function(paths, groups) {
  of_subjects <- is.list(paths) &
    (lengths(paths) > 1 | vapply(paths, rlang::is_named, logical(1)))
  sites <- rep(NA, length(paths))
  if (is.null(groups$site)) sites <- file_labels(paths, of_subjects, "site")
  subjects <- Map(function(files, named) {
    if (named) file_labels(files, FALSE, "subject") else rep(NA, length(files))
  }, paths, of_subjects & is.null(groups$subject))
  list(
    file = unlist(paths, use.names = FALSE), site = rep(sites, lengths(paths)),
    subject = unlist(subjects, use.names = FALSE)
  )
}

# The tables with the same nodes in one order. `pass` adds the absent ones.
align_files <- function(tables, places, pass) {
  names <- lapply(tables, colnames)
  nodes <- unique(unlist(names))
  lacking <- which(lengths(names) > 0 & lengths(names) < length(nodes))
  absent <- lapply(names[lacking], function(found) setdiff(nodes, found))
  if (length(lacking) == 0) {
    nodes <- common_nodes(names, vapply(tables, ncol, 1L), places)
    return(lapply(tables, align_columns, nodes))
  }
  check_shared_files(names, nodes, places)
  lines <- utils::head(sprintf(
    "{places[lacking[%1$d]]} lacks {.val {absent[[%1$d]]}}.", seq_along(absent)
  ), 5)
  if (!pass) {
    other <- Position(function(found) absent[[1]][1] %in% found, names)
    abort_read(c(
      paste0(
        "{places[lacking[1]]} and {lower_first(places[", other, "])} have
         different nodes."
      ),
      rlang::set_names(lines, "x"),
      i = "Columns are matched by name. Rename them, or set
           {.code na.action = na.pass} to fill absent nodes with NA.",
      i = "If some files hold confounds, give only the files of the series."
    ))
  }
  if (any(lengths(names) == 0)) {
    abort_read(c(
      "{places[lengths(names) == 0][1]} has no column names, and the other files
       have different nodes.",
      i = "Name its columns, so that they can be matched."
    ))
  }
  inform_read(c(
    "Filled the absent nodes of {length(lacking)} file{?s} with NA.",
    rlang::set_names(lines, "*"),
    i = "Fit with {.code na.action = na.pass}."
  ))
  lapply(tables, align_columns, nodes)
}

# No `na.action` helps files that share no node.
check_shared_files <- function(names, nodes, places) {
  named <- lengths(names) > 0
  seen <- vapply(names[named], function(x) nodes %in% x, logical(length(nodes)))
  check_shared_nodes(seen, places[named], "mswdro_read_error")
}

# `site` and `subject` label the rows of all the `tables`, one after another.
gather_sites <- function(tables, site, subject) {
  counts <- vapply(tables, nrow, 1L)
  file <- rep(seq_along(tables), counts)
  row <- sequence(counts)
  stack <- function(at) {
    parts <- lapply(unname(split(at, file[at])), function(part) {
      x <- tables[[file[part[1]]]]
      if (length(part) == nrow(x)) x else x[row[part], , drop = FALSE]
    })
    if (length(parts) == 1) parts[[1]] else do.call(rbind, parts)
  }
  lapply(split(seq_along(site), label_factor(site, "site")), function(at) {
    if (all(is.na(subject[at]))) {
      return(stack(at))
    }
    if (anyNA(subject[at])) {
      abort_read(c(
        "{site_place(site[at[1]])} is in files of subjects, and in others.",
        i = "Name the column of subjects in {.arg subject}."
      ))
    }
    site_subjects(stack(at), subject[at])
  })
}

each_file <- function(files, read) {
  steps <- seq_along(files)
  if (show_progress()) steps <- cli::cli_progress_along(steps, "Reading files")
  stats::setNames(lapply(steps, function(i) read(files[[i]])), names(files))
}

data_extension <- paste0(
  "\\.(csv|tsv|tab|txt|dat|1d|netts|rds|xlsx?|xlsm|z?sav|por|dta)",
  "(\\.(gz|bz2|xz))?$"
)

# Given names, or else those of the files; `by_folder` takes their folder's.
file_labels <- function(paths, by_folder, what) {
  first <- vapply(paths, `[`, "", 1)
  first[by_folder] <- dirname(first[by_folder])
  stems <- sub(data_extension, "", basename(first), ignore.case = TRUE)
  labels <- ifelse(rlang::names2(paths) == "", stems, rlang::names2(paths))
  list_labels(stats::setNames(labels, labels), what)
}

folder_sites <- function(folder, nested = TRUE) {
  entries <- sort(list.files(folder, full.names = TRUE), method = "radix")
  inner <- nested & dir.exists(entries)
  sites <- as.list(entries)
  sites[inner] <- lapply(entries[inner], function(subfolder) {
    files <- unlist(folder_sites(subfolder, nested = FALSE))
    if (!is.null(files)) names(files) <- file_labels(files, FALSE, "subject")
    files
  })
  # Excel keeps a lock file, "~$name.xlsx", beside an open workbook.
  used <- ifelse(
    inner, lengths(sites) > 0,
    grepl(data_extension, entries, TRUE) & !startsWith(basename(entries), "~$")
  )
  if (nested && !any(used)) abort_read("{.val {folder}} has no data files.")
  if (!all(used)) {
    inform_read("Not read as data in {.val {folder}}:
                 {.val {basename(entries[!used])}}.")
  }
  sites[used]
}
