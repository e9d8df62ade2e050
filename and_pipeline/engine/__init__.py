"""Runs any stage, and knows none by name: the cache, partitions, the memory budget, shuffles, processes, Dask."""
