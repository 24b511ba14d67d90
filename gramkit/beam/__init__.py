"""A probabilistic top-down parser with a beam, after Roark (2001), as used by Peldszus et al. (2012).

After each word every derivation is one connected analysis, so it has a meaning, and a scene can judge it.
"""
