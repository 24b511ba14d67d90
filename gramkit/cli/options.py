"""The options of every command that loads a grammar."""

import gc
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gramkit.api.grammar import Grammar
from gramkit.api.loading import load
from gramkit.cli.output import progress
from gramkit.diagnostics import listing
from gramkit.library import bundled_grammars
from gramkit.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

    from gramkit.world.scene import World

Command = TypeVar("Command", bound=Callable[..., Any])

_LIMITS = {name.replace("_", "-"): (name, type(value)) for name, value in asdict(DEFAULT_LIMITS).items()}


def complete_grammar(_: click.Context, __: click.Parameter, begun: str) -> list["CompletionItem"]:
    """The bundled names that fit, or else the shell's own files."""
    from click.shell_completion import CompletionItem

    names = [CompletionItem(name) for name in bundled_grammars() if name.startswith(begun)]
    near = [CompletionItem(str(path)) for path in sorted(Path().glob("*.gk")) if path.name.startswith(begun)]
    return names + near if names else [CompletionItem(begun, type="file")]


grammar_argument = click.argument("grammar", shell_complete=complete_grammar)


start_option = click.option("--start", metavar="CATEGORY", help="Take this category in place of a sentence.")


frame_option = click.option("--frame", metavar="NAME", help="Use this block of slot rules.")


def json_option(each: str) -> Callable[[Command], Command]:
    return click.option("--json", "as_json", is_flag=True, help=f"Print one JSON object for each {each}.")


database_option = click.option("--db", "database", metavar="PATH-OR-URL", help="An SQLite file, or a database's URL.")


world_option = click.option("--world", "scene", metavar="FILE", type=click.Path(path_type=Path), help="The scene.")


def refuse_own_file(output: Path, grammar: Grammar) -> None:
    own = [Path(name) for name in (grammar.name, *(source.path for source in grammar._compiled.sources))]
    if output.exists() and any(path.exists() and output.samefile(path) for path in own):
        raise click.BadParameter(f"{output} is a file of the grammar itself", param_hint="-o")


@dataclass(frozen=True)
class Loader:
    options: dict[str, str]
    limits: Limits
    cache: bool

    def __call__(self, name: str) -> Grammar:
        with progress(lambda: f"compiling {name}"):
            grammar = load(name, options=self.options, limits=self.limits, cache=self.cache)
        gc.freeze()  # the tables live as long as the command, so the collector need not walk them
        return grammar

    def world(self, scene: Path | None) -> "World | None":
        if scene is None:
            return None
        from gramkit.world.files import load_world

        return load_world(scene, limits=self.limits)


def loads_a_grammar(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and passes the command a `loader` that obeys them."""

    @click.option("--option", "options", metavar="NAME=VALUE", multiple=True, help="Override an option of the grammar.")
    @click.option("--limit", "limits", metavar="NAME=N", multiple=True, help=f"Change a limit: {listing(_LIMITS)}.")
    @click.option("--no-cache", is_flag=True, help="Compile afresh, and keep nothing.")
    @wraps(command)
    def with_loader(options: tuple[str, ...], limits: tuple[str, ...], no_cache: bool, **arguments: Any) -> None:
        loader = Loader(_pairs(options, "--option"), _limits(_pairs(limits, "--limit")), not no_cache)
        command(loader=loader, **arguments)

    return with_loader


def _pairs(settings: tuple[str, ...], flag: str) -> dict[str, str]:
    for setting in settings:
        if "=" not in setting:
            raise click.BadParameter(f"expected NAME=VALUE, not {setting!r}", param_hint=flag)
    return {name.strip(): value.strip() for name, _, value in (setting.partition("=") for setting in settings)}


def _limits(settings: dict[str, str]) -> Limits:
    values = {}
    for flag, value in settings.items():
        if flag not in _LIMITS:
            raise click.BadParameter(f"there is no limit {flag!r}; expected {listing(_LIMITS)}", param_hint="--limit")
        name, number = _LIMITS[flag]
        try:
            values[name] = number(value.replace(",", "") if number is int else value)
        except ValueError:
            raise click.BadParameter(f"{value!r} is not a number for {flag!r}", param_hint="--limit") from None
    return Limits(**values)
