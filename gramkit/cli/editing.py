"""`fmt` and `lsp`."""

import gc
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from gramkit.cli.output import complain
from gramkit.diagnostics import Diagnostic, GramkitError, UsageError, printable
from gramkit.language.formatting import format_source
from gramkit.limits import DEFAULT_LIMITS
from gramkit.source import Source, decode, read_bytes, write_atomically
from gramkit.workbench.projects import grammar_files


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True))
@click.option("--check", is_flag=True, help="Change nothing, and fail if a file would change.")
def fmt(paths: tuple[Path, ...], check: bool) -> None:
    """Format .gk files, or all of them in a folder. With -, format standard input."""
    status = 0
    for path in _files(paths):
        try:
            status = max(status, int(_format(path, check) and check))
        except GramkitError as error:
            complain(f"{error}\n")
            status = 2
    sys.exit(status)


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        yield from grammar_files(path) if path.is_dir() else [path]


def _format(path: Path, check: bool) -> bool:
    """Whether it changes. A file is written as UTF-8, and keeps Windows line endings."""
    is_piped = str(path) == "-"
    if not is_piped and path.suffix.lower() != ".gk":
        raise UsageError(
            Diagnostic("unknown-format", f"{path} is no .gk file", hint="'gramkit export --to gk' makes one")
        )
    data, name = (sys.stdin.buffer.read(), "standard input") if is_piped else (read_bytes(path), str(path))
    text = format_source(Source(name, decode(data, name)), DEFAULT_LIMITS)
    formatted = text.replace("\n", "\r\n" if b"\r\n" in data else "\n").encode()
    if is_piped and not check:
        sys.stdout.buffer.write(formatted)
    elif formatted != data:
        if not check:
            write_atomically(path, formatted)
        click.echo(printable(f"{'would format' if check else 'formatted'} {name}"))
    return formatted != data


@click.command()
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False, help="Some clients always pass this.")
def lsp() -> None:
    """Run the language server, on standard input and output."""
    try:
        from gramkit.lsp.server import create_server
    except ModuleNotFoundError:
        hint = 'install it: pip install "gramkit-workbench[lsp]"'
        raise UsageError(Diagnostic("no-pygls", "the language server needs pygls", hint=hint)) from None
    server = create_server()
    gc.freeze()
    gc.set_threshold(2_000, 2, 1 << 30)  # a full collection would hold up a keystroke, so it waits for a pause
    server.start_io()
