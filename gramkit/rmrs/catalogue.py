"""The template of each production of a grammar, with the defaults for those that give no meaning."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property

from gramkit.features.values import Choice, Value
from gramkit.limits import Limits
from gramkit.meaning.terms import WHOLE_TEXT, Constant, Datum, Hole, Term, datum, subterms
from gramkit.rmrs.facts import MOTHER, Sort, Variable
from gramkit.rmrs.templates import SORTS, Template, of_lemma, read_meaning
from gramkit.tables.code import Place
from gramkit.tables.tables import NOWHERE, Production, Tables

_DEFAULT = Template(is_default=True)
_SORT_FEATURE = "denotes"


class Catalogue:
    def __init__(
        self, tables: Tables, limits: Limits, macros: Mapping[str, Term], constant: Callable[[Value | None], Constant]
    ) -> None:
        self._tables = tables
        self._limits = limits
        self._macros = macros
        self._constant = constant
        self._fixed: dict[Hashable, Template | None] = {}
        self._settled: dict[frozenset[int], Template | None] = {}

    def template(self, production: Production, values: Iterable[tuple[str, Value | None]], text: str) -> Template:
        """`values` are those of its variables or its pattern's groups."""
        return self._fixed_template(production) or self._read(production, dict(values), text)

    def settled(self, productions: frozenset[int]) -> Template | None:
        """The template that applies whichever of these it turns out to be, if that is already clear."""
        if productions not in self._settled:
            first, *others = (self._fixed_template(self._tables.productions[number]) for number in productions)
            self._settled[productions] = first if all(other is first for other in others) else None
        return self._settled[productions]

    def _fixed_template(self, production: Production) -> Template | None:
        """None if it depends on the words."""
        if production.rule and production.meaning is None:
            return _DEFAULT
        key = (
            production.meaning,
            production.mother,
            None if production.rule else (production.place, production.structure),
        )
        if key not in self._fixed:
            if production.meaning is None:
                is_fixed = production.place in self._lemmas
            else:
                parts = subterms(self._tables.meanings[production.meaning])
                is_fixed = not any(isinstance(part, Hole) and part.kind in ("capture", "variable") for part in parts)
            self._fixed[key] = self._read(production, {}, "") if is_fixed else None
        return self._fixed[key]

    def _read(self, production: Production, values: Mapping[str, Value | None], text: str) -> Template:
        def filler(hole: Hole) -> Term:
            if hole.kind == "macro":
                return self._macros[hole.name]
            if hole.kind == "capture":
                return datum(str(values.get(hole.name, text * (hole.name == WHOLE_TEXT)) or ""))
            return self._constant(values.get(hole.name))

        sort = self._sort(production)
        if production.meaning is None:
            return of_lemma(self._lemmas.get(production.place, text).casefold(), sort)
        match read := read_meaning(self._tables.meanings[production.meaning], filler, self._limits):
            case Constant(lemma):
                return of_lemma(lemma, sort)
            case Datum(value):
                return of_lemma(self._tables.categories[production.mother].casefold(), sort, value)
        if production.rule is None and read.facts:
            read.is_word = True
            read.facts[:0] = [Sort(Variable(0, MOTHER, "index"), SORTS[sort])] if sort else []
        return read

    def _sort(self, production: Production) -> str | None:
        """A word that the lexicon lacks is like most others of its category."""
        if production.place == NOWHERE:
            return self._usual_sorts.get(production.mother)
        value = self._tables.structures[production.structure].get(_SORT_FEATURE)
        name = self._constant(value).name if isinstance(value, Choice) else None
        return name if name in SORTS else None

    @cached_property
    def _usual_sorts(self) -> dict[int, str | None]:
        words = Counter((each.mother, self._sort(each)) for each in self._tables.productions if each.rule is None)
        return {mother: sort for (mother, sort), _ in reversed(words.most_common())}

    @cached_property
    def _lemmas(self) -> dict[Place, str]:
        """The first form on each line of words."""
        forms = (entry for entries in self._tables.lexicon.values() for entry in entries)
        last_first = sorted(forms, key=lambda entry: -entry.ending.production)
        return {self._tables.productions[entry.ending.production].place: entry.spelling for entry in last_first}
