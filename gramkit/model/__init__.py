"""A grammar as its author wrote it, whatever the format. Every item keeps its place in the source."""
