"""What a categorial grammar, and one for spoken input, say beside their rules."""

from dataclasses import dataclass

from gramkit.model.expressions import Expression, Literal, Name
from gramkit.model.rules import Category
from gramkit.source import Span


@dataclass(frozen=True, slots=True)
class Raising:
    category: Category
    targets: tuple[Category, ...]
    span: Span


@dataclass(frozen=True, slots=True)
class Relaxation:
    kind: Name
    categories: tuple[Category, ...]
    editor: Name | None
    """The category of the words that announce a correction."""
    weight: float | None
    meaning: Expression | None
    span: Span


@dataclass(frozen=True, slots=True)
class OutputRule:
    concepts: tuple[Name, ...]
    text: Literal
