"""The facade: `load` and `Grammar`."""
