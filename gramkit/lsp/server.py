"""The requests of the Language Server Protocol."""

from collections.abc import Callable
from functools import wraps
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from gramkit.diagnostics import GramkitError, GrammarError
from gramkit.language.formatting import format_source
from gramkit.limits import DEFAULT_LIMITS
from gramkit.lsp.positions import Positions, clean_text, path_of
from gramkit.lsp.reports import Reports
from gramkit.source import Span
from gramkit.workbench.editing import checking
from gramkit.workbench.editing.completing import completions
from gramkit.workbench.editing.describing import describe, outline
from gramkit.workbench.editing.renaming import renaming
from gramkit.workbench.editing.symbols import Occurrence
from gramkit.workbench.editing.workspace import Snapshot, Workspace
from gramkit.workbench.projects import main_file

_KINDS = {
    **{"category": "Class", "rule": "Class", "words": "Enum", "feature": "Property", "value": "EnumMember"},
    **{"concept": "Struct", "macro": "Function", "template": "Constructor", "transition": "Method"},
    **{"constant": "Constant", "relation": "Operator", "use": "File"},
}


class _Cursor(NamedTuple):
    main: Path
    snapshot: Snapshot
    positions: Positions
    found: Occurrence | None


def create_server() -> LanguageServer:
    server = LanguageServer("gramkit", version("gramkit-workbench"))
    own = _Features(server)
    for method, handler, options in (
        (lsp.TEXT_DOCUMENT_DID_OPEN, own.changed, None),
        (lsp.TEXT_DOCUMENT_DID_CHANGE, own.changed, None),
        (lsp.TEXT_DOCUMENT_DID_SAVE, own.files_changed, None),
        (lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, own.files_changed, None),
        (lsp.TEXT_DOCUMENT_DID_CLOSE, own.closed, None),
        (lsp.SHUTDOWN, own.shutdown, None),
        (lsp.TEXT_DOCUMENT_DEFINITION, own.definition, None),
        (lsp.TEXT_DOCUMENT_REFERENCES, own.references, None),
        (lsp.TEXT_DOCUMENT_RENAME, own.rename, None),
        (lsp.TEXT_DOCUMENT_PREPARE_RENAME, own.prepare_rename, None),
        (lsp.TEXT_DOCUMENT_HOVER, own.hover, None),
        (lsp.TEXT_DOCUMENT_COMPLETION, own.completion, lsp.CompletionOptions(trigger_characters=["[", "."])),
        (lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, own.outline, None),
        (lsp.TEXT_DOCUMENT_CODE_LENS, own.test_results, None),
        (lsp.TEXT_DOCUMENT_FORMATTING, own.formatting, None),
    ):
        server.feature(method, options)(_refusing_clearly(handler))
    return server


def _refusing_clearly(handler: Callable[[Any], Any]) -> Callable[[Any], Any]:
    @wraps(handler, assigned=("__name__",))
    def handle(params: Any) -> Any:
        try:
            return handler(params)
        except GramkitError as error:
            message = "; ".join(each.message for each in error.diagnostics[:1])
            raise JsonRpcException(message, lsp.LSPErrorCodes.RequestFailed.value) from None

    return handle


