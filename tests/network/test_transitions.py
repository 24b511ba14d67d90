import pytest

from tests.support import grammar, meanings

_NETWORK = """
feature head : concept
feature deep = agent | theme
relation part-of
network
    letter is-a document
    document is-a thing
    thing is-a thing
    page part-of letter
    line part-of page
    letter part-of line
    person
    see case-relation thing [deep = theme]
    see case-relation document, person [deep = agent]
transition under(?a, ?b)
    if ?a is-a* ?b
transition strictly-under(?a, ?b)
    if ?a is-a+ ?b
transition inside(?a, ?b)
    if inside(?a, ?c), inside(?c, ?b)
    if ?a part-of ?b
transition fits(?noun, ?deep)
    if see case-relation ?c [deep = ?deep], under(?noun, ?c)
words N
    letter [head = letter]
    person [head = person]
    it
"""


@pytest.mark.parametrize(
    ("call", "holds"),
    [
        ("under(letter, letter)", True),
        ("under(letter, thing)", True),
        ("under(thing, letter)", False),
        ("strictly-under(letter, letter)", False),
        ("strictly-under(thing, thing)", True),
        ("inside(page, line)", True),
        ("inside(page, document)", False),
        ("under(person | letter, document)", True),
        ("fits(page, _)", False),
    ],
)
def test_call(call, holds):
    assert bool(grammar(f'{_NETWORK}S -> "a"\n    check {call}').parse("a")) == holds


def test_a_bound_variable_gives_one_analysis_for_each_distinct_value():
    loaded = grammar(_NETWORK + "S -> N => ?deep\n    check fits(N.head, ?deep)")
    assert [sorted(meanings(loaded, word)) for word in ("letter", "person", "it")] == [
        ["agent", "theme"],
        ["agent"],
        ["agent", "theme"],
    ]


def test_a_pronouns_classes_are_one_set():
    (reading,) = grammar(_NETWORK + "S -> N\n    set head = {?c in N.head | fits(?c, agent)}").parse("it")
    assert reading.tree.features == {"head": "document | letter | person"}
