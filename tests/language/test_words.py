"""Entries, templates, patterns, word lists and `use`."""

import pytest

import gramkit
from tests.support import assert_passes, faults, grammar, meanings


def test_an_entrys_feature_replaces_the_default_and_a_templates_choice_intersects():
    assert_passes("""
        feature agr = (sg | pl) * (m | f)
        template noun(stem)
            {stem} [agr = sg]
            {stem}s [agr = pl]
            Adj: {stem}ish
        S -> "sg" N[agr = sg] | "pl" N[agr = pl] | "f" N[agr = f] | Adj
        words N [agr = m]
            noun(dog)
            noun(cat) [agr = f]
            noun(new) [agr = pl]
        tests
            pl dogs
            * f dogs
            f cats
            * sg cats
            pl news
            * sg new
            dogish
    """)


def test_patterns_give_their_text_to_the_meaning():
    loaded = grammar(r"""
        words S
            known => KNOWN
            /\d+/ => n({text})
            /(?<h>\d+):(?<m>\d+)/ => time({h}, {m})
            unknown /.+/ => guess({text})
    """)
    found = [meanings(loaded, word) for word in ("known", "12", "007", "9:30", "Other")]
    assert found == [["KNOWN"], ["n(12)"], ['n("007")'], ["time(9, 30)"], ['guess("Other")']]


@pytest.mark.parametrize(
    "content",
    [
        "form,f,meaning\nHöge,p,H\nNew York,q,NY\n",
        "form\tf\tmeaning\r\nHöge\tp\tH\r\nNew York\tq\tNY",
        'Names\n\nsep=;\n"Form";"F";"Meaning";note\n"Höge";p;H;"a; b"\n;;;\n New  York ; q ; NY\n',
        "form,f,meaning\nHöge,p,H\nNew York,q,NY\n".encode("utf-16"),
        "form,f,meaning\nHöge,p,H\nNew York,q,NY\n".encode("cp1252"),
    ],
)
def test_word_lists_as_spreadsheets_save_them(write, content):
    write("lists/names.csv", content)
    path = write("g.gk", 'feature f = p | q\nS -> a:N[f = p] b:N[f = q] => [a, b]\nwords N from "lists/names.csv"')
    assert meanings(gramkit.load(path), "Höge New York") == ["[H, NY]"]


def test_faults_in_a_word_list_name_its_rows(write):
    write("names.csv", "form,f\na,x\n,p\nb,p,extra\n")
    found = faults('feature f = p | q\nwords S from "names.csv"')
    assert [(fault.location.file, fault.location.line, fault.code) for fault in found] == [
        ("names.csv", 2, "unknown-value"),
        ("names.csv", 3, "bad-word-list"),
        ("names.csv", 4, "bad-word-list"),
    ]


def test_a_column_that_is_no_feature_is_one_fault(write):
    write("names.csv", "form,Remarks\na,see (b\nb,x\n")
    (fault,) = faults('words S from "names.csv"')
    assert "'# Remarks' to ignore it" in fault.hint


def test_use_includes_a_file_once_and_prefers_the_one_beside(write):
    write("lexicon/starter.gk", 'use "../main"\nwords W\n    mine')
    path = write("main.gk", 'use "lexicon/starter"\nuse "lexicon/starter.gk"\nS -> W')
    assert gramkit.load(path).parse("mine").count == 1


def test_a_grammars_own_macro_replaces_the_standard_one():
    loaded = grammar('use "standard"\nmacro name(c) = own(c)\nS -> "a" => name(identity(A))')
    assert meanings(loaded, "a") == ["own(A)"]
