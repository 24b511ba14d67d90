"""A compiled grammar: plain data, the file that holds it, and the small instruction set of its checks."""
