import re
from random import Random

import msgspec
import pytest

import gramkit
from gramkit.library import SECTIONS, bundled_grammars
from gramkit.tables.code import Place
from gramkit.workbench.editing.workspace import Workspace
from tests.generated import as_text, random_rules
from tests.support import CONFORMANCE, ROOT, SAMPLES, command, process

_BUNDLED = sorted(path for section in SECTIONS for path in (ROOT / section).rglob("*.gk"))
_UNTOUCHED = re.compile(r'("(?:\\.|[^"\\])*"|/(?:\\.|[^/\\\n])+/|#.*)')


def compiled(main, texts):
    def without_places(value):
        if isinstance(value, msgspec.Struct):
            return None if isinstance(value, Place) else (type(value), without_places(msgspec.structs.astuple(value)))
        if isinstance(value, dict):
            return without_places(tuple(value.items()))
        return tuple(map(without_places, value)) if isinstance(value, tuple) else value

    snapshot = Workspace(texts).snapshot(main)
    assert snapshot.errors == ()
    return without_places(snapshot.compilation.tables)


def untidy(text, random):
    """The same grammar, with other indentation, spacing, arrows and blank lines."""
    lines, indent, is_test = [], random.choice(["\t", "  ", "      "]), False
    for line in text.split("\n"):
        code, is_test = line.lstrip(" "), line.startswith("tests") or (is_test and line[:1] in ("", " ", "#"))
        pieces = _UNTOUCHED.split(code)
        for at in () if is_test else range(0, len(pieces), 2):
            for old, new in (" = ", "="), (" -> ", "  → "), (" => ", "   ⇒ "), (" | ", "  |  "), ("]", " ]"):
                pieces[at] = pieces[at].replace(old, random.choice([old, new]))
        lines.append(indent * ((len(line) - len(code)) // 4) + "".join(pieces) + random.choice(["", "", " ", "\n\n"]))
    return "\n".join(lines)


def assert_formats_soundly(main, texts):
    formatted = {path: gramkit.format_text(text) for path, text in texts.items()}
    assert {path: gramkit.format_text(text) for path, text in formatted.items()} == formatted
    assert compiled(main, formatted) == compiled(main, texts)
    for path, text in texts.items():
        assert re.findall(r"# (.*\S)", formatted[path]) == re.findall(r"# (.*\S)", text)


def test_the_bundled_files_are_formatted():
    assert [path.name for path in _BUNDLED if gramkit.format_text(path.read_text()) != path.read_text()] == []


@pytest.mark.parametrize(
    "main",
    [*bundled_grammars().values(), *sorted(CONFORMANCE.glob("*.gk")), SAMPLES / "grammar-v1.gk"],
    ids=lambda p: p.stem,
)
def test_untidy_copies(main):
    random, sources = Random(main.stem), Workspace().snapshot(main).model.sources
    assert_formats_soundly(
        main, {each.path: untidy(each.text, random) for each in sources if each.path.endswith(".gk")}
    )


@pytest.mark.parametrize("seed", range(40))
def test_generated_grammars(seed, tmp_path):
    random = Random(seed)
    assert_formats_soundly(tmp_path / "g.gk", {tmp_path / "g.gk": untidy(as_text(random_rules(seed)), random)})


def test_the_layout():
    messy = (
        "\n\n# top\nS[ f=?a,g = x|y ]→A   b:B*# why\n  check A.f&~ b\n\n\n\n    # inner\n  subrule one\n   set g=x\n"
        'words A\n\tit\'s,"a  b"[f=a]⇒λ x.P( x,y )   # far\ntests\n  *  two  spaces   =>P(a)'
    )
    assert gramkit.format_text(messy) == (
        "# top\nS[f = ?a, g = x | y] -> A b:B*  # why\n    check A.f & ~b\n\n"
        "    # inner\n    subrule one\n        set g = x\n"
        'words A\n    it\'s, "a  b"[f = a] => \\x.P(x, y)   # far\ntests\n    * two  spaces => P(a)\n'
    )


def test_the_command(write):
    good, messy, broken = (
        write("a/good.gk", 'S -> "a"\n'),
        write("a/b/messy.gk", 'S->"ä"\r\n'),
        write("bad.gk", "S -> ("),
    )
    messy.chmod(0o600)
    checked = command("fmt", "--check", "a")
    assert (checked.exit_code, checked.stdout, messy.read_bytes()) == (
        1,
        f"would format {messy}\n",
        'S->"ä"\r\n'.encode(),
    )
    result = command("fmt", broken, messy, good)
    assert (result.exit_code, "bad.gk:1" in result.stderr, broken.read_text()) == (2, True, "S -> (")
    assert messy.read_bytes() == 'S -> "ä"\r\n'.encode()
    assert (command("fmt", "--check", "a").exit_code, messy.stat().st_mode & 0o777) == (0, 0o600)
    assert process("fmt", "-", input="S->A").stdout == "S -> A\n"
