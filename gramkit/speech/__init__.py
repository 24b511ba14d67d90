"""Parses word lattices, and chooses among their readings by a linear model, after Lison and Kruijff (2009)."""
