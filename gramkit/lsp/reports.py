"""Keeps an editor's diagnostics up to date: errors at once, and lint and the tests when the typing pauses."""

import asyncio
import gc
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import msgspec
from lsprotocol import types
from pygls.lsp.server import LanguageServer

from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, GramkitError, Location
from gramkit.lsp.positions import Positions
from gramkit.workbench.editing import checking
from gramkit.workbench.editing.workspace import Workspace

_SECONDS_OF_PAUSE = 0.4
_LONGEST_REPORT = 1 << 28
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


class Reports:
    def __init__(self, server: LanguageServer, workspace: Workspace) -> None:
        self._server = server
        self._workspace = workspace
        self._found: dict[Path, list[Diagnostic]] = {}
        """By main file."""
        self._tasks: dict[Path, asyncio.Task[None]] = {}
        self._published: set[str] = set()

    def refresh(self, main: Path, edited: Path) -> None:
        """Of several edits that arrive together, only the last is looked at."""
        self._cancel(main)
        self._tasks[main] = asyncio.get_running_loop().create_task(self._examine(main, edited))

    def keep_only(self, mains: set[Path]) -> None:
        if gone := {*self._found, *self._tasks} - mains:
            for main in gone:
                self._cancel(main)
                self._found.pop(main, None)
            self._publish()

    def tests_in(self, path: Path) -> Iterator[Diagnostic]:
        found = (each for findings in self._found.values() for each in findings)
        tests = (each for each in found if each.code in (checking.PASSED, checking.FAILED))
        return (each for each in tests if each.location and Path(each.location.file) == path)

    def _cancel(self, main: Path) -> None:
        if task := self._tasks.pop(main, None):
            task.cancel()

    async def _examine(self, main: Path, edited: Path) -> None:
        await asyncio.sleep(0.005)
        with collector_paused():
            try:
                errors: Sequence[Diagnostic] = self._workspace.snapshot(main).errors
            except GramkitError as error:
                errors = error.diagnostics
            self._found[main] = _placed(errors, main)
            self._publish(edited)
        await asyncio.sleep(_SECONDS_OF_PAUSE)
        gc.collect()
        pipe = asyncio.subprocess.PIPE
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", checking.__name__, stdin=pipe, stdout=pipe, limit=_LONGEST_REPORT
        )
        assert process.stdin and process.stdout
        try:
            process.stdin.write(msgspec.json.encode(checking.Request(str(main), self._workspace.unsaved)))
            process.stdin.close()
            async for line in process.stdout:
                self._found[main] += _placed(msgspec.json.decode(line, type=list[Diagnostic]), main)
                self._publish()
        finally:
            if process.returncode is None:
                process.kill()

    def _publish(self, edited: Path | None = None) -> None:
        positions = Positions(self._server.workspace)
        by_file: dict[str, list[types.Diagnostic]] = {
            file: [] for file in (*self._published, *[str(edited)] * bool(edited))
        }
        for each in dict.fromkeys(each for findings in self._found.values() for each in findings):
            if each.location and each.code != checking.PASSED:
                message = "\n".join(filter(None, (each.message, each.hint)))
                shown = types.Diagnostic(positions.range(each.location), message, _SEVERITIES[each.severity], each.code)
                shown.source = "gramkit"
                by_file.setdefault(each.location.file, []).append(shown)
        for file, diagnostics in by_file.items():
            self._server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(positions.uri(file), diagnostics)
            )
        self._published = {file for file, diagnostics in by_file.items() if diagnostics}
        abilities = self._server.client_capabilities.workspace
        if not edited and abilities and abilities.code_lens and abilities.code_lens.refresh_support:
            self._server.workspace_code_lens_refresh(None)


def _placed(findings: Sequence[Diagnostic], main: Path) -> list[Diagnostic]:
    """One about the grammar as a whole goes to the top of its main file."""
    return [each if each.location else replace(each, location=Location(str(main), 1)) for each in findings]
