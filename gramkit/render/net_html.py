"""A network as one HTML page that needs no other file. Its style and script are `net_page.css` and `net_page.js`."""

import json
from importlib.resources import files

from gramkit.render.net_svg import net_svg
from gramkit.render.palette import pens
from gramkit.render.svg import escaped, visible
from gramkit.workbench.net_values import Net

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<input id="search" type="search" placeholder="Search concepts and words" aria-label="Search concepts and words">
<span id="relations" role="group" aria-label="Relations"></span>
<span id="zoom">
<button id="zoom-out" aria-label="Zoom out">−</button>
<button id="zoom-in" aria-label="Zoom in">+</button>
<button id="fit">Fit</button>
</span>
</header>
<main id="view">
{picture}</main>
<aside id="panel" aria-live="polite"></aside>
<script id="data" type="application/json">{data}</script>
<script>
{script}</script>
</body>
</html>
"""


def net_html(net: Net) -> str:
    style, script = (files(__package__).joinpath(f"net_page.{kind}").read_text("utf-8") for kind in ("css", "js"))
    return _PAGE.format(title=escaped(net.title), style=style, picture=net_svg(net), data=_data(net), script=script)


def _data(net: Net) -> str:
    highlighted = set(net.highlighted)
    data = {
        "focus": net.focus and visible(net.focus),
        "proof": net.proof and visible(net.proof.message),
        "relations": [[visible(relation), pen.colour] for relation, pen in pens(net).items()],
        "concepts": [[visible(concept.name), list(map(visible, concept.words))] for concept in net.concepts],
        "links": [
            {key: visible(getattr(link, key)) for key in ("source", "relation", "target", "brackets")}
            | {"highlighted": link in highlighted}
            for link in net.links
        ],
    }
    # Without a `<`, no word can end the script element or open a comment in it.
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
