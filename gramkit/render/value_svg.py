"""Meanings and frames as SVG. Each is drawn as a tree."""

from gramkit.hlds.nodes import Node
from gramkit.meaning.notation import quoted
from gramkit.meaning.terms import LAMBDA, SUBSET, Binder, Bound, Constant, Datum, Operation, Term, spine, subterms
from gramkit.readings import Meaning, Tree
from gramkit.recursion import Recursive, run
from gramkit.render.tree_svg import tree_svg
from gramkit.slots.frames import Frame, write_value

_SIGNS = {LAMBDA: "λ", "all": "∀", "exists": "∃"}


def meaning_svg(meaning: Meaning) -> str:
    taken = frozenset(part.name for part in subterms(meaning._term) if isinstance(part, Constant))
    tree = run(_of_node(meaning.root, set()) if meaning.root else _of_term(meaning._term, (), taken))
    return tree_svg(tree if isinstance(tree, Tree) else _branch("=>", tree))


def frame_svg(frame: Frame) -> str:
    slots = (_branch(slot, " | ".join(map(write_value, each.values))) for slot, each in frame.fillings.items())
    return tree_svg(_branch(frame.name + ", complete" * frame.complete, *slots))


def _branch(label: str, *children: Tree | str) -> Tree:
    return Tree(label, children, 0, 0)


def _of_term(term: Term, names: tuple[str, ...], taken: frozenset[str]) -> Recursive[Tree | str]:
    """A function stands above its arguments."""
    head, arguments = spine(term)
    own: list[tuple[Term, tuple[str, ...]]] = []
    match head:
        case Binder(kind, name, domain, body):
            while name in names or name in taken:
                name += "′"
            label = f"{{{name} | …}}" if kind == SUBSET else _SIGNS[kind] + name
            own = [*([(domain, names)] if domain else []), (body, (name, *names))]
        case Operation(operator, operands, fields):
            label, own = f"[{', '.join(fields)}]" if fields else operator, [(each, names) for each in operands]
        case Bound(distance):
            label = names[distance]
        case Datum(value):
            label = quoted(value) if isinstance(value, str) else str(value)
        case _:
            label = getattr(head, "name", "")
    children = []
    for part, scope in [*own, *((each, names) for each in arguments)]:
        children.append((yield _of_term(part, scope, taken)))
    return _branch(label, *children) if children else label


def _of_node(node: Node, seen: set[Node]) -> Recursive[Tree | str]:
    """A node that is reached again shows only its nominal."""
    if node in seen:
        return node.nominal
    seen.add(node)
    children = []
    for name, value in node.relations:
        children.append(_branch(f"<{name}>", (yield _of_node(value, seen)) if isinstance(value, Node) else str(value)))
    label = f"{node.nominal}: {node.proposition}"
    return _branch(label, *children) if children else label
