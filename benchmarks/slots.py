"""The slot filler against hassil, on the same made-up home-automation commands, and how its cost scales.

Both get the same templates, lists and sentences, and must fill the same slots. Each is timed on its first pass.
hassil skips no word inside a template, so for the comparison gramkit does not either.
"""

import gc
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from pathlib import Path
from random import Random
from typing import Any, TypeAlias

from harness import in_new_process, in_turns, print_table, timed

import gramkit

_Batch: TypeAlias = tuple[list[dict[str, Any]], float]
"""Frames, and the seconds that they took."""

_SENTENCES, _BATCH = 1_000, 100
# With hassil's notation first. Each intent has verbs of its own, and all share their first words and their lists.
_TEMPLATES = (
    ("[please] {verb} [the] {{device}} in [the] {{area}}", "(please )?{verb}( the)? {{device}} in( the)? {{area}}"),
    (
        "(set|change) [the] {{device}} {verb} to {{level}} percent",
        "(set|change)( the)? {{device}} {verb} to {{level:number}} percent",
    ),
    ("is [the] {{area}} {{device}} {verb}", "is( the)? {{area}} {{device}} {verb}"),
)
_AREAS = [
    f"{side} {room}"
    for side, room in product(("north", "south", "upper", "lower", "guest"), ("hall", "kitchen", "office", "garage"))
]
_DEVICES = [
    f"{kind} {thing}"
    for kind, thing in product(("big", "small", "new", "old", "main"), ("lamp", "fan", "heater", "blind"))
]


def run(data: Path) -> None:
    rows = []
    for intents in (10, 100, 1_000):
        contestants = (partial(_time_gramkit, intents, 0), partial(_time_gramkit, intents, 1))
        passes = in_turns(*contestants, partial(_time_hassil, intents))
        ours, skipping, theirs = (sum(seconds for _, seconds in each) for each in passes)
        found, _, expected = ([frames for frames, _ in each] for each in passes)
        words = sum(len(sentence.split()) for sentence in _sentences(intents))
        if found != expected:
            raise SystemExit("gramkit and hassil fill different slots")
        rows.append(
            (
                f"{3 * intents:,}",
                f"{theirs / words * 1e6:,.0f} µs",
                f"{ours / words * 1e6:.1f} µs",
                f"{theirs / ours:,.1f}×",
                f"{skipping / words * 1e6:.1f} µs",
            )
        )
    print_table(("Rules", "hassil, a word", "gramkit, a word", "Ratio", "gramkit, skipping a word"), rows)
    lengths = in_new_process(_time_long_input)
    print_table(
        ("Words so far", "gramkit, a word"), ((f"{words:,}", f"{seconds * 1e6:.1f} µs") for words, seconds in lengths)
    )


def _verbs(intents: int) -> list[str]:
    return [
        "".join(letters) + "ate" for letters in islice(product("bdfgklmnpr", "aeiou", "bdfgklmnpr", "aeiou"), intents)
    ]


def _sentences(intents: int) -> list[str]:
    random, verbs = Random(1), _verbs(intents)
    forms = ("please {} the {} in the {}", "{} {} in {}", "set the {1} {0} to {3} percent", "is the {2} {1} {0}")
    choices = (
        (random.choice(verbs), random.choice(_DEVICES), random.choice(_AREAS), random.randrange(101))
        for _ in range(_SENTENCES)
    )
    return [random.choice(forms).format(*chosen) for chosen in choices]


def _grammar(intents: int, skip: int = 0) -> gramkit.Grammar:
    lines = [f"pattern area = /{'|'.join(_AREAS)}/", f"pattern device = /{'|'.join(_DEVICES)}/"]
    lines += [
        "slots home",
        "    fields intent, device, area, level",
        "    complete intent",
        f"    option skip = {skip}",
    ]
    for verb, (_, template) in product(_verbs(intents), _TEMPLATES):
        other = "level" if "level" in template else "area"
        lines.append(
            f"    /{template.format(verb=verb)}/ => intent = {verb}, device = {{device}}, {other} = {{{other}}}"
        )
    return gramkit.loads("\n".join(lines))


def _in_batches(fill: Callable[[str], Any], intents: int) -> Iterator[tuple[list[Any], float]]:
    sentences = _sentences(intents)
    gc.collect()  # or the first collection after compiling would be charged to matching
    for start in range(0, len(sentences), _BATCH):
        yield timed(list, map(fill, sentences[start : start + _BATCH]))


def _time_gramkit(intents: int, skip: int) -> Iterator[_Batch]:
    grammar = _grammar(intents, skip)
    yield from _in_batches(lambda sentence: dict(grammar.slots(sentence)[-1]), intents)


def _time_hassil(intents: int) -> Iterator[_Batch]:
    import hassil

    described = {
        verb: {"data": [{"sentences": [each.format(verb=verb) for each, _ in _TEMPLATES]}]} for verb in _verbs(intents)
    }
    lists = {"area": {"values": _AREAS}, "device": {"values": _DEVICES}, "level": {"range": {"from": 0, "to": 100}}}
    loaded = hassil.Intents.from_dict({"language": "en", "intents": described, "lists": lists})
    hassil.recognize("this matches nothing", loaded)  # it reads its templates on first use, which is not counted
    for results, seconds in _in_batches(lambda sentence: hassil.recognize(sentence, loaded), intents):
        frames = [
            {"intent": each.intent.name} | {name: slot.value for name, slot in each.entities.items()}
            for each in results
        ]
        yield frames, seconds


def _time_long_input() -> list[tuple[int, float]]:
    """The same 500 words again and again, timed at two lengths of one unbroken input."""
    chunker, words = _grammar(100).chunker(), " ".join(_sentences(100)).split()[:500]
    times = [timed(lambda: list(map(chunker.add, words)))[1] / len(words) for _ in range(20)]
    return [(1_000, times[1]), (10_000, times[19])]
