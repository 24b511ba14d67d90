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
from gramkit.workbench.coverage import coverage
from gramkit.workbench.debugging import Debugger, reduction
from gramkit.workbench.decisions import decide
from gramkit.workbench.derivations import derive
from gramkit.workbench.explaining import why
from gramkit.workbench.generating import generate
from gramkit.workbench.linting import lint
from gramkit.workbench.nets import net
from gramkit.workbench.recordings import compare, record
from gramkit.workbench.suites import run_tests

__all__ = [
    "Debugger",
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
    "compare",
    "coverage",
    "decide",
    "derive",
    "draw",
    "generate",
    "lint",
    "load",
    "loads",
    "net",
    "record",
    "reduction",
    "run_tests",
    "why",
]
