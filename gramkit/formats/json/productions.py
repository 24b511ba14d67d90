"""Rules, words and word patterns, each whole again and apart from the trie that they share."""

from math import exp

from gramkit.formats.json.meanings import describe_meaning
from gramkit.formats.json.values import Domains, Json, Values
from gramkit.tables.bodies import Arc, Body, bodies
from gramkit.tables.code import Unify
from gramkit.tables.tables import ROOT, Tables, WordPattern


def describe_productions(tables: Tables, domains: Domains) -> dict[str, list[Json]]:
    spellings = dict(tables.rule_words.values())
    found: dict[str, list[Json]] = {"productions": [], "words": [], "patterns": []}
    for body in bodies(tables):
        section, described = _Production(body, tables, domains, spellings).describe()
        found[section].append(described)
    return found


class _Production:
    def __init__(self, body: Body, tables: Tables, domains: Domains, spellings: dict[int, str]) -> None:
        self._body = body
        self._tables = tables
        self._spellings = spellings
        steps = [*(arc.step for arc in body.arcs), *body.endings.values()]
        self._actions = dict.fromkeys(action for step in steps for action in tables.steps[step].actions)
        self._values = Values(domains, body.production.kept, self._actions)

    def describe(self) -> tuple[str, Json]:
        """The section that it belongs in, and its description."""
        tables, production = self._tables, self._body.production
        section, right = self._right_side()
        optional = {
            "name": production.name,
            "boundary": any(tables.nodes[arc.target].boundary for arc in self._body.arcs),
            "checks": [self._values.check(action) for action in self._actions if not isinstance(action, Unify)],
            "meaning": production.meaning is not None and describe_meaning(tables.meanings[production.meaning]),
        }
        return section, {
            "category": tables.categories[production.mother],
            **right,
            "features": self._values.features(tables.structures[production.structure]),
            # The last digits of exp and log differ between machines.
            "weight": float(f"{exp(production.score):.12g}"),
            **_said(optional),
        }

    def _right_side(self) -> tuple[str, Json]:
        body = self._body
        if isinstance(body.word, WordPattern):
            return "patterns", {"regex": body.word.regex, "unknown_only": body.word.unknown_only}
        if body.word:
            return "words", {"tokens": [body.word]}
        if not body.is_chain:
            return "productions", {"automaton": self._automaton()}
        if body.arcs and all(arc.symbol in self._spellings for arc in body.arcs):
            return "words", {"tokens": [self._spellings[arc.symbol] for arc in body.arcs]}
        return "productions", {"daughters": list(map(self._daughter, body.arcs))}

    def _automaton(self) -> Json:
        arcs = self._body.arcs
        states = {node: number for number, node in enumerate(sorted({ROOT, *(arc.target for arc in arcs)}))}
        return {
            "arcs": [{"from": states[a.source], "to": states[a.target], "daughter": self._daughter(a)} for a in arcs],
            "final": sorted(states[node] for node in self._body.endings),
        }

    def _daughter(self, arc: Arc) -> Json:
        if arc.symbol in self._spellings:
            return {"word": self._spellings[arc.symbol]}
        step, node = self._tables.steps[arc.step], self._tables.nodes[arc.target]
        optional = {
            "label": node.role,
            "moved": node.moved,
            "features": self._values.features(step.pattern),
            "copies": {self._values.variable(register): feature for register, feature in step.reads},
        }
        return {"category": self._tables.categories[arc.symbol], **_said(optional)}


def _said(optional: Json) -> Json:
    return {key: value for key, value in optional.items() if value}
