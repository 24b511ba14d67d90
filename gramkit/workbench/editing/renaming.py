"""Renames a symbol in all of a grammar's files, or says why that would change the grammar."""

import re
from collections import defaultdict
from pathlib import Path

from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.library import is_bundled
from gramkit.source import Source, Span, clean
from gramkit.workbench.editing.symbols import Symbol
from gramkit.workbench.editing.workspace import Snapshot, Workspace


def renaming(workspace: Workspace, main: Path, symbol: Symbol, name: str) -> list[Span]:
    """The places to write the new name in. The renamed grammar is compiled, to be sure."""
    before, name = workspace.snapshot(main), clean(name)
    spans = [each.span for each in before.symbols.of(symbol)]
    if not re.fullmatch(r"\w+(-\w+)*", name):
        raise _refusal(f"{name!r} is no name: use letters, digits, '_' and inner hyphens")
    if before.model.faults:
        raise _refusal(f"a line that cannot be read may use it too: {before.model.faults[0].location}")
    if not is_bundled(main) and (
        borrowed := next((each for each in spans if is_bundled(Path(each.source.path))), None)
    ):
        raise _refusal(f"{symbol.name!r} belongs to the library, in {Path(borrowed.source.path).name}")
    if name != symbol.name and before.symbols.of(symbol._replace(name=name)):
        raise _refusal(f"there is a {symbol.kind} {name!r} already")
    after = Workspace({**{Path(path): text for path, text in workspace.unsaved.items()}, **_edited(spans, name)})
    if fault := _new_fault(before, after.snapshot(main), symbol._replace(name=name), len(spans)):
        raise _refusal(f"that would change the grammar: {fault}")
    return spans


def _edited(spans: list[Span], name: str) -> dict[Path, str]:
    by_file = defaultdict[Source, list[Span]](list)
    for span in spans:
        by_file[span.source].append(span)
    texts = {}
    for source, own in by_file.items():
        starts, ends = [0, *(span.end for span in own)], [*(span.start for span in own), None]
        texts[Path(source.path)] = name.join(source.text[start:end] for start, end in zip(starts, ends, strict=True))
    return texts


def _new_fault(before: Snapshot, after: Snapshot, renamed: Symbol, places: int) -> str | None:
    if len(after.errors) > len(before.errors):
        return next(each.message for each in (*after.errors, after.errors[0]) if each not in before.errors)
    found = after.symbols.of(renamed)
    if len(found) != places and renamed.kind != "value":
        return f"{renamed.name!r} means something else in some rule"
    return None


def _refusal(message: str) -> UsageError:
    return UsageError(Diagnostic("cannot-rename", message))
