import math

import pytest

import gramkit
from tests.support import command, faults, meanings, process, trees

HEAD = "#JSGF V1.0;\ngrammar g;\n"


def jsgf(rules):
    return gramkit.loads(HEAD + rules, format="jsgf")


def found(rules):
    return [(each.code, each.location.line, each.location.column) for each in faults(HEAD + rules, format="jsgf")]


def test_trees_show_only_the_rules_that_were_written():
    loaded = jsgf('public <s> = [oh] <n>+ (is | "was \\"not\\"") <NULL> here* | <VOID> no; <n> = Kim /* c */ | a/b;')
    assert trees(loaded, "oh Kim a/b is here here") == ["(s oh (n Kim) (n a/b) is here here)"]
    assert [loaded.parse(text).count for text in ('Kim was "not"', "no", "is")] == [1, 0, 0]


def test_any_public_rule_matches():
    assert trees(jsgf("public <a> = x; public <b> = y;"), "y") == ["(g (b y))"]
    assert trees(jsgf("public <g> = x; public <b> = y;"), "x") == ["(g.* (g x))"]


def test_a_void_rule_matches_nothing():
    loaded = jsgf("public <s> = a <off> | b [<off>]; <off> = <VOID>;")
    assert (loaded.parse("a").count, loaded.parse("b").count, loaded.warnings) == (0, 1, ())


def test_weights_hold_at_the_top_and_inside():
    loaded = jsgf("public <s> = /3/ go (/1/ left | /4.0f/ right) | /1/ stop | /0/ never;")
    chances = [math.exp(next(iter(loaded.parse(text))).score) for text in ("go left", "go right", "stop")]
    assert chances == pytest.approx([0.15, 0.6, 0.25])
    assert not loaded.parse("never")


@pytest.mark.parametrize(
    ("rule", "sentence", "tags"),
    [
        ("<d> to {t\\}} {u} <d>", "two to one", '["2", "t}", "u", "1"]'),
        ("go (left {L} | right {R}) [<d>]", "go right one", '["R", "1"]'),
        ("go {G} <d>+", "go one two", '["G", "1", "2"]'),
        ("(a {x} | a {x}) b", "a b", '["x"]'),
        ("(<d> {d})+ [stop {s}]", "two one stop", '["2", "d", "1", "d", "s"]'),
        pytest.param(" ".join(f"[w{n} {{{n}}}]" for n in range(60)), "w2 w59", '["2", "59"]', id="many options"),
    ],
)
def test_the_meaning_lists_the_tags_of_the_one_reading(rule, sentence, tags):
    assert meanings(jsgf(f"public <s> = {rule}; <d> = one {{1}} | two {{2}};"), sentence) == [tags]


def test_all_faults_come_at_once():
    rules = "public <s> = <a> <nuon>;\n<a> = (x | y;\n<b> = z\n<noun> = /x/ n | m;\n<noun> = n;\n<c> = x {t"
    assert found(rules) == [
        ("unknown-rule", 3, 18),
        ("syntax", 4, 13),
        ("syntax", 5, 8),
        ("bad-weight", 6, 10),
        ("defined-twice", 7, 1),
        ("syntax", 8, 9),
    ]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "the file is empty"),
        ("grammar g; public <s> = a;", "#JSGF V1.0;"),
        (HEAD + "<s> = a;", "no public rule"),
        (HEAD + "public <s> = [a", "']' is missing"),
        (HEAD + "public <s> = (a) b", "';' is missing"),
        (HEAD + 'public <s> = "a;', "quotation is never closed"),
        (HEAD + "public <s> = a; /* b", "comment is never closed"),
        (HEAD + "import <absent.*>; public <s> = <x>;", "no file for grammar 'absent'"),
        (HEAD + "public <s> = " + "(" * 5000 + "a" + ")" * 5000 + ";", "'nesting'"),
        (HEAD + "public <s> = a" + "*" * 5000 + ";", "'nesting'"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_fault_gets_one_message(text, says):
    (fault,) = faults(text, format="jsgf")
    assert says in fault.message


def test_imports_in_a_cycle_through_the_cache_and_a_compiled_file(write):
    rules = "import <com.b.*>; public <s> = <x> | <com.c.z>; public <w> = one;"
    main = write("com/a.gram", f"#JSGF V1.0; grammar com.a; {rules}")
    write("com/b.gram", "#JSGF V1.0; grammar com.b; import <com.a.w>; public <x> = <a.w> <s>; <s> = two;")
    other = write("com/c.jsgf", "#JSGF V1.0; grammar com.c; public <z> = old;")
    assert trees(gramkit.load(main), "one two") == ["(com.a (s (x (w one) (com.b.s two))))"]
    write(other, "#JSGF V1.0; grammar com.c; public <z> = new;")
    gramkit.load(main).save("a.gkc")
    other.unlink()
    assert gramkit.load("a.gkc").parse("new").count == 1
    assert list(gramkit.lint(gramkit.load("a.gkc"))) == []


def test_private_and_ambiguous_names_are_faults(write):
    for name in "ab":
        write(f"{name}.gram", f"#JSGF V1.0; grammar {name}; public <x> = {name}; <p> = p;")
    rules = "import <a.*>; import <b.x>;\npublic <s> = <x> <a.x> <a.p>;"
    assert found(rules) == [("ambiguous-rule", 4, 14), ("private-rule", 4, 24)]


@pytest.mark.parametrize(
    ("declared", "actual", "word"),
    [("ISO8859-5", "iso8859-5", "да"), ("JIS", "iso2022_jp", "はい"), ("ISO8859-5", "utf-8", "да")],
)
def test_declared_encodings(write, declared, actual, word):
    path = write("g.jsgf", f"#JSGF V1.0 {declared} xx;\ngrammar g; public <s> = {word};".encode(actual))
    assert gramkit.load(path).parse(word).count == 1


def test_the_workbench_takes_an_imported_file(write):
    path = write("g.jsgf", HEAD + "public <s> = open <thing>;\n<thing> = the door;\n<spare> = x;\n")
    assert [(each.code, each.location.line) for each in gramkit.lint(path)] == [("unreachable-category", 5)]
    assert "door" in command("why", path, "open the dor").stdout
    assert command("generate", path, "-n", 1).stdout == "open the door\n"
    assert "thing" in process("repl", path, input="open the door\n").stdout


def test_the_pocketsphinx_grammars(data):
    loaded = {path.stem: gramkit.load(path) for path in (data / "jsgf").rglob("*.gram")}
    sentences = {
        "cards": "ace of clubs",
        "goforward": "go backward two",
        "polite": "kindly",
        "test": "please go thanks",
    }
    assert {name: bool(each.parse(sentences[name])) for name, each in loaded.items()} == dict.fromkeys(sentences, True)
