"""registry.sqlite and the files beside it: the schema, transactions, and a module per kind of row."""
