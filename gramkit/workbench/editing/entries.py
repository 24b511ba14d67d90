"""Spares an editor the expansion of words that had no fault a moment ago, which is most of a compiler's time."""

from collections.abc import Callable
from dataclasses import replace

from gramkit.diagnostics import Diagnostic
from gramkit.model.grammar import Model
from gramkit.model.rules import Entry

_Errors = tuple[Diagnostic, ...]


class SoundEntries:
    def __init__(self) -> None:
        self._context: object = None
        self._sound: set[object] = set()

    def errors(self, model: Model, compile_: Callable[[Model], _Errors]) -> _Errors:
        """Those of the whole model. A sound entry keeps its category, and loses its forms."""
        context, keys = _context(model), list(map(_key, model.entries))
        sound = self._sound if context == self._context else set()
        entries = [
            replace(each, forms=()) if key in sound else each for each, key in zip(model.entries, keys, strict=True)
        ]
        errors = compile_(replace(model, entries=entries))
        if not errors:
            self._context, self._sound = context, set(keys)
        return errors


def _key(entry: Entry) -> object:
    """Its line, and what its block or the header of its word list adds."""
    features = tuple((each.name.text, each.value.span.text) for each in entry.features)
    return entry.category and entry.category.text, entry.span.text, features, entry.meaning is None, entry.weight


def _context(model: Model) -> object:
    """All else that can put an entry at fault."""
    return (
        [
            (each.name.text, [[value.text for value in names] for names in (*each.dimensions, each.type)])
            for each in model.features
        ],
        [
            (each.name.text, [name.text for name in each.parameters], list(map(_key, each.entries)))
            for each in model.templates
        ],
        [(each.name.text, len(each.parameters)) for each in model.transitions],
        [(each.name.text, each.body.span.text) for each in model.macros],
        [(each.name.text, each.value.text) for each in model.options],
        {name.text for links in model.links for name in (*links.sources, *links.targets)},
        {rule.mother.name.text for rule in model.rules} | {name.text for name in model.word_blocks},
    )
