"""Dialogue with a database, after Niedermair and others (1990): anaphora, presuppositions and cooperative answers."""
