"""The plan, and one thin module per stage: read Parquet and params, call the library, write Parquet."""
