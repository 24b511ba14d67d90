"""Lattices with their right meanings: read from a file, or made from the grammar itself."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import msgspec

from gramkit.api.grammar import Grammar
from gramkit.diagnostics import FileError, Location, UsageError
from gramkit.formats.lattices import load_lattices
from gramkit.formats.lattices.nbest import Hypotheses, lattice_of
from gramkit.lattice import Lattice
from gramkit.learning.mishearing import Recogniser
from gramkit.limits import Limits
from gramkit.readings import Reading
from gramkit.source import Span, read_source
from gramkit.workbench.generating import generate
from gramkit.world.files import load_world
from gramkit.world.scene import World

_TRIES_FOR_ONE = 5


class Example(NamedTuple):
    lattice: Lattice
    meaning: str
    said: Sequence[str] | None = None
    world: World | None = None
    activated: Sequence[str] = ()
    expected: Sequence[str] = ()
    location: Location | None = None

    def is_met_by(self, reading: Reading) -> bool:
        return self.meaning in (_squeezed(str(each)) for each in (reading.output, reading.meaning, reading.tree))


class _Row(msgspec.Struct):
    meaning: str
    lattice: str | None = None
    nbest: Hypotheses | None = None
    text: str | None = None
    said: str | None = None
    world: str | list[dict[str, Any]] | None = None
    activated: list[str] = []
    expected: list[str] = []


def read_examples(path: Path, limits: Limits) -> Iterator[Example]:
    for line in (each for each in read_source(path, limits).lines() if each.text.strip()):
        try:
            yield _example(msgspec.json.decode(line.text, type=_Row), line, path.parent, limits)
        except (msgspec.MsgspecError, RecursionError, UsageError) as error:
            reason = error.diagnostics[0].message if isinstance(error, UsageError) else error
            hint = "expected a JSON object with 'meaning', and 'lattice', 'nbest' or 'text'"
            raise FileError(line.fault("bad-example", f"this is no example: {reason}", hint)) from None


def generated_examples(grammar: Grammar, number: int, worlds: Sequence[World], random: Random) -> Iterator[Example]:
    """A sentence gets a scene in which it refers. To leave out the others would teach that their words are rare."""
    sentences = generate(grammar, seed=random.getrandbits(32))
    understood = list(islice(_understood(grammar, islice(sentences, number * _TRIES_FOR_ONE), worlds, random), number))
    recogniser = Recogniser((word for reading, _ in understood for word in reading.words), random)
    for reading, world in understood:
        meaning = _squeezed(str(reading.output or reading.meaning or reading.tree))
        yield Example(recogniser.hear(reading.words), meaning, reading.words, world)


def _understood(
    grammar: Grammar, sentences: Iterator[str], worlds: Sequence[World], random: Random
) -> Iterator[tuple[Reading, World | None]]:
    """A speaker means the best reading, and needs no relaxation for it: the errors are the recogniser's."""
    for sentence in sentences:
        for world in (*random.sample(worlds, len(worlds)), None):
            best = next(iter(grammar.parse(sentence, world=world)), None)
            if best and best.words and not best.operations and not _fails(best):
                yield best, world
                break


def _fails(reading: Reading) -> bool:
    return reading.resolution is not None and reading.resolution.status == "fails"


def _example(row: _Row, line: Span, folder: Path, limits: Limits) -> Example:
    if row.lattice is not None:
        lattice = load_lattices(folder / row.lattice, limits=limits)[0]
    elif hypotheses := row.nbest or row.text or row.said:
        lattice = lattice_of([hypotheses] if isinstance(hypotheses, str) else hypotheses)
    else:
        raise msgspec.ValidationError("it has no words")
    world: World | None
    if isinstance(row.world, str):
        world = load_world(folder / row.world, limits=limits)
    else:
        world = None if row.world is None else World(row.world)
    said = row.said.split() if row.said else None
    return Example(lattice, _squeezed(row.meaning), said, world, row.activated, row.expected, line.location)


def _squeezed(text: str) -> str:
    return "".join(text.split())
