"""Writes a model in gramkit's own language, which `gramkit.language` reads."""
