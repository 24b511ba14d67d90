"""The HTML page, in headless Chromium. Starting that is slow, so each page is visited once."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import pytest

from gramkit.render.pictures import draw
from gramkit.workbench.nets import net
from tests.render.samples import AWKWARD, awkward_net

_FLAGS = [
    *("--headless", "--disable-gpu", "--window-size=1400,900", "--virtual-time-budget=2000", "--dump-dom"),
    *("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"),
    "--no-sandbox",  # Chromium's sandbox does not start as root, or in most containers
]

_OFFICE_STEPS = """
    seen.collisions = user.collisions();

    user.one("#fit").click();
    seen.fitted = user.place("letter");
    user.one("#zoom-in").click();
    seen.closer = user.place("letter");
    user.one("#fit").click();
    const [clientX, clientY] = [Math.round(seen.fitted.x), Math.round(seen.fitted.y)];
    user.one("#view").dispatchEvent(new WheelEvent("wheel", { deltaY: -300, clientX, clientY }));
    seen.scrolled = user.place("letter");
    user.point(user.one("#view"), "pointerdown", 100, 100);
    user.point(user.one("#view"), "pointermove", 150, 130);
    user.point(user.one("#view"), "pointerup", 150, 130);
    seen.dragged = user.place("letter");

    user.search("PERIOD");
    seen.byName = user.texts(".results button");
    user.search("telegramm");
    seen.byWord = user.all(".match").map((box) => box.dataset.concept);
    user.press("Enter");
    seen.found = { title: user.texts("#panel h2"), place: user.place("letter") };

    user.click("trip");
    seen.words = user.texts(".words li");
    const natrel = () => [
        user.shown('svg [data-relation="natrel"]'),
        user.all(".arc").length,
        user.texts(".links li").filter((line) => line.includes("natrel")).length,
    ];
    seen.on = natrel();
    user.one('[value="natrel"]').click();
    seen.off = natrel();
    user.one('[value="natrel"]').click();
    seen.again = natrel();
    user.one('[value="is-a"]').click();
    seen.edges = [user.shown('.edge[data-relation="is-a"]'), user.shown('.edge[data-relation="role-of"]')];
    user.press("Escape");
    seen.arcsLeft = user.all(".arc").length;
"""


@pytest.fixture(scope="module")
def visit(tmp_path_factory):
    """Runs steps on a network's page, and gives what they saw. A script error or a request is a failure."""
    if not shutil.which("chromium"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not installed")
    folder = tmp_path_factory.mktemp("browser")
    helpers = Path(__file__).with_name("visit.js").read_text()

    def run(network, steps):
        script = f"<script>{helpers}\nvisit((seen) => {{{steps}}});</script>"
        page = folder / "page.html"
        page.write_text(draw(network, "html").replace("<title>", f"{script}<title>", 1), "utf-8")
        arguments = ["chromium", *_FLAGS, f"--user-data-dir={folder / 'profile'}", page.as_uri()]
        browser = subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=120)
        written = re.search(r'data-report="([^"]*)"', browser.stdout)
        assert written, browser.stderr
        report = json.loads(unquote(written[1]))
        assert report["problems"] == []
        return report["seen"]

    return run


@pytest.fixture(scope="module")
def seen(visit, office):
    return visit(net(office), _OFFICE_STEPS)


def test_no_two_labels_of_the_office_overlap(seen):
    assert seen["collisions"]["labels"] > 300
    assert seen["collisions"]["found"] == []


def test_no_two_labels_of_a_neighbourhood_overlap(visit, office):
    network = net(office, "person", proof="semfit(send, author, _, recipient)")
    collisions = visit(network, "Object.assign(seen, user.collisions())")
    assert collisions["labels"] > len(network.links) and collisions["found"] == []


def test_zoom_and_pan(seen):
    fitted, scrolled, dragged = seen["fitted"], seen["scrolled"], seen["dragged"]
    assert seen["closer"]["width"] == pytest.approx(1.5 * fitted["width"], rel=0.02)
    assert scrolled["width"] > 2 * fitted["width"]
    assert (scrolled["x"], scrolled["y"]) == pytest.approx((fitted["x"], fitted["y"]), abs=2)
    assert (dragged["x"] - scrolled["x"], dragged["y"] - scrolled["y"]) == pytest.approx((50, 30), abs=1)


def test_search_finds_names_and_words(seen):
    assert seen["byName"][:2] == ["period", "periodical"]
    assert seen["byWord"] == seen["found"]["title"] == ["letter"]
    place = seen["found"]["place"]
    assert place["width"] > 3 * seen["fitted"]["width"] and 0 < place["x"] < 1000 and 0 < place["y"] < 800


def test_a_selected_concept_shows_its_words_and_arcs(seen):
    assert "Reise" in seen["words"]
    assert seen["on"][1] > 0 and seen["arcsLeft"] == 0


def test_a_filter_hides_a_relation_everywhere(seen):
    (lines, arcs, listed), off = seen["on"], seen["off"]
    assert lines and listed and off == [0, arcs - listed, 0]
    assert seen["again"] == seen["on"]
    assert seen["edges"][0] == 0 < seen["edges"][1]


def test_text_stays_text(visit):
    steps = """
        seen.words = user.all(".concept").flatMap((box) => {
            user.click(box.dataset.concept);
            return user.texts(".words li");
        });
        user.search("<");
        seen.page = [document.title, user.all("b").length, user.all("script").length];
    """
    shown = visit(awkward_net(), steps)
    assert shown["words"] == list(AWKWARD.values())
    assert shown["page"] == ["</title><b>", 0, 3]
