"""Robust Minimal Recursion Semantics (Copestake), composed from the top down as in Peldszus et al. (2012)."""
