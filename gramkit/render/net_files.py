"""A network as DOT and as GraphML, for tools that make their own layout."""

import io

from gramkit.render.net_scene import some_words
from gramkit.render.palette import BOX_BORDER, BOX_FILL, FOCUS_FILL, HIGHLIGHT, pens
from gramkit.render.svg import visible
from gramkit.workbench.net_values import Net

_WORDS_CELLS = 24


def net_dot(net: Net) -> str:
    lines = ["rankdir=LR", f'node [shape=box, style="rounded,filled", color="{BOX_BORDER}", fillcolor="{BOX_FILL}"]']
    if net.proof:
        lines.append(f"label={_quoted(net.proof.message)}")
    for concept in net.concepts:
        settings = []
        if concept.words:
            settings.append(f"label={_quoted(concept.name, some_words(concept.words, _WORDS_CELLS))}")
        if concept.name == net.focus:
            settings.append(f'fillcolor="{FOCUS_FILL}"')
        lines.append(_quoted(concept.name) + (f" [{', '.join(settings)}]" if settings else ""))
    by_relation, highlighted = pens(net), set(net.highlighted)
    for link in net.links:
        colour = HIGHLIGHT if link in highlighted else by_relation[link.relation].colour
        settings = [f"label={_quoted(link.relation, link.brackets)}", f'color="{colour}"', f'fontcolor="{colour}"']
        if link in highlighted:
            settings.append("penwidth=2.5")
        lines.append(f"{_quoted(link.source)} -> {_quoted(link.target)} [{', '.join(settings)}]")
    return f"digraph {_quoted(net.title)} {{\n" + "".join(f"    {line};\n" for line in lines) + "}\n"


def net_graphml(net: Net) -> str:
    import networkx

    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph(name=visible(net.title))
    for concept in net.concepts:
        name = visible(concept.name)
        graph.add_node(name, label=name, words="\n".join(map(visible, concept.words)))
    highlighted = set(net.highlighted)
    for number, link in enumerate(net.links):
        # The prefix keeps a feature called `relation` apart from the link's own relation.
        attributes = {f"attribute.{visible(name)}": visible(value) for name, value in link.attributes}
        ends = visible(link.source), visible(link.target)
        graph.add_edge(
            *ends, f"link{number}", relation=visible(link.relation), highlighted=link in highlighted, **attributes
        )
    stream = io.BytesIO()
    # Plain `write_graphml` gives other bytes where lxml happens to be installed.
    networkx.write_graphml_xml(graph, stream)
    return stream.getvalue().decode()


def _quoted(*lines: str) -> str:
    """Graphviz reads both backslash escapes and HTML entities in a string."""
    escaped = (visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines if line)
    return '"' + "\\n".join(escaped) + '"'
