"""A word pattern taken apart, for the tools that must spell out its words."""

import re
import string
import warnings
from importlib import import_module
from random import Random
from typing import Any, NamedTuple, TypeAlias


class Characters(NamedTuple):
    ranges: tuple[tuple[str, str], ...]
    negated: bool = False
    is_exact: bool = True
    """False for a class such as \\w, of which only the Latin letters are listed."""

    def has(self, char: str) -> bool:
        return any(low <= char <= high for low, high in self.ranges) != self.negated


class Series(NamedTuple):
    parts: tuple["Regex", ...]


class Either(NamedTuple):
    options: tuple["Regex", ...]


class Loop(NamedTuple):
    part: "Regex"
    least: int
    most: int | None


Regex: TypeAlias = Characters | Series | Either | Loop

_SPACE = (("\t", "\r"), (" ", " "))
_CLASSES = {
    "CATEGORY_DIGIT": Characters((("0", "9"),)),
    "CATEGORY_WORD": Characters(
        (("0", "9"), ("A", "Z"), ("_", "_"), ("a", "z"), ("À", "Ö"), ("Ø", "ö"), ("ø", "ɏ")), is_exact=False
    ),
    "CATEGORY_SPACE": Characters(_SPACE),
}
_PROPERTIES = {r"\p{L}": "A-Za-zÀ-ÖØ-öø-ɏ", r"\p{Lu}": "A-ZÀ-ÖØ-Þ", r"\p{Ll}": "a-zß-öø-ÿ"}
_CLASS_OR_PROPERTY = re.compile(r"\\p\{\w+\}|\\.|\[(?:\\.|[^\]\\])+\]")


class _UnsupportedError(Exception):
    pass


def analyse(pattern: str) -> Regex | None:
    """None if it uses more than characters, choices and repeats: a look-ahead or a back-reference, say."""
    plain = re.sub(r"\(\?<(?=\w)", "(?P<", pattern)
    plain = _CLASS_OR_PROPERTY.sub(_spell_out, plain)
    try:
        with warnings.catch_warnings(action="error"):
            return _series(import_module("re._parser").parse(plain))
    except (re.error, FutureWarning, _UnsupportedError):
        return None


def example(regex: Regex, random: Random) -> str:
    match regex:
        case Characters(ranges, negated):
            plain = [char for char in string.ascii_lowercase + string.digits if regex.has(char)]
            if plain or negated:
                return random.choice(plain or [char for char in string.punctuation if regex.has(char)] or ["ä"])
            return chr(random.randint(*map(ord, random.choice(ranges))))
        case Series(parts):
            return "".join(example(part, random) for part in parts)
        case Either(options):
            return example(random.choice(options), random)
        case Loop(part, least, most):
            times = random.randint(least, least + 2 if most is None else min(most, least + 2))
            return "".join(example(part, random) for _ in range(times))


def _spell_out(match: re.Match[str]) -> str:
    text = match[0]
    for name, letters in _PROPERTIES.items():
        text = text.replace(name, letters if text[0] == "[" else f"[{letters}]")
    return text


def _series(items: Any) -> Regex:
    parts = tuple(_item(str(kind), value) for kind, value in items)
    return parts[0] if len(parts) == 1 else Series(parts)


def _item(kind: str, value: Any) -> Regex:
    match kind:
        case "LITERAL" | "NOT_LITERAL":
            return Characters(((chr(value), chr(value)),), kind == "NOT_LITERAL")
        case "ANY":
            return Characters((), negated=True)
        case "IN":
            return _class([(str(part), inner) for part, inner in value])
        case "BRANCH":
            return Either(tuple(map(_series, value[1])))
        case "SUBPATTERN":
            return _series(value[3])
        case "MAX_REPEAT" | "MIN_REPEAT":
            return Loop(_series(value[2]), value[0], None if str(value[1]) == "MAXREPEAT" else value[1])
        case "AT" if "BOUNDARY" not in str(value):
            return Series(())
    raise _UnsupportedError


def _class(items: list[tuple[str, Any]]) -> Characters:
    if len(items) == 1 and (name := str(items[0][1])).startswith("CATEGORY_NOT_"):
        return _CLASSES[name.replace("NOT_", "")]._replace(negated=True)
    ranges: list[tuple[str, str]] = []
    for kind, value in items:
        if kind == "CATEGORY" and str(value) not in _CLASSES:
            raise _UnsupportedError
        if kind == "CATEGORY":
            ranges += _CLASSES[str(value)].ranges
        elif kind != "NEGATE":
            low, high = value if kind == "RANGE" else (value, value)
            ranges.append((chr(low), chr(high)))
    return Characters(tuple(ranges), items[0][0] == "NEGATE", all(str(value) != "CATEGORY_WORD" for _, value in items))
