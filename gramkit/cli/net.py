"""`net`: the semantic network, in the terminal or as a file."""

import sys
from pathlib import Path

import click

from gramkit.cli.options import Loader, grammar_argument, loads_a_grammar
from gramkit.cli.output import complain, progress
from gramkit.diagnostics import listing, printable
from gramkit.render.pictures import NET_FORMATS, draw
from gramkit.source import write_atomically
from gramkit.workbench import nets

_SUFFIXES = [f".{name}" for name in NET_FORMATS]


@click.command()
@grammar_argument
@click.argument("concept", required=False)
@click.option(
    "-o", "--output", metavar="FILE", type=click.Path(path_type=Path), help=f"Write a file: {listing(_SUFFIXES)}."
)
@click.option("--depth", metavar="N", type=click.IntRange(0), help="Links to follow from CONCEPT (1).")
@click.option("--proof", metavar="CALL", help="Highlight why a transition holds: 'fills(author, write, _)'.")
@loads_a_grammar
def net(
    grammar: str, concept: str | None, output: Path | None, depth: int | None, proof: str | None, loader: Loader
) -> None:
    """Show the semantic network, or the part around CONCEPT."""
    if output is not None and output.suffix.lower() not in _SUFFIXES:
        raise click.BadParameter(f"the name must end in {listing(_SUFFIXES)}", param_hint="-o")
    if depth is not None and concept is None:
        raise click.UsageError("--depth needs a CONCEPT to start from")
    network = nets.net(loader(grammar), concept, depth=1 if depth is None else depth, proof=proof)
    if network.proof and not network.proof.holds:
        click.echo(printable(network.proof.message))
        for dead_end in network.proof.dead_ends:
            complain(printable(f"  {dead_end}"))
        sys.exit(1)
    if output is None:
        from gramkit.render.net_terminal import show_net
        from gramkit.render.terminal import make_console

        show_net(make_console(sys.stdout), network)
        return
    with progress(lambda: f"drawing {output}"):
        picture = draw(network, output.suffix.lower()[1:])
    write_atomically(output, picture.encode())
