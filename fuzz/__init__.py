"""A mutation fuzzer for the readers: `python -m fuzz`."""
