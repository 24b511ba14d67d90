"""Reads the gramkit language into the model."""
