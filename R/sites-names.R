# Column names that label rows, and are no nodes.

index_names <- paste0(
  "^(date|time|date.?time|time.?(stamp|point|step)s?|t|tr|day|hour|month|year|",
  "seconds?|vol(ume)?|frame|scan|id|idx|index|rows?|row.?names?|obs|",
  "observation|sample|no|nr|datum|zeit|fecha|unnamed: 0|\\.\\.\\.1)",
  "([ _.]*([(\\[].*|id|s|sec|ms|utc))?$"
)

is_index_name <- function(name) grepl(index_names, name, TRUE, perl = TRUE)

# "PatientID" and "patient.id" as "patient_id".
snake_case <- function(name) {
  name <- gsub("([a-z])([A-Z])", "\\1_\\2", name, perl = TRUE)
  gsub("[ ._-]+", "_", tolower(name))
}

code_suffix <- "(_?(id|code|no|nr|num|number|name|label|idx|index|#))?_?$"

is_site_name <- function(name) {
  places <- paste0(
    "(^|_)(site|cent(er|re)|clinic|hospital|institution|facility|cohort|lab|",
    "scanner|school|country|location|station|batch|group|grp|arm|condition|",
    "dataset)|^(study|source|standort|zentrum)"
  )
  grepl(paste0("(", places, ")", code_suffix), snake_case(name), perl = TRUE)
}

is_id_name <- function(name) {
  units <- paste0(
    "^(sub(j|ject)?|participant|patient|person|respondent|record|case|user|",
    "student|animal|serial|session|visit|wave|run|trial|sub_brick)"
  )
  codes <- paste0(
    "(^|_)(id|identifier|uid|uuid|guid)(_|\\d*$)|",
    "^([ceprs]id|pt_?id|usubjid|studyid|pp|mrn|seqn|code|key)$"
  )
  pattern <- paste0(units, code_suffix, "|", codes)
  grepl(pattern, snake_case(name), perl = TRUE) & !is_site_name(name)
}

is_label_name <- function(name) is_index_name(name) | is_id_name(name)

# The two columns of a table in long format.
is_node_name <- function(name) {
  nodes <- paste0(
    "^(node|roi|region|parcel|variable|var|item|channel|sensor|electrode|",
    "gene|protein|feature|measure|name|key|symptom|ticker)s?"
  )
  grepl(paste0(nodes, code_suffix), snake_case(name), perl = TRUE)
}

is_value_name <- function(name) {
  grepl("^(val(ue)?|score|signal|response|reading)s?$", name, TRUE)
}
