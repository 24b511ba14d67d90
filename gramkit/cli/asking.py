"""`ask` and `draft`: a dialogue with a database, and the beginning of a mapping for one."""

import sys
from pathlib import Path

import click

from gramkit.api.grammar import Grammar
from gramkit.cli.batches import answer_all, file_option
from gramkit.cli.options import (
    Loader,
    database_option,
    grammar_argument,
    json_option,
    loads_a_grammar,
)
from gramkit.cli.output import complain, print_json, print_lines, progress
from gramkit.dialogue.conversation import Dialogue
from gramkit.dialogue.drafting import draft_mapping
from gramkit.dialogue.turns import Turn
from gramkit.formats.lattices import load_lattices
from gramkit.lattice import Lattice
from gramkit.render import turns
from gramkit.source import write_atomically
from gramkit.workbench.explaining import causes_of_decline

_FILE = click.Path(path_type=Path)


@click.command()
@grammar_argument
@click.argument("text", required=False)
@database_option
@file_option
@click.option("--lattice", metavar="FILE", type=_FILE, help="Begin with what a recogniser heard.")
@click.option("--steps", is_flag=True, help="Show the reading, the antecedents, the presuppositions and the SQL.")
@json_option("turn")
@loads_a_grammar
def ask(
    grammar: str,
    text: str | None,
    database: str | None,
    file: Path | None,
    lattice: Path | None,
    steps: bool,
    as_json: bool,
    loader: Loader,
) -> None:
    """Answer TEXT from a database, or hold a dialogue with a turn on each line of a file or of standard input."""
    loaded, heard = loader(grammar), load_lattices(lattice, limits=loader.limits) if lattice else []
    with progress(lambda: "reading the database's names"):
        dialogue = Dialogue(loaded, database)

    def answer(_: Grammar, said: str | Lattice, alone: bool) -> bool:
        turn = dialogue.ask(said)
        if as_json:
            print_json(turns.turn_object(turn, steps))
        else:
            print_lines([*(line for line, _ in turns.stage_lines(turn) if steps), *turn.reply.split("\n")])
        for cause in causes_of_decline(dialogue, turn) if turn.reason and not as_json else ():
            complain(cause)
        return turn.reason is None

    with dialogue:
        for each in heard:
            answer(loaded, each, False)
        if text is None and file is None and sys.stdin.isatty():
            complain("Type a question. Ctrl-D ends the dialogue.")
        no_answer = turns.turn_object(Turn("", ""), False) if as_json else None
        sys.exit(answer_all(loaded, answer, text, file, no_answer))


@click.command()
@click.argument("database", metavar="PATH-OR-URL")
@click.option("-o", "--output", metavar="FILE.gk", type=_FILE, help="Write it to a new file.")
def draft(database: str, output: Path | None) -> None:
    """Draft a mapping from the schema of a database."""
    if output and output.exists():
        raise click.BadParameter(f"{output} exists already", param_hint="-o")
    text = draft_mapping(database)
    if output:
        write_atomically(output, text.encode())
    else:
        click.echo(text, nl=False)
