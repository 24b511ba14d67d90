"""Turns the model into tables, or reports all that is wrong with it."""
