"""The project's readers, each with samples. Any input may be refused, but only by a GramkitError."""

import gzip
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

import gramkit
from tests.ccg.test_combinators import LEXICON
from tests.dialogue.test_language import GRAMMAR
from tests.formats.test_lattices import KALDI, ON_LINKS, ON_NODES
from tests.fuzzing import forging
from tests.support import CONFORMANCE, ROOT, SAMPLES

# Low enough that an input within them takes a moment, so that a slow one is a fault.
LIMITS = gramkit.Limits(
    file_size=200_000, word_forms=5_000, combinations=5_000, chart=20_000, reductions=20_000, pattern_time=0.1
)
_XML = """<?xml version="1.0" encoding="UTF-8"?>
<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" xml:lang="en" root="a" tag-format="semantics/1.0">
<rule id="a" scope="public"><item repeat="0-2" repeat-prob="0.5">turn</item>
<ruleref uri="#b"/><tag>out=rules.b</tag></rule>
<rule id="b"><one-of><item weight="2"><token>on</token></item>
<item>"the lights"<ruleref special="NULL"/></item></one-of></rule>
</grammar>"""


class Reader(NamedTuple):
    suffixes: tuple[str, ...]
    """An input's first byte chooses one."""
    read: Callable[[Path], object]
    samples: Callable[[], list[tuple[str, str | bytes]]]

    def seeds(self):
        found = ((suffix, text if isinstance(text, bytes) else text.encode()) for suffix, text in self.samples())
        return [bytes([self.suffixes.index(suffix)]) + data for suffix, data in found]

    def feed(self, data, folder):
        path = folder / f"input.{self.suffixes[data[0] % len(self.suffixes) if data else 0]}"
        path.write_bytes(data[1:])
        with suppress(gramkit.GramkitError):
            return self.read(path)


def _in_docs(*suffixes):
    pages = "".join(page.read_text() for page in sorted((ROOT / "docs").glob("*.md")))
    blocks = re.findall(r"^```(\w+)(?: file=\S+\.(\w+))?\n(.*?)^```$", pages, re.MULTILINE | re.DOTALL)
    return [(suffix or language, text) for language, suffix, text in blocks if (suffix or language) in suffixes]


def _files(*paths):
    return [(path.suffix[1:], path.read_bytes()) for path in paths]


@cache
def _starter():
    return gramkit.load("starter", limits=LIMITS, cache=False)


def _exported(format_, suffix):
    return suffix, gramkit.export(gramkit.load(CONFORMANCE / "agreement.gk", cache=False), format_).text


def _grammar(path):
    """A grammar that loads must also work."""
    grammar = gramkit.load(path, limits=LIMITS, cache=False)
    words = sorted(islice(grammar._engine.lexicon.spellings(), 4))
    for text in [" ".join(words), *words[:1], *(test.text for test in grammar._compiled.tables.tests[:2])]:
        with suppress(gramkit.UsageError):
            [str(each.meaning) for each in islice(grammar.parse(text), 2)]
        if grammar.frames:
            grammar.slots(text)
    return grammar


def _compiled(path):
    file = path.with_name("forged.gkc")
    file.write_bytes(forging.forged(path.suffix[1:], path.read_bytes()))
    grammar = gramkit.load(file, limits=LIMITS)
    return grammar.categories, grammar.frames, grammar.warnings


def _lattices(path):
    return [
        (each.text, each.duration, _starter().parse(each).count) for each in gramkit.load_lattices(path, limits=LIMITS)
    ]


def _model(path):
    settings = gramkit.Speech(model=gramkit.load_model(path, limits=LIMITS))
    return list(_starter().parse("Kim sleeps", engine=settings))


READERS = {
    "gk": Reader(
        ("gk",),
        _grammar,
        lambda: [
            *_in_docs("gk"),
            *_files(*sorted(CONFORMANCE.glob("*.gk")), SAMPLES / "grammar-v1.gk"),
            ("gk", GRAMMAR),
        ],
    ),
    "nltk": Reader(
        ("fcfg", "pcfg", "ccg"),
        _grammar,
        lambda: [
            *_in_docs("fcfg"),
            ("ccg", dedent(LEXICON)),
            ("pcfg", "% start S\nS -> A 'b' [0.5] | [0.5]\nA -> \"a\" S [1.0]\n"),
            (
                "fcfg",
                "S[SEM=<?a(\\x.all y.(p(y) -> -q(x,y)))>, +f] -> A[SEM=?a, g=(1)[h=2], i->(1)]/B\nA[t=(a, b)]/B -> 'p'",
            ),
        ],
    ),
    "jsgf": Reader(("jsgf",), _grammar, lambda: [*_in_docs("jsgf"), _exported("jsgf", "jsgf")]),
    "srgs": Reader(
        ("grxml", "gram"),
        _grammar,
        lambda: [*_in_docs("gram"), ("grxml", _XML), _exported("srgs", "grxml"), _exported("abnf", "gram")],
    ),
    "rubisc": Reader(("rubisc",), _grammar, lambda: _in_docs("rubisc")),
    "lattices": Reader(
        ("lat",),
        _lattices,
        lambda: [
            ("lat", each)
            for each in (
                ON_NODES,
                ON_LINKS,
                KALDI,
                gzip.compress(ON_LINKS.encode(), mtime=0),
                "Kim sleeps -1\nLee -2.5\n",
                '[["Kim", -1]]',
            )
        ],
    ),
    "worlds": Reader(
        ("json", "csv"),
        lambda path: gramkit.load_world(path, limits=LIMITS),
        lambda: [
            *_in_docs("json"),
            *_files(ROOT / "grammars" / "robot" / "holding.json"),
            ("json", '{"objects": [{"id": 1, "tags": ["a"], "open": true}]}'),
            ("csv", 'id;type;x\na;"red; cube";1,5\nb;;2\n'),
        ],
    ),
    "gkc": Reader(("gkc", *forging.PARTS), _compiled, forging.samples),
    "models": Reader(
        ("json",),
        _model,
        lambda: [
            (
                "json",
                '{"format": "gramkit-model", "version": 1, "weights": {"acoustic: score": 1.0, "b": -2}}',
            ),
            *_files(SAMPLES / "model-v1.json"),
        ],
    ),
}
