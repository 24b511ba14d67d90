"""The weights of a linear model, and their file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isfinite
from pathlib import Path
from typing import Literal

import msgspec

from gramkit.diagnostics import Diagnostic, FileError, UsageError
from gramkit.limits import DEFAULT_LIMITS, Limits
from gramkit.source import Span, read_source, write_atomically

VERSION = 1

RECOGNISER, GRAMMAR, ADVICE = "acoustic: score", "syntactic: score", "contextual: advice"
ACTIVATED, UNEXPECTED = "contextual: activated word", "contextual: unexpected move"
UNTRAINED = {RECOGNISER: 1.0, GRAMMAR: 1.0, ADVICE: 1.0, ACTIVATED: 0.5, UNEXPECTED: -3.0}


@dataclass(frozen=True, eq=False)
class LinearModel:
    """A feature without a weight counts for nothing."""

    weights: Mapping[str, float] = field(default_factory=UNTRAINED.copy)
    name: str = "the model"

    def __post_init__(self) -> None:
        if not all(isinstance(weight, int | float) and isfinite(weight) for weight in self.weights.values()):
            raise UsageError(Diagnostic("bad-model", f"{self.name} has a weight that is no finite number"))

    def score(self, features: Mapping[str, float]) -> float:
        return sum(self.weights.get(name, 0.0) * value for name, value in features.items())

    def save(self, path: str | os.PathLike[str]) -> None:
        stored = _Stored("gramkit-model", VERSION, dict(sorted(self.weights.items())))
        write_atomically(Path(path), msgspec.json.format(msgspec.json.encode(stored), indent=1) + b"\n")


class _Header(msgspec.Struct):
    format: Literal["gramkit-model"]
    version: int


class _Stored(_Header):
    weights: dict[str, float]


def load_model(path: str | os.PathLike[str], *, limits: Limits = DEFAULT_LIMITS) -> LinearModel:
    source = read_source(Path(path), limits)
    try:
        if (version := msgspec.json.decode(source.text, type=_Header).version) > VERSION:
            message = f"{path} has format {version}, and this gramkit reads formats up to {VERSION}"
            raise FileError(Diagnostic("newer-model", message, hint="upgrade gramkit, or train it again"))
        return LinearModel(msgspec.json.decode(source.text, type=_Stored).weights, str(path))
    except (msgspec.MsgspecError, RecursionError) as error:
        message, hint = f"this is no model, or it is damaged: {error}", "'gramkit train' writes one"
        raise FileError(Span(source, 0, 0).fault("bad-model", message, hint)) from None
