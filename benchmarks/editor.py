"""How soon the language server's diagnostics follow an edit to `office`, in wall time and through a real client."""

import asyncio
import sys
import time
from pathlib import Path
from statistics import median

from harness import print_table
from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient

_ROOT = Path(__file__).resolve().parents[1]
_EDITS = {
    "grammars/office/middle-field.gk": ("NP.agr & acc", "NP.agr & akk"),
    "lexicon/office/verbs.gk": ("[head = write]", "[head = wirte]"),
    "semnet/office.gk": ("[marker = über, role = topic]", "[marker = uber, role = topic]"),
}
_ROUNDS = 10


def run(_: Path) -> None:
    print_table(("Edited file", "Median", "Slowest"), asyncio.run(_time_edits()))


async def _time_edits() -> list[tuple[str, str, str]]:
    client, published = LanguageClient("benchmark", "1"), asyncio.Queue[lsp.PublishDiagnosticsParams]()
    client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(sys.executable, "-m", "gramkit", "lsp")
    await client.initialize_async(lsp.InitializeParams(lsp.ClientCapabilities(), root_uri=_ROOT.as_uri()))

    async def seconds_until(uri: str, has_errors: bool) -> float:
        start = time.perf_counter()
        while (news := await published.get()).uri != uri or bool(news.diagnostics) != has_errors:
            pass
        return time.perf_counter() - start

    rows = []
    for name, (right, wrong) in _EDITS.items():
        uri, text, times = (_ROOT / name).as_uri(), (_ROOT / name).read_text("utf-8"), []
        client.text_document_did_open(lsp.DidOpenTextDocumentParams(lsp.TextDocumentItem(uri, "gramkit", 0, text)))
        await seconds_until(uri, False)
        for version, edited in enumerate([text.replace(right, wrong, 1), text] * _ROUNDS, 1):
            change = lsp.TextDocumentContentChangeWholeDocument(edited)
            document = lsp.VersionedTextDocumentIdentifier(version, uri)
            client.text_document_did_change(lsp.DidChangeTextDocumentParams(document, [change]))
            times.append(await seconds_until(uri, edited != text))
        rows.append((f"`{name}`", f"{median(times) * 1e3:.0f} ms", f"{max(times) * 1e3:.0f} ms"))
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return rows
