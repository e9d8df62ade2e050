"""The columns and the version of every Parquet table."""
