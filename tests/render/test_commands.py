import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from gramkit.render.pictures import NET_FORMATS, draw
from gramkit.workbench.nets import net
from tests.render.samples import of_class, texts
from tests.support import HOEGE, ROOT, command


def python(code, **environment):
    return subprocess.check_output([sys.executable, "-c", code], text=True, env=os.environ | environment)


@pytest.mark.parametrize(
    ("image", "arguments"),
    [("starter-net.svg", ["net", "starter"]), ("office-tree.svg", ["parse", "office", HOEGE, "--max", "1"])],
)
def test_the_images_of_the_docs_are_real_output(tmp_path, image, arguments):
    assert command(*arguments, "-o", tmp_path / image).exit_code == 0
    assert (tmp_path / image).read_bytes() == (ROOT / "docs" / "images" / image).read_bytes(), (
        "write it again, with the command in docs/pictures.md"
    )


@pytest.mark.parametrize("format", NET_FORMATS)
def test_the_suffix_chooses_the_format(tmp_path, starter, format):
    path = tmp_path / f"net.{format.upper()}"
    assert command("net", "starter", "letter", "--depth", "2", "-o", path).exit_code == 0
    assert path.read_text("utf-8") == draw(net(starter, "letter", depth=2), format)


def test_parse_draws_the_readings_that_it_prints(tmp_path):
    result = command("parse", "office", HOEGE, "-o", tmp_path / "trees.svg")
    picture = (tmp_path / "trees.svg").read_bytes()
    assert len(of_class(picture, "reading")) == result.stdout.count("=> ") > 1


def test_awkward_words_from_a_grammar(write):
    write(
        "g.gk", 'feature head : concept\nnetwork\n    a is-a b\nS -> W\nwords W [head = a]\n    "</script>", "[red]"\n'
    )
    assert "</script>, [red]" in command("net", "g.gk").stdout
    assert command("parse", "g.gk", "[red]", "-o", "t.svg").exit_code == 0
    assert "[red]" in texts(Path("t.svg").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["net", "starter", "--proof", "fills(music, write, agent)", "-o", "out.svg"], 1, "does not hold"),
        (["net", "starter", "leter"], 2, "did you mean 'letter'?"),
        (["net", "starter", "--depth", "2"], 2, "needs a CONCEPT"),
        (["net", "starter", "-o", "out.png"], 2, ".svg, .html, .dot or .graphml"),
        (["net", "starter", "-o", "missing/out.svg"], 2, "cannot write"),
        (["parse", "starter", "sleeps Kim", "-o", "out.svg"], 1, "no reading"),
        (["parse", "starter", "Kim sleeps", "-o", "out.gk"], 2, "must end in .svg"),
        (["parse", "starter", "Kim sleeps", "--max", "0", "-o", "out.svg"], 2, "--max above 0"),
        (["parse", "starter", "-o", "out.svg"], 2, "needs TEXT"),
    ],
)
def test_a_failure_writes_no_file(tmp_path, monkeypatch, arguments, status, said):
    monkeypatch.chdir(tmp_path)
    result = command(*arguments)
    assert result.exit_code == status and said in result.output
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("office")
def test_every_run_draws_the_same():
    code = """
        import gramkit
        from gramkit.render.pictures import NET_FORMATS, draw
        from gramkit.workbench.nets import net
        office = gramkit.load("office")
        for network in net(office), net(office, "event", proof="semfit(send, author, _, _)"):
            print(ascii([draw(network, format) for format in NET_FORMATS]))
    """
    assert len({python(dedent(code), PYTHONHASHSEED=seed) for seed in "12"}) == 1


def test_importing_draw_is_light():
    loaded = python("import sys, gramkit.render.pictures, gramkit.workbench.nets; print(*sys.modules)").split()
    assert not {"rich", "networkx"} & set(loaded)
