"""Robust, incremental slot filling: Atterer and Schlangen, "RUBISC: a robust unification-based incremental semantic
chunker" (2009)."""
