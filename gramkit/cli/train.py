"""`train`."""

from pathlib import Path

import click

from gramkit.cli.options import Loader, loads_a_grammar, refuse_own_file
from gramkit.cli.output import complain, print_diagnostics, progress
from gramkit.diagnostics import plural
from gramkit.learning.weights import train_weights
from gramkit.source import write_atomically


@click.command()
@click.argument("grammar")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", metavar="FILE.gk", required=True, type=click.Path(path_type=Path), help="Where to write."
)
@click.option("--rounds", metavar="N", type=click.IntRange(1), default=20, help="At most so many passes (20).")
@click.option("--smoothing", metavar="COUNT", type=float, default=0.1, help="Added to each rule's count (0.1).")
@loads_a_grammar
def train(grammar: str, files: tuple[Path, ...], output: Path, rounds: int, smoothing: float, loader: Loader) -> None:
    """Estimate the grammar's weights from files of bracketed trees, or of sentences."""
    if output.suffix.lower() != ".gk":
        raise click.BadParameter("the name must end in .gk", param_hint="-o")
    loaded, news = loader(grammar), [f"reading {files[0]}"]
    refuse_own_file(output, loaded)
    with progress(lambda: news[-1]):
        estimate = train_weights(
            loaded, *files, rounds=rounds, smoothing=smoothing, progress=lambda new: news.__setitem__(0, new)
        )
    print_diagnostics(estimate.skipped)
    write_atomically(output, estimate.text.encode())
    complain(
        f"{plural(estimate.used, 'example')} used, {len(estimate.skipped):,} left out; "
        f"mean log probability {estimate.scores[0]:.2f} before, {estimate.scores[-1]:.2f} after"
    )
