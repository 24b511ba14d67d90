"""Builds the lines of the blocks `mapping`, `reference`, `dialogue` and `answers`."""

from typing import Any

from lark import Token, Transformer, v_args

from gramkit.language.tokens import Head, current_line, name_of, span_of, unquoted
from gramkit.model import dialogue, rules
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name

_Names = tuple[Name, ...]


@v_args(inline=True)
class DialogueBuilder(Transformer[Token, Any]):
    """The kind of a line's `Head` is the list of the model that it goes into."""

    def mapping(self) -> Head:
        return Head("mapping", ())

    def reference(self, anaphors: _Names) -> Head:
        return Head("reference", anaphors)

    def dialogue_head(self) -> Head:
        return Head("dialogue", ())

    def answers(self) -> Head:
        return Head("answers", ())

    def sorts(self, *sorts: dialogue.Sort) -> Head:
        return Head("sorts", sorts)

    def sort(self, name: Token, parts: _Names | None) -> dialogue.Sort:
        return dialogue.Sort(name_of(name), parts or ())

    def typed(self, name: Token, sort: Token | None) -> dialogue.Parameter:
        return dialogue.Parameter(name_of(name), name_of(sort) if sort else None)

    def typed_list(self, *parameters: dialogue.Parameter) -> tuple[dialogue.Parameter, ...]:
        return parameters

    def translation(self, names: _Names, parameters: tuple[dialogue.Parameter, ...] | None, body: Expression) -> Head:
        return Head("translations", (dialogue.Translation(names, parameters or (), body, current_line.get()),))

    def row(self, table: Token, _: Token, *rest: Feature | Token) -> Expression:
        cells, last = tuple(each for each in rest if isinstance(each, Feature)), rest[-1]
        assert isinstance(last, Token)
        return ex.Brackets(_identifier(table), cells, span_of(table).through(span_of(last)))

    def cell(self, column: Token, value: Expression) -> Feature:
        return Feature(_identifier(column), value)

    def column_form(self, _: Token, table: Token, column: Token) -> rules.Column:
        span = span_of(table).through(span_of(column))
        return rules.Column(".+", True, span, _identifier(table), _identifier(column))

    def reference_line(self, keyword: Token, condition: Expression) -> dialogue.ReferenceRule:
        return dialogue.ReferenceRule((), condition, keyword == "prefer", current_line.get())

    def move(self, source: Token, events: _Names, target: Token, facts: _Names) -> Head:
        return Head("moves", (dialogue.Move(name_of(source), events, name_of(target), facts, current_line.get()),))

    def wording(self, facts: _Names, text: Token) -> Head:
        literal = ex.Literal(unquoted(text), span_of(text))
        return Head("wordings", (dialogue.Wording(facts, literal, current_line.get()),))

    def categories(self, *categories: rules.Category) -> tuple[rules.Category, ...]:
        return categories

    def part_line(self, name: Token, categories: tuple[rules.Category, ...]) -> Head:
        return _selection("part", name, categories)

    def phrase_line(self, name: Token, category: rules.Category, meaning: Expression | None) -> Head:
        return _selection("phrase", name, (category,), meaning)

    def omit_line(self, categories: tuple[rules.Category, ...], fact: Token | None) -> Head:
        return _selection("omit", fact, categories)


def _selection(
    kind: str, name: Token | None, categories: tuple[rules.Category, ...], meaning: Expression | None = None
) -> Head:
    selection = dialogue.Selection(kind, name_of(name) if name else None, categories, meaning, current_line.get())
    return Head("selections", (selection,))


def _identifier(token: Token) -> Name:
    """A table or a column, which may be in quotes."""
    return Name(unquoted(token), span_of(token)) if token.type == "STRING" else name_of(token)
