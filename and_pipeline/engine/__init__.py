"""Runs any stage in parts, and knows none by name: the cache, the memory budget, shuffles, processes and Dask."""