class _Features:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._workspace = Workspace()
        self._reports = Reports(server, self._workspace)
        self._mains: dict[Path, Path] = {}
        """For each open file, that of the grammar which it is a part of."""

    def changed(self, params: lsp.DidOpenTextDocumentParams | lsp.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._workspace.change(path := path_of(uri), clean_text(self._server.workspace.get_text_document(uri).source))
        self._reports.refresh(self._main(path), path)

    def files_changed(self, _: object) -> None:
        """A `use` may have come or gone."""
        paths, self._mains = list(self._mains), {}
        for path in paths:
            self._reports.refresh(self._main(path), path)
        self._reports.keep_only(set(self._mains.values()))

    def closed(self, params: lsp.DidCloseTextDocumentParams) -> None:
        self._workspace.change(path := path_of(params.text_document.uri), None)
        self._mains.pop(path, None)
        self.files_changed(params)

    def shutdown(self, _: None) -> None:
        self._reports.keep_only(set())

    def definition(self, params: lsp.DefinitionParams) -> list[lsp.Location]:
        _, snapshot, positions, found = self._cursor(params)
        places = [each for each in snapshot.symbols.of(found.symbol) if each.defines] if found else []
        return [positions.location(each.span.location) for each in places]

    def references(self, params: lsp.ReferenceParams) -> list[lsp.Location]:
        _, snapshot, positions, found = self._cursor(params)
        places = snapshot.symbols.of(found.symbol) if found else []
        wanted = (each for each in places if params.context.include_declaration or not each.defines)
        return [positions.location(each.span.location) for each in wanted]

    def prepare_rename(self, params: lsp.PrepareRenameParams) -> lsp.Range | None:
        _, _, positions, found = self._cursor(params)
        return positions.range(found.span.location) if found else None

    def rename(self, params: lsp.RenameParams) -> lsp.WorkspaceEdit | None:
        main, _, positions, found = self._cursor(params)
        changes: dict[str, list[lsp.TextEdit]] = {}
        for span in renaming(self._workspace, main, found.symbol, params.new_name) if found else ():
            place = positions.location(span.location)
            changes.setdefault(place.uri, []).append(lsp.TextEdit(place.range, params.new_name))
        return lsp.WorkspaceEdit(dict(changes)) if changes else None

    def hover(self, params: lsp.HoverParams) -> lsp.Hover | None:
        _, snapshot, positions, found = self._cursor(params)
        if found is None:
            return None
        text = "\n".join(f"    {line}" for line in describe(snapshot, found.symbol))  # a code block, whatever it holds
        return lsp.Hover(lsp.MarkupContent(lsp.MarkupKind.Markdown, text), positions.range(found.span.location))

    def completion(self, params: lsp.CompletionParams) -> list[lsp.CompletionItem]:
        uri = params.text_document.uri
        before = Positions(self._server.workspace).text_before(uri, params.position)
        return [
            lsp.CompletionItem(
                each.name,
                kind=lsp.CompletionItemKind[_KINDS.get(each.kind, "Keyword")],
                detail=f"{each.kind} of {each.owner}" if each.owner else each.kind,
                sort_text=f"{rank:06}",
            )
            for rank, each in enumerate(completions(self._workspace.snapshot(self._main(path_of(uri))), before))
        ]

    def outline(self, params: lsp.DocumentSymbolParams) -> list[lsp.DocumentSymbol]:
        positions, symbols = Positions(self._server.workspace), []
        for each in outline(self._workspace.read(path_of(params.text_document.uri))):
            first = positions.range(each.first_line.location)
            last = positions.range(Span(each.whole.source, each.whole.end, each.whole.end).location)
            kind = lsp.SymbolKind[_KINDS.get(each.kind, "Module")]
            symbols.append(lsp.DocumentSymbol(each.name, kind, lsp.Range(first.start, last.end), first, each.detail))
        return symbols

    def test_results(self, params: lsp.CodeLensParams) -> list[lsp.CodeLens]:
        positions = Positions(self._server.workspace)
        return [
            lsp.CodeLens(
                positions.range(each.location),
                lsp.Command("✓ passes" if each.code == checking.PASSED else f"✗ {each.message.splitlines()[0]}", ""),
            )
            for each in self._reports.tests_in(path_of(params.text_document.uri))
            if each.location
        ]

    def formatting(self, params: lsp.DocumentFormattingParams) -> list[lsp.TextEdit]:
        """A file with a syntax error stays as it is, and its diagnostics say why."""
        uri = params.text_document.uri
        source = self._workspace.read(path_of(uri))
        try:
            text = format_source(source, DEFAULT_LIMITS)
        except GrammarError:
            return []
        return [] if text == source.text else [lsp.TextEdit(Positions(self._server.workspace).whole(uri), text)]

    def _main(self, path: Path) -> Path:
        if path not in self._mains:
            roots = (path_of(folder.uri) for folder in self._server.workspace.folders.values())
            root = next((each for each in roots if path.is_relative_to(each)), None)
            named = self._server.workspace.root_path
            self._mains[path] = main_file(
                path, root or (Path(named).resolve() if named else None), self._workspace.read
            )
        return self._mains[path]

    def _cursor(self, params: Any) -> _Cursor:
        uri, positions = params.text_document.uri, Positions(self._server.workspace)
        main = self._main(path_of(uri))
        snapshot = self._workspace.snapshot(main)
        source = snapshot.source(path_of(uri))
        found = snapshot.symbols.at(source, len(positions.text_before(uri, params.position))) if source else None
        return _Cursor(main, snapshot, positions, found)
