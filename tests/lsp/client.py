"""An editor: pygls's client, talking to `gramkit lsp` over its standard input and output."""

import asyncio
import sys
from contextlib import asynccontextmanager

from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient


class Editor:
    def __init__(self, client, root, encoding):
        self.client, self.root, self._encoding = client, root, encoding
        self.texts, self.diagnostics, self._news = {}, {}, asyncio.Event()

        @client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params):
            self.diagnostics[params.uri] = params.diagnostics
            self._news.set()

    def uri(self, name):
        return (self.root / name).as_uri()

    def document(self, name):
        return lsp.TextDocumentIdentifier(self.uri(name))

    def open(self, name, text=None):
        self.texts[name] = (self.root / name).read_text() if text is None else text
        item = lsp.TextDocumentItem(self.uri(name), "gramkit", 0, self.texts[name])
        self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))

    def type(self, name, old, new):
        """Sends only the change."""
        change = lsp.TextDocumentContentChangePartial(
            lsp.Range(self.at(name, f"|{old}"), self.at(name, f"{old}|")), new
        )
        self.texts[name] = self.texts[name].replace(old, new, 1)
        self.diagnostics.pop(self.uri(name), None)
        document = lsp.VersionedTextDocumentIdentifier(1, self.uri(name))
        self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(document, [change]))

    def at(self, name, marked):
        """The place of the `|` in a piece of the text."""
        text = self.texts[name]
        before = text[: text.index(marked.replace("|", "")) + marked.index("|")]
        unit = 1 if self._encoding == "utf-8" else 2
        return lsp.Position(before.count("\n"), len(before.rpartition("\n")[2].encode(self._codec)) // unit)

    def cursor(self, name, marked):
        return {"text_document": self.document(name), "position": self.at(name, marked)}

    def text_in(self, uri, range_):
        name = next((each for each in self.texts if self.uri(each) == uri), None)
        text = self.texts[name] if name else (self.root / uri.removeprefix(f"{self.root.as_uri()}/")).read_text()
        line, unit = text.split("\n")[range_.start.line].encode(self._codec), 1 if self._encoding == "utf-8" else 2
        return line[range_.start.character * unit : range_.end.character * unit].decode(self._codec)

    async def findings(self, name, until=lambda found: True):
        async with asyncio.timeout(90):
            while (found := self.diagnostics.get(self.uri(name))) is None or not until(found):
                self._news.clear()
                await self._news.wait()
        return found

    @property
    def _codec(self):
        return "utf-8" if self._encoding == "utf-8" else "utf-16-le"


@asynccontextmanager
async def editor_in(root, encoding="utf-16"):
    client = LanguageClient("editor", "1")
    editor = Editor(client, root, encoding)
    await client.start_io(sys.executable, "-m", "gramkit", "lsp")
    abilities = lsp.ClientCapabilities(general=lsp.GeneralClientCapabilities(position_encodings=[encoding]))
    await client.initialize_async(lsp.InitializeParams(abilities, root_uri=root.as_uri()))
    client.initialized(lsp.InitializedParams())
    try:
        yield editor
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()
    assert client._server.returncode == 0
