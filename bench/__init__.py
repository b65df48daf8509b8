"""Runs Herbrand beside its peers on a folder of problems. See docs/benchmarking.md."""
