"""The `gramkit` command."""

import io
import os
import sys
from typing import Any

import click

from gramkit.cli import asking, commands, export, net, parse, slots, testing, train, workbench
from gramkit.cli.output import complain
from gramkit.diagnostics import GramkitError

_BAD_INPUT, _INTERRUPTED = 2, 130


class _Gramkit(click.Group):
    """Ends every command without a traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            try:
                return super().invoke(ctx)
            finally:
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


for _command in (
    *(commands.new, commands.repl, commands.compile_, parse.parse, slots.slots, testing.test, net.net),
    *(workbench.lint, workbench.why, workbench.generate, export.export, train.train, asking.ask, asking.draft),
):
    main.add_command(_command)
