"""Networks that no bundled grammar has, and ways to read a picture."""

from xml.etree import ElementTree

from gramkit.workbench.nets import Concept, Link, Net, Proof

SVG = "{http://www.w3.org/2000/svg}"

AWKWARD = {
    word: word for word in ("<b>", "[red]", "</script>", "<!--<script>", '"', "'", "a\\", "\\N", "&amp;", "]]>", "{x}")
} | {"\x1b[2J": "\\x1b[2J", "a\x00\n": "a\\x00\\n", "\uffff": "\\uffff", "\ud800": "\\ud800", "\u202ea": "\\u202ea"}
"""Each with the way it must be shown."""


def awkward_net():
    """Each awkward text is a word, a concept, a relation and a value."""
    concepts = tuple(Concept(word, (word,)) for word in AWKWARD)
    links = tuple(Link(word, word, "<b>", (("value", word),)) for word in AWKWARD)
    return Net("</title><b>", concepts, links, proof=Proof(True, "</script><b>", links[:2]))


def net_of(triples):
    links = tuple(Link(*map(str, triple)) for triple in dict.fromkeys(triples))
    names = dict.fromkeys(end for link in links for end in (link.source, link.target))
    return Net("sample", tuple(map(Concept, names)), links)


def texts(picture):
    return [text.text for text in ElementTree.fromstring(picture).iter(f"{SVG}text")]


def of_class(picture, name):
    return [each for each in ElementTree.fromstring(picture).iter() if name in each.get("class", "").split()]
