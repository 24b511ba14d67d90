"""The tables name macros instead of copying them, so that nested macros cannot blow a file up."""

from collections.abc import Mapping

from gramkit.meaning.reduction import fill
from gramkit.meaning.terms import Term


def expand_macros(macros: Mapping[str, Term]) -> dict[str, Term]:
    """Each macro as a closed term. A macro must come after those that it uses."""
    expanded: dict[str, Term] = {}
    for name, template in macros.items():
        term = fill(template, lambda hole: expanded[hole.name])
        assert term is not None
        expanded[name] = term
    return expanded
