"""Stages on a Dask cluster."""
