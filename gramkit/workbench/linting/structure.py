"""Categories that are of no use, cycles, duplicates, and moved items that cannot come down."""

from collections.abc import Iterable, Iterator

import networkx as nx

from gramkit.diagnostics import Diagnostic, did_you_mean, listing
from gramkit.model.helpers import is_helper
from gramkit.tables.bodies import Arc, Body, below
from gramkit.tables.code import Check, Solve
from gramkit.tables.spelling import word_key
from gramkit.tables.tables import ROOT, Step, WordPattern
from gramkit.workbench.linting.subject import Subject, kind_of

_MOST_CATEGORIES_COMPARED = 1_000
_REPEAT_WORDS = "repeat only what reads a word"


def unreachable_categories(subject: Subject) -> Iterator[Diagnostic]:
    under, reached = below(subject.tables, subject.bodies), 0
    for root in subject.roots | subject.doubtful:
        reached |= under[root]
    used = [name for name, number in subject.numbers.items() if reached >> number & 1 and not is_helper(name)]
    for name, definition in subject.definitions.items():
        if not reached >> subject.numbers[name] & 1:
            similar = used if len(used) < _MOST_CATEGORIES_COMPARED else ()
            hint = did_you_mean(name, similar, "use it in a rule, or remove it")
            yield subject.finding(definition, "unreachable-category", f"no sentence can contain a {name!r}", hint)


def unproductive_categories(subject: Subject) -> Iterator[Diagnostic]:
    productive = productive_categories(subject)
    for name, definition in subject.definitions.items():
        if subject.numbers[name] not in productive:
            hint = "each of its rules needs a category that cannot be built; add one that ends in words"
            yield subject.finding(definition, "unproductive-category", f"no words can make a {name!r}", hint)


def productive_categories(subject: Subject) -> set[int]:
    words = range(len(subject.categories), len(subject.categories) + len(subject.tables.rule_words))
    return _closed(subject.bodies, {*words, *subject.doubtful})


def cycles(subject: Subject) -> Iterator[Diagnostic]:
    """Among the rules that can fire, and only through daughters whose features fit."""
    rules = [body for body in subject.bodies if body.word is None and subject.flow.fires(body)]
    empty = _closed(rules, set())
    graph: nx.DiGraph[int] = nx.DiGraph()
    for body in rules:
        for arc in _sole_daughters(subject, body, empty):
            graph.add_edges_from((body.number, supplier) for supplier in subject.flow.suppliers(body, arc))
    for component in nx.strongly_connected_components(graph):
        first = min(component)
        if len(component) > 1 or graph.has_edge(first, first):
            cycle = nx.find_cycle(graph.subgraph(component), first)
            names = [subject.categories[subject.bodies[number].production.mother] for number, _ in cycle]
            names, place = [name for name in names if not is_helper(name)], subject.bodies[cycle[0][0]].production.place
            if not names:
                yield subject.finding(place, "cycle", "a repeat can go round without a word", _REPEAT_WORDS)
                continue
            can = "can" if len(subject.tables.steps) == 1 else "may"  # the flow of features is an estimate
            message = f"{names[0]!r} {can} be built from itself without a word: {' -> '.join([*names, names[0]])}"
            hint = "that makes infinitely many readings; let one of these rules read a word or change a feature"
            yield subject.finding(place, "cycle", message, hint)
    for body in rules:
        if looping := _empty_repeats(subject, body, empty):
            message = f"a repeat can take any number of empty {listing(map(repr, looping), 'and')}"
            yield subject.finding(body.production.place, "cycle", message, _REPEAT_WORDS)


def duplicates(subject: Subject) -> Iterator[Diagnostic]:
    seen: dict[object, Body] = {}
    for body in subject.bodies:
        production = body.production
        first = seen.setdefault(_outline(subject, body), body)
        if first is not body and production.mother not in subject.doubtful:
            kind = "word" if kind_of(body) == "word" else "rule"
            what = (
                f"the word {body.word!r}" if kind == "word" and isinstance(body.word, str) else f"this {kind_of(body)}"
            )
            hint = f"it is also at {subject.span(first.production.place).location}, so its readings come twice"
            yield subject.finding(production.place, f"duplicate-{kind}", f"{what} is there twice", hint)


