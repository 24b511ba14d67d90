"""Takes the tables apart into words and rules again, and writes them with one item to a line."""

from math import isfinite
from typing import Any

import msgspec

from gramkit.formats.json import document, shape
from gramkit.formats.json.slots import slot_block
from gramkit.formats.json.values import ValueWriter, meaning_text
from gramkit.network.data import CONCEPTS, Argument, CallGoal, Goal
from gramkit.tables.bodies import Arc, Body, bodies
from gramkit.tables.tables import ROOT, Production, Tables, WordPattern

_WIDTH = 120


def write_json(tables: Tables) -> str:
    return _laid_out(msgspec.to_builtins(_Writer(tables).grammar()), 0) + "\n"


def _laid_out(data: object, depth: int) -> str:
    """Deeper than the items of the top level's lists, only lists of objects are spread over lines."""
    line = msgspec.json.format(msgspec.json.encode(data), indent=0).decode()
    if len(line) <= _WIDTH:
        return line
    if isinstance(data, list) and (depth < 2 or isinstance(data[0], dict)):
        items, marks = [_laid_out(item, depth + 1) for item in data], "[]"
    elif isinstance(data, dict) and (depth < 2 or "arcs" in data):
        items, marks = [f"{_laid_out(key, depth)}: {_laid_out(item, depth + 1)}" for key, item in data.items()], "{}"
    else:
        return line
    indent = "  " * depth
    return f"{marks[0]}\n" + ",\n".join(f"{indent}  {item}" for item in items) + f"\n{indent}{marks[1]}"


class _Writer:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._values = ValueWriter(tables.domains)
        self._words = dict(tables.rule_words.values())

    def grammar(self) -> document.Grammar:
        tables, start = self._tables, None
        if tables.start is not None:
            start = document.Start(tables.categories[tables.start], self._values.features(tables.start_features))
        productions = list(map(self._production, bodies(tables)))
        return document.Grammar(
            format="gramkit-grammar",
            version=1,
            options=document.Options(tables.case_sensitive, tables.tokens),
            start=start,
            categories=list(tables.categories),
            domains=[document.Domain(list(map(list, dimensions))) for dimensions in tables.domains],
            words=[each for each in productions if isinstance(each, shape.Word)],
            patterns=[each for each in productions if isinstance(each, shape.Pattern)],
            rules=[each for each in productions if isinstance(each, shape.Rule)],
            macros={name: meaning_text(term) for name, term in tables.macros.items()},
            network=self._network(),
            slots=list(map(slot_block, tables.slots)),
        )

    def _production(self, body: Body) -> shape.Production:
        common = self._common(body.production)
        if body.word is None and body.production.rule is not None:
            return self._rule(body, common)
        (step,) = body.endings.values()
        if isinstance(body.word, WordPattern):
            regex, unknown_only = body.word.regex, body.word.unknown_only
            return shape.Pattern(regex=regex, unknown_only=unknown_only, actions=self._actions(step), **common)
        text = body.word or " ".join(self._words[arc.symbol] for arc in body.arcs)
        return shape.Word(text=text, actions=self._actions(step), **common)

    def _common(self, production: Production) -> dict[str, Any]:
        tables = self._tables
        return {
            "category": tables.categories[production.mother],
            "features": self._values.features(tables.structures[production.structure]),
            # Rounded, because the last digits of a logarithm differ between platforms.
            "score": round(production.score, 12) + 0.0 if isfinite(production.score) else None,
            "meaning": None if production.meaning is None else meaning_text(tables.meanings[production.meaning]),
            "name": production.name or None,
            "variables": dict(production.kept),
        }

    def _rule(self, body: Body, common: dict[str, Any]) -> shape.Rule:
        nodes = sorted({ROOT, *(arc.target for arc in body.arcs)})
        states = {node: number for number, node in enumerate(nodes)}
        return shape.Rule(
            boundary=any(self._tables.nodes[node].boundary for node in nodes),
            arcs=[self._arc(arc, states) for arc in body.arcs],
            ends=[shape.End(states[node], self._actions(step)) for node, step in sorted(body.endings.items())],
            **common,
        )

    def _arc(self, arc: Arc, states: dict[int, int]) -> shape.Arc:
        tables = self._tables
        step, target = tables.steps[arc.step], tables.nodes[arc.target]
        reads: dict[str, list[int]] = {}
        for register, feature in step.reads:
            reads.setdefault(feature, []).append(register)
        return shape.Arc(
            states[arc.source],
            states[arc.target],
            category=None if arc.symbol in self._words else tables.categories[arc.symbol],
            word=self._words.get(arc.symbol),
            label=target.role or None,
            moved=target.moved,
            features=self._values.features(step.pattern),
            reads=reads,
            actions=self._actions(arc.step),
        )

    def _actions(self, step: int) -> list[shape.Action]:
        return self._values.actions(self._tables.steps[step].actions)

    def _network(self) -> shape.Network:
        (concepts,), network = self._tables.domains[CONCEPTS], self._tables.network
        links = [
            shape.Link(
                concepts[link.source],
                link.relation,
                concepts[link.target],
                {name: self._values.value(choice) for name, choice in link.attributes},
            )
            for link in network.links
        ]
        transitions = {
            name: shape.Transition(list(each.domains), [list(map(self._goal, clause.goals)) for clause in each.clauses])
            for name, each in network.transitions.items()
        }
        return shape.Network(list(concepts), links, transitions)

    def _goal(self, goal: Goal) -> shape.LinkGoal | shape.Call:
        arguments = list(map(self._argument, goal.arguments))
        if isinstance(goal, CallGoal):
            return shape.Call(goal.transition, list(arguments))
        source, target, *rest = arguments
        return shape.LinkGoal(source, goal.relation, target, goal.repeat, dict(zip(goal.attributes, rest, strict=True)))

    def _argument(self, argument: Argument) -> shape.Value:
        return shape.Variable(argument) if isinstance(argument, int) else self._values.value(argument)
