"""Solves many files, on local cores or a Dask cluster. It needs nothing compiled. See docs/batches.md."""
