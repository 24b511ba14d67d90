"""The tokens of a DTMF grammar are the keys of a telephone."""

from dataclasses import replace

from gramkit.formats.speech.expansions import Choice, Document, Expansion, Repetition, Series
from gramkit.model.rules import Word

_KEYS = {key: key for key in "0123456789*#ABCD"} | {"star": "*", "pound": "#"}


def spell_keys(document: Document) -> None:
    """Give each key the one spelling that it has in the input."""

    def spelled(expansion: Expansion) -> Expansion:
        match expansion:
            case Word(text, span) if text in _KEYS:
                return Word(_KEYS[text], span)
            case Word(text, span):
                hint = "the keys are 0 to 9, *, # and A to D, with spaces between them"
                document.fault(span, "bad-key", f"{text!r} is not a DTMF key", hint)
            case Series(parts) | Choice(parts):
                return replace(expansion, parts=tuple(map(spelled, parts)))
            case Repetition(part):
                return replace(expansion, part=spelled(part))
        return expansion

    document.rules = {name: replace(rule, expansion=spelled(rule.expansion)) for name, rule in document.rules.items()}
