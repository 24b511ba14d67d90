import asyncio

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from tests.lsp.client import editor_in

# Before each cursor stand an emoji, which takes two units of UTF-16, and a decomposed accent, which gramkit composes.
ODD = "\U0001f600e\u0301"
MAIN = f"""use "parts/wörter"

feature number = sg | pl

S -> "{ODD}"? Nomen[number = ?n] Verb[number = ?n] => Verb(Nomen)
    name clause

tests
    Bär schläft
    * Bären schläft
"""
WORDS = f"""words Nomen
    Bär [number = sg] => BÄR
    Bären, {ODD}s [number = pl] => BÄR

words Verb
    schläft [number = sg] => SCHLAFEN
"""
PART = "parts/wörter.gk"


@pytest.fixture(params=["utf-16", "utf-8"])
def run(request, write, tmp_path):
    write("main.gk", MAIN)
    write(PART, WORDS)

    async def session(steps):
        async with editor_in(tmp_path, request.param) as editor:
            editor.open("main.gk")
            editor.open(PART)
            await steps(editor, editor.client)

    return lambda steps: asyncio.run(session(steps))


def test_diagnostics_and_test_results_follow_the_typing(run):
    async def steps(editor, client):
        editor.type(PART, "[number = pl]", "[number = lp]")
        editor.type(PART, "=> SCHLAFEN", "=> SCHLAFEN(")
        found = await editor.findings(PART, lambda found: len(found) == 2)
        assert [each.code for each in found] == ["unknown-value", "syntax"]
        assert editor.text_in(editor.uri(PART), found[0].range) == "lp"
        editor.type(PART, "SCHLAFEN(", "SCHLAFEN")
        editor.type(PART, "number = lp", "number = sg")
        assert await editor.findings(PART, lambda found: not found) == ()
        found = await editor.findings("main.gk", lambda found: len(found) == 2)
        assert [(each.code, each.range.start.line) for each in found] == [("test-failed", 9), ("unused-value", 2)]
        lenses = await client.text_document_code_lens_async(lsp.CodeLensParams(editor.document("main.gk")))
        assert [(each.range.start.line, each.command.title[0]) for each in lenses] == [(8, "✓"), (9, "✗")]

    run(steps)


def test_navigation_and_renaming_across_files_that_do_not_compile(run):
    async def steps(editor, client):
        editor.type("main.gk", "    name clause", "    check nothing.here")
        cursor = editor.cursor("main.gk", "? |Nomen")
        [place] = await client.text_document_definition_async(lsp.DefinitionParams(**cursor))
        assert (place.uri, editor.text_in(place.uri, place.range)) == (editor.uri(PART), "Nomen")
        hover = await client.text_document_hover_async(lsp.HoverParams(**cursor))
        assert hover.contents.value.split("\n") == ["    category Nomen", "        number = sg | pl"]
        feature = editor.cursor(PART, "s [number| = pl")
        places = await client.text_document_references_async(lsp.ReferenceParams(lsp.ReferenceContext(True), **feature))
        assert [editor.text_in(each.uri, each.range) for each in places] == ["number"] * 6
        edit = await client.text_document_rename_async(lsp.RenameParams(new_name="N", **cursor))
        renamed = {uri: [editor.text_in(uri, each.range) for each in edits] for uri, edits in edit.changes.items()}
        assert renamed == {editor.uri("main.gk"): ["Nomen"] * 2, editor.uri(PART): ["Nomen"]}
        with pytest.raises(JsonRpcException, match="there is a category 'Verb' already"):
            await client.text_document_rename_async(lsp.RenameParams(new_name="Verb", **cursor))

    run(steps)


def test_completion_outline_and_formatting(run):
    async def steps(editor, client):
        editor.type(PART, "[number = sg] => BÄR", "[number=sg]  =>BÄR")
        formatting = lsp.DocumentFormattingParams(editor.document(PART), lsp.FormattingOptions(4, True))
        [edit] = await client.text_document_formatting_async(formatting)
        assert edit.new_text == WORDS.replace("e\u0301", "é")
        editor.type(PART, "[number = pl] => BÄR", "[number = ")
        items = await client.text_document_completion_async(
            lsp.CompletionParams(**editor.cursor(PART, "s [number = |"))
        )
        assert [(each.label, each.detail) for each in items] == [("sg", "value of number"), ("pl", "value of number")]
        symbols = await client.text_document_document_symbol_async(lsp.DocumentSymbolParams(editor.document("main.gk")))
        assert [(each.name[:6], each.detail, each.range.end.line) for each in symbols] == [
            ('"parts', "use", 0),
            ("number", "feature", 2),
            ('S -> "', "clause", 5),
            ("tests", "tests", 9),
        ]

    run(steps)
