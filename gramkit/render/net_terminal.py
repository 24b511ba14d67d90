"""A network in the terminal: the taxonomy as an outline, with each concept's words and other links under it."""

from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.text import Text

from gramkit.diagnostics import plural
from gramkit.render.net_scene import alike, some_words
from gramkit.render.svg import visible
from gramkit.workbench.net_values import TAXONOMY, Link, Net

_WORDS_CELLS, _FOCUS_WORDS_CELLS = 44, 400
_DEEPEST_INDENT = 20
_PROOF_MARK = "  ◀ proof"


def show_net(console: Console, net: Net) -> None:
    """For a console from `make_console`. The proof comes last, where a long network cannot push it off the screen."""
    counts = f": {plural(len(net.concepts), 'concept')}, {plural(len(net.links), 'link')}"
    lines = [_line((net.title, "word"), (counts, "aside")), Text(), *_Outline(net).lines()]
    if net.proof:
        lines += [Text(), _line((net.proof.message, "meaning" if net.proof.holds else "failure"))]
        lines += (_line((f"  {each}", "")) for each in (*net.proof.links, *net.proof.dead_ends))
    console.print(Text("\n").join(lines), soft_wrap=True)


class _Outline:
    def __init__(self, net: Net) -> None:
        self._net = net
        self._highlighted = set(net.highlighted)
        self._words = {concept.name: concept.words for concept in net.concepts}
        self._leaving: dict[str, list[Link]] = {name: [] for name in self._words}
        for link in net.links:
            self._leaving[link.source].append(link)
        self._parents = _first_parents(net.links)
        self._children: dict[str, list[str]] = {name: [] for name in self._words}
        for child, link in self._parents.items():
            self._children[link.target].append(child)

    def lines(self) -> Iterator[Text]:
        roots = [name for name in self._words if name not in self._parents]
        roots.sort(key=lambda name: not self._children[name])
        pending = [(name, "", "") for name in reversed(roots)]
        while pending:
            name, branch, trunk = pending.pop()
            children = self._children[name]
            yield self._concept(name, branch)
            others = [link for link in self._leaving[name] if link != self._parents.get(name)]
            for group in alike(others, self._highlighted):
                yield self._links(group, trunk + ("│   " if children else "    "))
            if len(trunk) > 3 * _DEEPEST_INDENT:
                trunk = "…  " + trunk[-3 * _DEEPEST_INDENT :]
            pending += ((child, trunk + "└─ ", trunk + "   ") for child in children[-1:])
            pending += ((child, trunk + "├─ ", trunk + "│  ") for child in reversed(children[:-1]))

    def _concept(self, name: str, branch: str) -> Text:
        parent, is_focus = self._parents.get(name), name == self._net.focus
        line = _line((branch, "aside"), (name, "bold reverse" if is_focus else "word"))
        if parent and (parent.relation != "is-a" or parent.attributes):
            line += _line((f" ({parent.relation} {parent.brackets}".rstrip() + ")", "category"))
        if words := self._words[name]:
            line += _line(("  " + some_words(words, _FOCUS_WORDS_CELLS if is_focus else _WORDS_CELLS), "meaning"))
        return line + _line((_PROOF_MARK if parent in self._highlighted else "", "failure"))

    def _links(self, group: Sequence[Link], trunk: str) -> Text:
        first = group[0]
        return _line(
            (trunk, "aside"),
            (f"{first.relation} ", "category"),
            (", ".join(link.target for link in group), ""),
            (f" {first.brackets}".rstrip(), "features"),
            (_PROOF_MARK if first in self._highlighted else "", "failure"),
        )


def _first_parents(links: Sequence[Link]) -> dict[str, Link]:
    """The link by which each concept hangs in the outline. One that would close a cycle is listed like any other."""
    parents: dict[str, Link] = {}
    above: dict[str, str] = {}
    for link in links:
        if link.relation in TAXONOMY and link.source not in parents:
            root, passed = link.target, []
            while root in above:
                passed.append(root)
                root = above[root]
            above.update(dict.fromkeys(passed, root))  # so that a deep chain is climbed only once
            if root != link.source:
                parents[link.source], above[link.source] = link, root
    return parents


def _line(*pieces: tuple[str, str]) -> Text:
    return Text.assemble(*((visible(content), style) for content, style in pieces))
