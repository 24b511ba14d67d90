"""`export`."""

from pathlib import Path

import click

from gramkit.cli.options import Loader, grammar_argument, loads_a_grammar, refuse_own_file, start_option
from gramkit.cli.output import print_diagnostics, progress
from gramkit.source import write_atomically
from gramkit.workbench import exporting


@click.command()
@grammar_argument
@click.option("--to", type=click.Choice(exporting.FORMATS, case_sensitive=False), help="Or as the name of -o says.")
@click.option("-o", "--output", metavar="FILE", type=click.Path(path_type=Path), help="Write here.")
@click.option("--approximate", is_flag=True, help="Come as near as the format allows, and say what differs.")
@click.option("--ignore", metavar="FEATURES", help="Drop these features, in place of those that the grammar names.")
@click.option("--language", metavar="TAG", help="The language that an SRGS grammar declares, such as de-DE.")
@start_option
@loads_a_grammar
def export(
    grammar: str,
    to: str | None,
    output: Path | None,
    approximate: bool,
    ignore: str | None,
    language: str | None,
    start: str | None,
    loader: Loader,
) -> None:
    """Write the grammar for a speech recogniser, a language model or NLTK, or as source or data."""
    suffix = output.suffix.lower() if output else ""
    by_name = next((name for name, suffixes in exporting.FORMATS.items() if suffix in suffixes), None)
    format_ = by_name if to is None or (to, by_name) == ("nltk", "pcfg") else to
    if format_ is None:
        raise click.UsageError(f"say the format with --to: {', '.join(exporting.FORMATS)}")
    loaded = loader(grammar)
    if output:
        refuse_own_file(output, loaded)
    with progress(lambda: f"exporting {grammar}"):
        result = exporting.export(
            loaded, format_, start=start, approximate=approximate, ignore=ignore, language=language
        )
    print_diagnostics(result.differences)
    if output:
        write_atomically(output, result.text.encode())
    else:
        click.echo(result.text.encode(), nl=False)
