"""The document as a whole."""

import json
import sys

from gramkit.compiler.report import Report
from gramkit.compiler.vocabulary import Type, Vocabulary
from gramkit.formats.json.meanings import describe_meaning
from gramkit.formats.json.network import describe_network
from gramkit.formats.json.productions import describe_productions
from gramkit.formats.json.slots import describe_slots
from gramkit.formats.json.values import Domains, Json, Values
from gramkit.limits import DEEPEST_NESTING, Limits
from gramkit.model.grammar import Model
from gramkit.network.data import CONCEPTS
from gramkit.tables.tables import Tables

VERSION = 1

_CONCEPTS = "(concept)"
"""No feature can have this name."""
_KINDS = {"choice": "choice", "collection": "collection", "category": "structure", "list": "list", "any": "any"}
_LONGEST_LINE = 120
_ONE_A_LINE = ("productions", "words", "patterns", "links", "rules", "clauses", "macros", "predicates")


def write_json(model: Model, tables: Tables) -> str:
    """`tables` are those compiled from `model`, which still has the features' types and the slot patterns."""
    # The grammar has compiled, under whatever limits that took.
    vocabulary = Vocabulary(model, Report(model), Limits(nesting=DEEPEST_NESTING, combinations=sys.maxsize))
    declared = sorted(model.features, key=lambda feature: feature.name.text)
    types = {feature.name.text: vocabulary.feature(feature.name) for feature in declared}
    owners = {types[each.name.text].domain: each.name.text for each in reversed(declared) if each.dimensions}
    domains = Domains([owners.get(at, _CONCEPTS) for at in range(len(vocabulary.domains))], vocabulary.domains)
    document = {
        "format": "gramkit-grammar",
        "version": VERSION,
        "requires": [name for name in ("rmrs", "hlds") if name == tables.options["meanings"]]
        + ["corrections"] * bool(tables.corrections),
        "options": {"case_sensitive": tables.case_sensitive, "tokens": tables.tokens},
        "start": _start(tables, domains),
        "categories": sorted(tables.categories),
        "domains": domains.describe(),
        "features": {name: _type(type_, domains) for name, type_ in types.items()},
        **describe_productions(tables, domains),
        "macros": {name: describe_meaning(tables.macros[name]) for name in sorted(tables.macros)},
        "predicates": {name: describe_meaning(tables.predicates[name]) for name in sorted(tables.predicates)},
        "network": describe_network(tables.network, tables.domains[CONCEPTS][0], domains),
        **describe_slots(model, tables.slots),
    }
    return _lay_out(document) + "\n"


def _start(tables: Tables, domains: Domains) -> Json | None:
    if tables.start is None:
        return None
    return {"category": tables.categories[tables.start], "features": Values(domains).features(tables.start_features)}


def _type(type_: Type, domains: Domains) -> Json:
    described: Json = {"kind": _KINDS[type_.kind]}
    if type_.is_set:
        described["domain"] = domains.names[type_.domain]
    if type_.kind == "list":
        described["item"] = _type(type_.member, domains)
    return described


def _lay_out(value: object, margin: str = "", key: str = "") -> str:
    """Each rule, word and link on a line of its own, so that two versions of a grammar can be compared."""
    text, inner = _compact(value), margin + "  "
    if len(text) <= _LONGEST_LINE or not isinstance(value, dict | list):
        return text

    def part(each: object, name: str = "") -> str:
        return _compact(each) if key in _ONE_A_LINE else _lay_out(each, inner, name)

    if isinstance(value, dict):
        lines = [f"{inner}{_compact(name)}: {part(each, name)}" for name, each in value.items()]
    else:
        lines = [inner + part(each) for each in value]
    return "\n".join([text[0], ",\n".join(lines), margin + text[-1]])


def _compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