def stranded_items(subject: Subject) -> Iterator[Diagnostic]:
    if not subject.tables.uses_shelf or subject.has_errors:
        return
    nodes = subject.tables.nodes
    anywhere = below(subject.tables, subject.bodies)
    in_reach = below(
        subject.tables, (body for body in subject.bodies if not any(nodes[end].boundary for end in body.endings))
    )
    for body in subject.bodies:
        for move in (arc for arc in body.arcs if nodes[arc.target].moved):
            later = [arc.symbol for arc in body.arcs_after(move.target) if arc.symbol < len(subject.categories)]
            name, place = subject.categories[move.symbol], body.production.rule or body.production.place
            if not any(anywhere[symbol] >> move.symbol & 1 for symbol in later):
                message = f"nothing to the right of the moved {name!r} needs a {name!r}"
                yield subject.finding(place, "nowhere-to-land", message, "add a rule that does, or remove 'moved'")
            elif not any(in_reach[symbol] >> move.symbol & 1 for symbol in later):
                message = f"every rule that could take the moved {name!r} is inside a boundary"
                yield subject.finding(place, "cut-off-by-boundary", message, "remove that 'boundary', or 'moved'")


def _closed(bodies: Iterable[Body], symbols: set[int]) -> set[int]:
    """The symbols, and all that can be built from them alone."""
    users: dict[int, list[Body]] = {}
    pending = list(bodies)
    for body in pending:
        for arc in body.arcs:
            users.setdefault(arc.symbol, []).append(body)
    while pending:
        body = pending.pop()
        mother = body.production.mother
        if mother not in symbols and not _reached(body, ROOT, symbols).isdisjoint(body.endings):
            symbols.add(mother)
            pending += users.get(mother, ())
    return symbols


def _reached(body: Body, start: int, symbols: set[int]) -> set[int]:
    nodes, size = {start}, 0
    while size < len(nodes):
        size = len(nodes)
        for arc in body.arcs:
            if arc.source in nodes and arc.symbol in symbols:
                nodes.add(arc.target)
    return nodes


def _sole_daughters(subject: Subject, body: Body, empty: set[int]) -> Iterator[Arc]:
    """Those that can have all of their mother's words."""
    before = _reached(body, ROOT, empty)
    for arc in subject.daughters(body):
        if arc.source in before and not _reached(body, arc.target, empty).isdisjoint(body.endings):
            yield arc


def _empty_repeats(subject: Subject, body: Body, empty: set[int]) -> list[str]:
    loops = (arc for arc in body.arcs if arc.symbol in empty and arc.source in _reached(body, arc.target, empty))
    return sorted({subject.categories[arc.symbol] for arc in loops})


def _outline(subject: Subject, body: Body) -> object:
    """Equal for two productions that differ only in place, name, weight and the names of variables."""
    tables, production = subject.tables, body.production
    word = (
        body.word.regex
        if isinstance(body.word, WordPattern)
        else body.word and word_key(body.word, tables.case_sensitive)
    )
    order = {node: at for at, node in enumerate(sorted({ROOT, *(arc.target for arc in body.arcs)}))}
    arcs = tuple(
        (
            order[source],
            symbol,
            step and _without_places(tables.steps[step]),
            order[target],
            node.moved,
            node.boundary,
            node.role,
        )
        for source, symbol, step, target in body.arcs
        for node in [tables.nodes[target]]
    )
    endings = tuple((order[node], step and _without_places(tables.steps[step])) for node, step in body.endings.items())
    return production.mother, production.structure, production.meaning, word, arcs, endings


def _without_places(step: Step) -> object:
    actions = (
        each.condition if isinstance(each, Check) else each.query if isinstance(each, Solve) else each
        for each in step.actions
    )
    return step.pattern, step.reads, tuple(actions)
