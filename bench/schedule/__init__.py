"""Measures candidate searches by counted work and makes a schedule of them."""
