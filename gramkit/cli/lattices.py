"""The options for lattices, which `parse` and `why` share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce, wraps
from pathlib import Path
from typing import Any

import click

from gramkit.cli.output import complain
from gramkit.lattice import Lattice
from gramkit.limits import Limits
from gramkit.speech.model import LinearModel, load_model
from gramkit.speech.settings import WIDTH, Speech

_FILE = click.Path(path_type=Path)
_OPTIONS = (
    click.option("--lattice", metavar="FILE", type=_FILE, help="Parse a lattice, an archive or an n-best list."),
    click.option("--words", metavar="FILE", type=_FILE, help="The word table of a Kaldi lattice."),
    click.option("--acoustic-scale", metavar="X", type=float, help="The weight of acoustic scores in a lattice."),
    click.option("--model", metavar="FILE", help="The model that selects a reading, or 'none'."),
    click.option("--width", metavar="N", type=click.IntRange(0), help=f"Analyses kept at a step; 0 for all ({WIDTH})."),
    click.option("--first", is_flag=True, default=None, help="Take the first hypothesis of a list that parses."),
    click.option("--activated", metavar="WORDS", help="Words that the context makes likely."),
    click.option("--expected", metavar="MOVES", help="The dialogue moves that would fit."),
)
_NAMES = ("lattice", "words", "acoustic_scale", "model", "width", "first", "activated", "expected")


@dataclass(frozen=True)
class Spoken:
    """What the options say, before any file is read."""

    lattice: Path
    words: Path | None = None
    acoustic_scale: float | None = None
    model: str | None = None
    width: int = WIDTH
    first: bool = False
    activated: str = ""
    expected: str = ""

    def lattices(self, limits: Limits) -> list[Lattice]:
        from gramkit.formats.lattices import load_lattices

        found = load_lattices(self.lattice, words=self.words, acoustic_scale=self.acoustic_scale, limits=limits)
        labels = [link.word for lattice in found if not lattice.hypotheses for link in lattice.links if link.word]
        if labels and all(map(str.isdigit, labels)):
            complain(f"the words of {self.lattice} are all numbers; if they stand for words, give --words FILE")
        return found

    def settings(self, limits: Limits) -> Speech:
        model = LinearModel() if self.model == "none" else load_model(self.model, limits=limits) if self.model else None
        activated, expected = (each.replace(",", " ").split() for each in (self.activated, self.expected))
        return Speech(width=self.width or None, model=model, first=self.first, activated=activated, expected=expected)


def takes_a_lattice(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and passes the command what is `spoken`, or None."""

    @wraps(command)
    def with_lattice(**arguments: Any) -> None:
        given = {name: value for name in _NAMES if (value := arguments.pop(name)) is not None}
        if given and "lattice" not in given:
            raise click.UsageError(f"--{min(given).replace('_', '-')} needs --lattice")
        if given and any(arguments.get(name) is not None for name in ("text", "file")):
            raise click.UsageError("--lattice takes the place of TEXT and --file")
        command(spoken=Spoken(**given) if given else None, **arguments)

    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), with_lattice)
