"""The language server. What it knows about a grammar comes from `workbench.editing`."""
