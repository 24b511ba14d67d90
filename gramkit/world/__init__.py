"""Scenes: objects with attributes, and which of them a description fits."""
