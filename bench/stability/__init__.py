"""Measures whether answers depend on how a problem is spelled or ordered."""
