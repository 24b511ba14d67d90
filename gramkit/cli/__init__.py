"""The `gramkit` command."""

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from gramkit.cli.output import complain
from gramkit.collector import collector_paused
from gramkit.diagnostics import GramkitError

_BAD_INPUT, _INTERRUPTED = 2, 130


_COMMANDS = {
    **{name: f"{name}.{name}" for name in ("parse", "slots", "net", "export", "train")},
    **{name: f"workbench.{name}" for name in ("lint", "why", "generate")},
    **{name: f"asking.{name}" for name in ("ask", "draft")},
    **{name: f"editing.{name}" for name in ("fmt", "lsp")},
    **{"new": "commands.new", "repl": "commands.repl", "compile": "commands.compile_", "test": "testing.test"},
}


class _Gramkit(click.Group):
    """Imports only the command that is run, and ends it without a traceback."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].split(".")
        with collector_paused():
            command: click.Command = getattr(import_module(f"gramkit.cli.{module}"), name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            try:
                return super().invoke(ctx)
            finally:
                if not sys.stdout.closed:
                    sys.stdout.flush()
        except GramkitError as error:
            complain(str(error))
            ctx.exit(_BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except OSError as error:
            # Python flushes once more on its way out, and must not fail there again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):
                complain(f"error: {error.strerror or error}")
                ctx.exit(_BAD_INPUT)


@click.group(cls=_Gramkit, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="gramkit-workbench", prog_name="gramkit")
def main() -> None:
    """A workbench and compiler for natural-language grammars.

    GRAMMAR is the name of a bundled grammar (starter, office, pento, robot, assistant, geo-en, geo-de), or a
    file: .gk, .gkc, .rubisc, NLTK's .cfg, .pcfg, .fcfg or .ccg, JSGF's .jsgf or .gram, or SRGS's .grxml,
    .abnf or .gram.
    """
