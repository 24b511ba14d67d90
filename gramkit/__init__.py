"""A workbench and compiler for natural-language grammars.

The names here are the public API. The modules behind them may change in any release.
"""

from gramkit.api.grammar import Grammar
from gramkit.api.loading import load, loads
from gramkit.chart.parser import Parser
from gramkit.chart.results import Result
from gramkit.diagnostics import Diagnostic, FileError, GramkitError, GrammarError, LimitError, UsageError
from gramkit.limits import Limits
from gramkit.readings import Meaning, Reading, Tree
from gramkit.render.pictures import draw
from gramkit.workbench.decisions import decide
from gramkit.workbench.derivations import derive
from gramkit.workbench.explaining import why
from gramkit.workbench.linting import lint
from gramkit.workbench.nets import net
from gramkit.workbench.suites import run_tests

__all__ = [
    "Diagnostic",
    "FileError",
    "GramkitError",
    "Grammar",
    "GrammarError",
    "LimitError",
    "Limits",
    "Meaning",
    "Parser",
    "Reading",
    "Result",
    "Tree",
    "UsageError",
    "decide",
    "derive",
    "draw",
    "lint",
    "load",
    "loads",
    "net",
    "run_tests",
    "why",
]
