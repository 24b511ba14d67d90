"""How each relation looks. The taxonomy's edges may go unlabelled, so they differ in their dashes too."""

from typing import NamedTuple

from gramkit.workbench.net_values import Net

HIGHLIGHT, HIGHLIGHT_FILL = "#d1242f", "#fff1c2"
BOX_FILL, BOX_BORDER = "#f5f7fa", "#9aa5b1"
FOCUS_FILL = "#dcebff"


class Pen(NamedTuple):
    colour: str
    dashes: str | None = None


_BUILT_IN = {
    "is-a": Pen("#52606d"),
    "role-of": Pen("#8250df", "7 4"),
    "value-of": Pen("#0e7c86", "2 3"),
    "has-property": Pen("#1a7f37"),
    "natrel": Pen("#9a5b00"),
    "case-relation": Pen("#0b5cad"),
}
_OTHERS = ("#a3267f", "#5f6b00", "#3f3d9e", "#7a4a3a")


def pens(net: Net) -> dict[str, Pen]:
    return {
        relation: _BUILT_IN.get(relation, Pen(_OTHERS[at % len(_OTHERS)])) for at, relation in enumerate(net.relations)
    }
