"""The options that choose a parser, and say how it uses what it knows."""

from collections.abc import Callable
from functools import reduce, wraps
from typing import Any

import click

from gramkit.advice.discourse import CLASSIFIERS, Discourse
from gramkit.advice.settings import SUBVERSIONS, Advised
from gramkit.beam.settings import STRATEGIES, Beam
from gramkit.cli.options import world_option

_OPTIONS = (
    click.option("--engine", type=click.Choice(["chart", "beam"]), help="The chart by default."),
    world_option,
    click.option("--subversion", type=click.Choice(SUBVERSIONS), help="How the chart uses advice (heuristic)."),
    click.option("--interpolation", metavar="X", type=float, help="The share of advice in a new score (0.2)."),
    click.option("--discourse", type=click.Choice(CLASSIFIERS), help="Let the lines before advise the chart."),
    click.option("--constituents", "limit", metavar="N", type=click.IntRange(1), help="Build at most so many."),
    click.option("--strategy", type=click.Choice(STRATEGIES), help="How the beam uses the scene (cif)."),
    click.option("--beam-factor", "factor", metavar="X", type=float, help="0 opens the beam wide (0.01)."),
    click.option("--degradation", metavar="X", type=float, help="The factor for what fails to refer (0.001)."),
    click.option("--robust/--no-robust", default=None, help="Whether the beam may mend the input (it may)."),
)


def chooses_an_engine(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and passes the command an `engine` and a `scene`."""

    @wraps(command)
    def with_engine(engine: str | None, **arguments: Any) -> None:
        def given(*names: str) -> dict[str, Any]:
            return {name: value for name in names if (value := arguments.pop(name)) is not None}

        for_beam = given("strategy", "factor", "degradation", "robust")
        for_chart = given("subversion", "interpolation", "discourse", "limit")
        command(engine=_engine(engine, for_beam, for_chart), **arguments)

    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), with_engine)


def _engine(name: str | None, for_beam: dict[str, Any], for_chart: dict[str, Any]) -> str | Beam | Advised:
    if for_beam and name == "chart":
        raise click.UsageError("the chart has no strategy, beam factor, degradation or robust operations")
    if for_beam or name == "beam":
        if for_chart:
            raise click.UsageError("the beam has no subversion, interpolation, discourse or limit on constituents")
        return Beam(**for_beam)
    if not for_chart:
        return "chart"
    discourse = for_chart.pop("discourse", None)
    return Advised([Discourse(classifier=discourse)] if discourse else [], **for_chart)
