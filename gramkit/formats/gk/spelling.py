"""Names, words, patterns and numbers as `.gk` spells them."""

import re
from collections.abc import Callable, Iterable
from itertools import count

from gramkit.formats.gk.refusals import UnsayableError
from gramkit.meaning.notation import quoted
from gramkit.source import clean

_NAME = re.compile(r"\w+(-\w+)*")
_NUMBER_OR_LAMBDA = re.compile(r"[0-9]+([eE]-?[0-9]+)?|λ([A-Za-z].*)?")
_PLAIN_FORM = re.compile(r"-|[\w{][\w.'{}-]*")
_SLOT = re.compile(r"\w+([-.]\w+)*")
_SLOT_VALUE = re.compile(r"-?\w+([-.:]\w+)*")

_TERM_OPENERS = frozenset({"not", "all", "exists"})
_OPERATORS = _TERM_OPENERS | {"and", "or", "implies", "in"}
_DECLARATIONS = frozenset(
    {"use", "start", "option", "feature", "relation", "macro", "template"}
    | {"words", "network", "transition", "slots", "pattern", "tests"}
)


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text))


def is_constant(text: str) -> bool:
    return is_name(text) and text not in _TERM_OPENERS and not _NUMBER_OR_LAMBDA.fullmatch(text)


def is_label(text: str) -> bool:
    """Fit for a daughter's label or a bound variable."""
    return is_constant(text) and text not in _OPERATORS and text != "moved"


def is_category(text: str) -> bool:
    return is_label(text) and text not in _DECLARATIONS and text not in ("none", "_")


def is_feature(text: str) -> bool:
    """A feature with the name of a built-in type would hide that type."""
    return is_name(text) and text not in ("category", "list", "concept")


def is_value(text: str) -> bool:
    return is_name(text) and text not in ("not", "_")


class Namer:
    """Gives out names of one kind, each once. Those that are `wanted` and fit stay as they are."""

    def __init__(self, fits: Callable[[str], bool], wanted: Iterable[str] = (), taken: Iterable[str] = ()) -> None:
        self._fits = fits
        self._taken = set(taken)
        self._given = {text: text for text in wanted if fits(text) and text not in self._taken}
        self._taken.update(self._given)

    def __call__(self, text: str) -> str:
        if text not in self._given:
            self._given[text] = self.new(text)
        return self._given[text]

    def new(self, wish: str) -> str:
        stem = "-".join(re.findall(r"\w+", wish))[:60].rstrip("-") or "x"
        stem = f"x{stem}" if stem.startswith("λ") else stem
        candidates = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
        name = next(each for each in candidates if self._fits(each) and each not in self._taken)
        self._taken.add(name)
        return name


def name(text: str, what: str) -> str:
    """A name that is part of the results, and so cannot be changed."""
    if not is_name(text):
        raise UnsayableError(f"the {what} {text!r} is not a name")
    return text


def string(text: str) -> str:
    return quoted(_on_one_line(text))


def form(text: str) -> str:
    return text if _PLAIN_FORM.fullmatch(text) and text not in ("weight", "unknown") else string(text)


def pattern(regex: str) -> str:
    if not regex:
        raise UnsayableError("its pattern is empty")
    return "/" + re.sub(r"\\.|/", lambda found: r"\/" if found[0] == "/" else found[0], _on_one_line(regex)) + "/"


def slot(text: str) -> str:
    if not _SLOT.fullmatch(text):
        raise UnsayableError(f"the slot {text!r} is not a name")
    return text


def slot_value(text: str) -> str:
    return text if _SLOT_VALUE.fullmatch(text) else string(text)


def weight(number: float) -> str:
    if not 0 < number < 1e300:
        raise UnsayableError(f"its weight is {number:g}, and a weight must be above 0 and below 1e300")
    return repr(number).removesuffix(".0")


def _on_one_line(text: str) -> str:
    if "\n" in text or clean(text) != text:
        raise UnsayableError(f"{text!r} holds a line break, or a character that reading a file would change")
    return text
