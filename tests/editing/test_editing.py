import json
import re

import pytest

import gramkit
from gramkit.language.syntax import CLAUSE_KEYWORDS, HEAD_KEYWORDS
from gramkit.library import bundled_grammars
from gramkit.workbench.editing.completing import completions
from gramkit.workbench.editing.describing import describe
from gramkit.workbench.editing.renaming import _edited, renaming
from gramkit.workbench.editing.symbols import Symbol
from gramkit.workbench.editing.workspace import Workspace
from gramkit.workbench.projects import main_file
from tests.support import ROOT

GRAMMAR = """use "standard"
feature case = nom | acc
feature role = nom | agent
feature head : concept
network
    dog is-a animal
S -> first:NP[case = nom] V => V(first)
    check first.case & nom and kind-of(first.head, animal)
NP[case = nom, role = nom] -> Name => Name
words Name [head = dog]
    Rex => REX
words V
    barks => BARK
"""


@pytest.fixture
def project(write):
    return Workspace(), write("g.gk", GRAMMAR).resolve()


@pytest.mark.parametrize(
    ("typed", "first", "count"),
    [
        ("VP -> V N", ["NP", "Name", "S", "V"], 5),
        ("VP -> Name[", ["head", "case", "role"], 3),
        ("VP -> NP[case = nom, role = a", ["nom", "agent"], 2),
        ("VP -> NP[\n        head = ", ["dog", "animal"], 2),
        ("VP -> it:Name\n    check it.", ["head"], 3),
        ("VP -> NP\n    check NP.case == ", ["nom", "acc"], 2),
        ("VP -> NP\n    set case = ", ["nom", "acc"], 2),
        ("VP -> NP\n    ch", ["name", "weight"], len(CLAUSE_KEYWORDS)),
        ("words Name\n    Tom [", ["head"], 3),
        ("network\n    cat is-a ", ["animal", "dog"], 8),
        ('VP -> "N', [], 0),
        ("VP -> V # N", [], 0),
    ],
)
def test_completion(project, typed, first, count):
    workspace, path = project
    workspace.change(path, GRAMMAR + typed)
    names = [each.name for each in completions(workspace.snapshot(path), GRAMMAR + typed)]
    assert (names[: len(first)], len(names)) == (first, count)


def test_a_value_is_told_from_one_of_the_same_name(project):
    spans = renaming(*project, Symbol("value", "nom", "case"), "subj")
    assert [span.location.line for span in spans] == [2, 7, 8, 9]
    assert "NP[case = subj, role = nom]" in _edited(spans, "subj")[project[1]]


@pytest.mark.parametrize(
    ("symbol", "name", "reason"),
    [
        (Symbol("category", "V"), "first", "would change the grammar"),
        (Symbol("constant", "REX"), "some", "would change the grammar"),
        (Symbol("transition", "kind-of"), "isa", "belongs to the library"),
        (Symbol("concept", "dog"), "a dog", "is no name"),
    ],
)
def test_a_rename_that_would_do_harm_is_refused(project, symbol, name, reason):
    with pytest.raises(gramkit.UsageError, match=reason):
        renaming(*project, symbol, name)


def test_hover_on_a_concept_shows_its_links(project):
    assert describe(project[0].snapshot(project[1]), Symbol("concept", "animal")) == ["dog is-a animal"]


@pytest.mark.parametrize("name", ["starter", "robot", "assistant", "pento", "office"])
def test_all_names_of_a_bundled_grammar_are_found(name):
    """Renaming all of them at once leaves a grammar of the same shape."""
    path = bundled_grammars()[name]
    before = Workspace().snapshot(path)
    kinds = "category", "feature", "template", "transition", "relation", "sort"
    defined = {each.symbol for each in before.symbols.occurrences if each.defines and each.symbol.kind in kinds}
    found = [each for each in before.symbols.occurrences if each.symbol in defined and each.symbol.name != "S"]
    texts = {each.path: each.text for each in before.model.sources}
    for span in sorted((each.span for each in found), key=lambda span: -span.start):
        text = texts[span.source.path]
        texts[span.source.path] = f"{text[: span.end]}_2{text[span.end :]}"
    after = Workspace(texts).snapshot(path)
    assert [str(each) for each in after.errors[:3]] == []
    ours, theirs = after.compilation.tables, before.compilation.tables
    assert (len(ours.productions), len(ours.nodes)) == (len(theirs.productions), len(theirs.nodes))
    assert _daughters(ours) == _daughters(theirs)


def _daughters(tables):
    return str(tables.meanings).count("kind='daughter'")


def test_a_part_belongs_to_the_grammar_that_uses_it(write, tmp_path):
    for name, text in {
        "a/main.gk": 'use "../lib/rules"',
        "lib/rules.gk": 'use "words"',
        "lib/words.gk": "",
        "b.gk": "",
    }.items():
        write(name, text)
    assert main_file(tmp_path / "lib" / "words.gk", tmp_path) == tmp_path / "a" / "main.gk"
    assert main_file(tmp_path / "b.gk", tmp_path) == tmp_path / "b.gk"


def test_the_extension_has_its_files_and_every_keyword():
    folder = ROOT / "dsl" / "vscode"
    package = (folder / "package.json").read_text()
    texts = {name: (folder / name).read_text() for name in re.findall(r'"\./([^"]+)"', package)}
    assert all(json.loads(text) for name, text in texts.items() if name.endswith(".json"))
    words = set(re.findall(r"[(|](\w+)(?=[|)])", texts["syntaxes/gramkit.tmLanguage.json"]))
    assert {*HEAD_KEYWORDS, *CLAUSE_KEYWORDS} <= words


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("Rex =>", "Rex [case = non] =>", "unknown-value"),
        ("[head = dog]", "[head = cat]", "unknown-concept"),
        ("dog is-a", "cat is-a", "unknown-concept"),
        ("head : concept", "head = cat | animal", "unknown-value"),
    ],
)
def test_a_word_that_was_sound_is_looked_at_again_when_it_or_its_context_changes(project, old, new, code):
    workspace, path = project
    assert workspace.snapshot(path).errors == ()
    workspace.change(path, GRAMMAR.replace(old, new))
    assert code in [each.code for each in workspace.snapshot(path).errors if each.location.line >= 10]
