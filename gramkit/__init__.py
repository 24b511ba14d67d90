"""A workbench and compiler for natural-language grammars.

The names here are the public API. The modules behind them may change in any release.
"""

from gramkit.advice.discourse import Discourse
from gramkit.advice.oracle import Oracle, train_advice
from gramkit.advice.protocol import Advice, Advisor, Phrase
from gramkit.advice.settings import Advised
from gramkit.api.grammar import Grammar
from gramkit.api.loading import load, loads
from gramkit.beam.parser import BeamParser
from gramkit.beam.settings import Beam
from gramkit.chart.parser import Parser
from gramkit.chart.results import Result
from gramkit.diagnostics import (
    AdvisorError,
    DatabaseError,
    Diagnostic,
    FileError,
    GramkitError,
    GrammarError,
    LimitError,
    UsageError,
)
from gramkit.dialogue.conversation import Dialogue
from gramkit.dialogue.drafting import draft_mapping
from gramkit.dialogue.turns import Turn
from gramkit.formats.lattices import load_lattices
from gramkit.lattice import Lattice, Link
from gramkit.learning.perceptron import train_model
from gramkit.learning.weights import train_weights
from gramkit.limits import Limits
from gramkit.readings import Meaning, Reading, Tree
from gramkit.render.pictures import draw
from gramkit.slots.chunker import Chunker
from gramkit.slots.frames import Frame
from gramkit.speech.model import LinearModel, load_model
from gramkit.speech.parser import LatticeParser
from gramkit.speech.settings import Speech
from gramkit.workbench.coverage import coverage
from gramkit.workbench.debugging import Debugger, reduction
from gramkit.workbench.decisions import decide
from gramkit.workbench.derivations import derive
from gramkit.workbench.explaining import why
from gramkit.workbench.exporting import export
from gramkit.workbench.generating import generate
from gramkit.workbench.linting import lint
from gramkit.workbench.nets import net
from gramkit.workbench.recordings import compare, record
from gramkit.workbench.suites import run_tests
from gramkit.world.files import load_world
from gramkit.world.scene import World

__all__ = [
    "Advice",
    "Advised",
    "Advisor",
    "AdvisorError",
    "Beam",
    "BeamParser",
    "Chunker",
    "DatabaseError",
    "Debugger",
    "Diagnostic",
    "Dialogue",
    "Discourse",
    "FileError",
    "Frame",
    "GramkitError",
    "Grammar",
    "GrammarError",
    "Lattice",
    "LatticeParser",
    "LimitError",
    "Limits",
    "LinearModel",
    "Link",
    "Meaning",
    "Oracle",
    "Parser",
    "Phrase",
    "Reading",
    "Result",
    "Speech",
    "Tree",
    "Turn",
    "UsageError",
    "World",
    "compare",
    "coverage",
    "decide",
    "derive",
    "draft_mapping",
    "draw",
    "export",
    "generate",
    "lint",
    "load",
    "load_lattices",
    "load_model",
    "load_world",
    "loads",
    "net",
    "record",
    "reduction",
    "run_tests",
    "train_advice",
    "train_model",
    "train_weights",
    "why",
]
