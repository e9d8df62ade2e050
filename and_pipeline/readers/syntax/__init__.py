"""From text to rows and records, whoever exported them: CSV, Excel, Parquet, JSON, XML, tags and LaTeX."""
