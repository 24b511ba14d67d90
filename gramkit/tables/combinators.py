"""The names of the rules that the compiler makes of a categorial grammar."""

COMBINATORS = {
    sign + letters: f"{direction} {what}"
    for sign, direction in ((">", "forward"), ("<", "backward"))
    for letters, what in (("", "application"), ("B", "composition"), ("Bx", "crossed composition"), ("T", "raising"))
}
"""By the sign that names each in a derivation."""
