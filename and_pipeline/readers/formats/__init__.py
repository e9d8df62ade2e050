"""One module per input format. Each turns the records of a source into `Paper`s."""
