"""Hybrid Logic Dependency Semantics: nominals with sorts, and the relations between them."""
