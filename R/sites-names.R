# Column names that label rows, and are no nodes.

index_names <- paste0(
  "^(date|time|date.?time|time.?(stamp|point|step)s?|t|tr|day|hour|month|year|",
  "seconds?|vol(ume)?|frame|scan|id|idx|index|rows?|row.?names?|obs|",
  "observation|sample|no|nr|datum|zeit|fecha|unnamed: 0|\\.\\.\\.1)",
  "([ _.]*([(\\[].*|id|s|sec|ms|utc))?$"
)

is_index_name <- function(name) grepl(index_names, name, TRUE, perl = TRUE)

is_label_name <- function(name) {
  subject <- "^(sub(j|ject)?|participant|sub-brick)([ _.]?id)?$"
  is_index_name(name) | grepl(subject, name, TRUE)
}
