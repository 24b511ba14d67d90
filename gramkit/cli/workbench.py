"""`lint`, `why` and `generate`."""

import sys
from itertools import islice
from pathlib import Path

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.lattices import Spoken, takes_a_lattice
from gramkit.cli.options import (
    Loader,
    database_option,
    frame_option,
    grammar_argument,
    json_option,
    loads_a_grammar,
    start_option,
    world_option,
)
from gramkit.cli.output import complain, print_json, print_lines, progress
from gramkit.render import reports, selection
from gramkit.source import clean
from gramkit.speech.results import LatticeResult
from gramkit.workbench import explaining, generating, linting


@click.command()
@grammar_argument
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@database_option
@json_option("finding")
@loads_a_grammar
def lint(grammar: str, strict: bool, database: str | None, as_json: bool, loader: Loader) -> None:
    """Find faults without parsing anything."""
    with progress(lambda: f"examining {grammar}"):
        findings = linting.lint(grammar, database=database, options=loader.options, limits=loader.limits)
    for finding in findings:
        if as_json:
            print_json(reports.finding_object(finding))
        else:
            click.echo(f"{finding}\n")
    complain(reports.findings_summary(findings))
    sys.exit(any(strict or finding.severity == "error" for finding in findings))


@click.command()
@grammar_argument
@click.argument("text", required=False)
@start_option
@frame_option
@world_option
@takes_a_lattice
@json_option("sentence")
@loads_a_grammar
def why(
    grammar: str,
    text: str | None,
    start: str | None,
    frame: str | None,
    scene: Path | None,
    spoken: Spoken | None,
    as_json: bool,
    loader: Loader,
) -> None:
    """Explain why TEXT has no reading or what tells its readings apart, or why a reading of a lattice won."""
    if spoken:
        world = loader.world(scene)
        loaded, settings = loader(grammar), spoken.settings(loader.limits)
        results = (
            loaded.parse(each, start=start, engine=settings, world=world) for each in spoken.lattices(loader.limits)
        )
        answers = [_explain_lattice(loaded, result, start, as_json) for result in results]
        sys.exit(answers == [False])
    if text is None or scene:
        raise click.UsageError("--world needs --lattice" if scene else "give TEXT or --lattice")
    explanation = explaining.why(loader(grammar), text, start=start, frame=frame)
    if as_json:
        print_json(reports.explanation_object(clean(text), explanation))
    else:
        print_lines(reports.explanation_lines(explanation))
    sys.exit(0 if explanation.result or explanation.frames else 1)


def _explain_lattice(grammar: Grammar, result: LatticeResult, start: str | None, as_json: bool) -> bool:
    """Without a reading, the recogniser's best words are explained."""
    text, readings = " ".join(result.words), list(islice(result, selection.CONTRASTED))
    explanation = explaining.Explanation(result, ()) if result else explaining.explain(grammar, result, start)
    if as_json:
        print_json(reports.explanation_object(text, explanation) | {"beaten": selection.contrast_objects(readings)})
    else:
        print_lines(selection.contrast_lines(readings) if readings else reports.explanation_lines(explanation))
    return bool(result)


@click.command()
@grammar_argument
@click.option("-n", "number", metavar="N", type=click.IntRange(0, sys.maxsize), help="How many sentences (10).")
@click.option("--seed", metavar="S", type=int, help="Give the same sentences each time.")
@click.option("--all", "exhaustive", is_flag=True, help="List every sentence, shortest first.")
@click.option("--max-length", metavar="N", type=click.IntRange(0), help=f"Words in a sentence ({generating.LONGEST}).")
@click.option("--rule", metavar="RULE", help="Go through this rule: its name, or FILE:LINE.")
@start_option
@json_option("sentence")
@loads_a_grammar
def generate(
    grammar: str,
    number: int | None,
    seed: int | None,
    exhaustive: bool,
    max_length: int | None,
    rule: str | None,
    start: str | None,
    as_json: bool,
    loader: Loader,
) -> None:
    """Print random sentences, by weight, or all of them."""
    if exhaustive and number is None and max_length is None:
        raise click.UsageError("--all needs --max-length or -n, since there may be no end")
    longest = generating.LONGEST if max_length is None else max_length
    sentences = generating.generate(
        loader(grammar), seed=seed, start=start, rule=rule, max_length=longest, exhaustive=exhaustive
    )
    printed = 0
    with progress(lambda: f"{printed:,} sentences", enabled=not sys.stdout.isatty()):
        for sentence in islice(sentences, 10 if number is None and not exhaustive else number):
            printed += 1
            if as_json:
                print_json({"text": sentence})
            else:
                print_lines([sentence])
    if not printed and number != 0:
        complain(f"found no sentence of up to {longest} words; 'gramkit lint' may say why")
        sys.exit(1)
