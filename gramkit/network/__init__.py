"""The semantic network, and the transition rules that are proved against it."""
