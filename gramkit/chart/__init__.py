"""An incremental left-corner chart parser with a packed forest.

The filters follow Moore, "Improved left-corner chart parsing for large context-free grammars" (2000). Empty
constituents are stepped over as in Aycock and Horspool, "Practical Earley parsing" (2002).
"""
