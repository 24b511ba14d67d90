"""Faults of the semantic network, and of the way that words hang on it."""

from collections.abc import Iterator

import networkx as nx

from gramkit.diagnostics import Diagnostic
from gramkit.features.values import Choice
from gramkit.model import expressions as ex
from gramkit.model.expressions import Name
from gramkit.network.data import CONCEPTS
from gramkit.tables.bodies import Body
from gramkit.workbench.linting.names import describing_expressions
from gramkit.workbench.linting.subject import Subject

_TAXONOMY = ("is-a", "role-of", "value-of")


def taxonomy_cycles(subject: Subject) -> Iterator[Diagnostic]:
    graph = _graph(subject, "is-a")
    for component in nx.strongly_connected_components(graph):
        first = min(component)
        if len(component) > 1 or graph.has_edge(first, first):
            cycle = nx.find_cycle(graph.subgraph(component), first)
            message = "a concept is a kind of itself: " + " is-a ".join([*(edge[0] for edge in cycle), cycle[0][0]])
            last = max((graph.edges[edge]["name"] for edge in cycle), key=lambda name: name.span.start)
            yield subject.finding(last, "is-a-cycle", message, "remove one of these links")


def idle_concepts(subject: Subject) -> Iterator[Diagnostic]:
    lines = subject.model.links
    linked = {name.text for line in lines if line.relation for name in (*line.sources, *line.targets)}
    related = (line for line in lines if line.relation and line.relation.text not in _TAXONOMY)
    used = {name.text for line in related for name in (*line.sources, *line.targets)} | _carried(subject)
    taxonomy = _graph(subject, *_TAXONOMY)
    first = {name.text: name for line in reversed(lines) for name in reversed((*line.sources, *line.targets))}
    for text, name in first.items():
        if text not in linked:
            yield subject.finding(
                name, "isolated-concept", f"the concept {text!r} has no link", "link it, or remove it"
            )
        elif text not in used and not taxonomy.in_degree(text) and not subject.is_library and not subject.has_errors:
            message = f"no word, rule or relation uses the concept {text!r}"
            yield subject.finding(name, "unused-concept", message, "give it to a word, or remove it")


def unfillable_relations(subject: Subject) -> Iterator[Diagnostic]:
    if subject.is_library or subject.has_errors:
        return
    taxonomy, carried = _graph(subject, *_TAXONOMY), _carried(subject)
    carried &= set(taxonomy)
    fillable = carried.union(*(nx.descendants(taxonomy, each) | nx.ancestors(taxonomy, each) for each in carried))
    for line in subject.model.links:
        for target in line.targets if line.relation and line.relation.text == "case-relation" else ():
            if target.text not in fillable:
                message = f"no word is a {target.text!r}, so none can fill this case relation"
                yield subject.finding(
                    target, "unfillable-relation", message, "give the concept to a word, or link one to it"
                )


def words_without_a_concept(subject: Subject) -> Iterator[Diagnostic]:
    """Where most words of a category have one. A word without is open, and passes every test of the network."""
    tables, by_category = subject.tables, dict[int, list[Body]]()
    for body in subject.bodies:
        if body.production.rule is None and body.production.mother not in subject.doubtful:
            by_category.setdefault(body.production.mother, []).append(body)
    wildcards = {
        entry.span.start
        for entry in subject.entries
        if any(isinstance(each.value, ex.Wildcard) for each in entry.features)
    }
    for words in by_category.values():
        lacking = [body for body in words if not _has_concept(subject, body.production.structure)]
        having = {each.production.structure for each in words} - {each.production.structure for each in lacking}
        for body in lacking if 2 * len(lacking) <= len(words) else ():
            if body.production.place.start not in wildcards and _is_asked(subject, body):
                feature = next(name for name, value in tables.structures[min(having)].items() if _is_concept(value))
                message = "this word has no concept, so it passes every test of the network"
                yield subject.finding(
                    body.production.place,
                    "word-without-concept",
                    message,
                    f"give it a {feature!r}, or write {feature} = _",
                )


def _is_asked(subject: Subject, word: Body) -> bool:
    """Whether some rule that can take the word looks at a concept of it."""
    tables, flow = subject.tables, subject.flow
    concepts = {each.name.text for each in subject.model.features if [name.text for name in each.type] == ["concept"]}
    for body in subject.bodies:
        for arc in body.arcs:
            step = tables.steps[arc.step]
            asks = arc.symbol == word.production.mother and concepts & {
                *step.pattern.names,
                *(name for _, name in step.reads),
            }
            if asks and flow.fires(body) and flow.first_alike[word.number] in flow.suppliers(body, arc):
                return True
    return False


def _is_concept(value: object) -> bool:
    return isinstance(value, Choice) and value.domain == CONCEPTS


def _has_concept(subject: Subject, structure: int) -> bool:
    return any(map(_is_concept, subject.tables.structures[structure].values))


def _carried(subject: Subject) -> set[str]:
    """A concept that is the value of an attribute is also used by a meaning, or by a word's own name."""
    named = {part.text for part in ex.walk(*describing_expressions(subject)) if isinstance(part, Name)}
    if not any(line.relation and line.relation.text == "value-of" for line in subject.model.links):
        return named
    return (
        named
        | {part.text for part in ex.walk(*subject.meanings) if isinstance(part, Name)}
        | set(subject.tables.lexicon)
    )


def _graph(subject: Subject, *relations: str) -> "nx.DiGraph[str]":
    graph: nx.DiGraph[str] = nx.DiGraph()
    for line in subject.model.links:
        graph.add_nodes_from(name.text for name in (*line.sources, *line.targets))
        if line.relation and line.relation.text in relations:
            graph.add_edges_from((a.text, b.text, {"name": a}) for a in line.sources for b in line.targets)
    return graph
