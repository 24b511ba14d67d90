"""`train`: a grammar's weights, or a model for parse selection."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.options import Loader, grammar_argument, loads_a_grammar, refuse_own_file
from gramkit.cli.output import complain, print_diagnostics, progress
from gramkit.diagnostics import plural
from gramkit.learning.perceptron import train_model
from gramkit.learning.weights import train_weights
from gramkit.source import write_atomically
from gramkit.world.files import load_world

_FILE = click.Path(path_type=Path)


@click.command()
@grammar_argument
@click.argument("files", metavar="[FILE...]", nargs=-1, type=_FILE)
@click.option("-o", "--output", metavar="FILE", required=True, type=_FILE, help="A grammar (.gk) or a model (.json).")
@click.option("--rounds", metavar="N", type=click.IntRange(1), help="Passes: 20 at most for weights, 2 for a model.")
@click.option("--smoothing", metavar="COUNT", type=float, help="For weights: added to each rule's count (0.1).")
@click.option("--generate", metavar="N", type=click.IntRange(1), help="For a model: learn from made-up sentences.")
@click.option("--world", "worlds", metavar="FILE", type=_FILE, multiple=True, help="A scene that those refer to.")
@click.option("--seed", metavar="S", type=int, help="For a model: the same seed gives the same model (0).")
@loads_a_grammar
def train(grammar: str, files: tuple[Path, ...], output: Path, loader: Loader, **settings: Any) -> None:
    """Estimate weights from files of trees or sentences, or train a model that selects the readings of lattices."""
    given = {name: value for name, value in settings.items() if value not in (None, ())}
    for_weights = output.suffix.lower() == ".gk"
    if not for_weights and output.suffix.lower() not in (".json", ".model"):
        raise click.BadParameter("the name must end in .gk for weights, or .json for a model", param_hint="-o")
    if unfit := given.keys() & ({"generate", "worlds", "seed"} if for_weights else {"smoothing"}):
        raise click.UsageError(f"--{min(unfit).removesuffix('s')} does not apply to {output.suffix} files")
    if "generate" not in given and (not files or "worlds" in given):
        raise click.UsageError("--world needs --generate" if files else "give a FILE, or for a model --generate N")
    if any(output.exists() and each.exists() and output.samefile(each) for each in (*files, *settings["worlds"])):
        raise click.BadParameter(f"{output} is one of the inputs", param_hint="-o")
    if "worlds" in given:
        given["worlds"] = [load_world(each, limits=loader.limits) for each in given["worlds"]]
    loaded, news = loader(grammar), ["reading"]
    refuse_own_file(output, loaded)
    with progress(lambda: news[0]):
        summary = (_weights if for_weights else _model)(
            loaded, files, output, lambda new: news.__setitem__(0, new), given
        )
    complain(summary)


def _weights(
    grammar: Grammar, files: tuple[Path, ...], output: Path, tell: Callable[[str], None], settings: dict[str, Any]
) -> str:
    estimate = train_weights(grammar, *files, progress=tell, **settings)
    print_diagnostics(estimate.skipped)
    write_atomically(output, estimate.text.encode())
    return (
        f"{plural(estimate.used, 'example')} used, {len(estimate.skipped):,} left out; "
        f"mean log probability {estimate.scores[0]:.2f} before, {estimate.scores[-1]:.2f} after"
    )


def _model(
    grammar: Grammar, files: tuple[Path, ...], output: Path, tell: Callable[[str], None], settings: dict[str, Any]
) -> str:
    training = train_model(grammar, *files, progress=tell, **settings)
    print_diagnostics(training.skipped)
    training.model.save(output)
    figure = "too few to hold any out"
    if scores := training.scores:
        figure = f"of {training.held_out:,} held out, {scores[0]:.0%} right before and {scores[-1]:.0%} after"
    return f"{plural(training.used, 'example')} used; {figure}"
