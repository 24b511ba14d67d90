"""Meanings: lambda terms, their reduction and their notation."""
