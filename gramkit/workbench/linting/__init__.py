"""Finds a grammar's faults without parsing anything."""

import os
from collections.abc import Mapping

from gramkit.api.grammar import Grammar
from gramkit.api.loading import load_model
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic
from gramkit.dialogue.binding import Address
from gramkit.limits import DEFAULT_LIMITS, Limits


def lint(
    grammar: Grammar | str | os.PathLike[str],
    *,
    database: Address | None = None,
    options: Mapping[str, str | bool] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Diagnostic]:
    """All findings, in the order of the files. For a name or a path, they include why it does not compile."""
    from gramkit.workbench.linting.checks import examine  # which needs the compiler and networkx

    with collector_paused(), limits.guarding_the_stack():
        return examine(*load_model(grammar, options, limits), limits, database)
