"""An RMRS in canonical form: its equations solved, and its variables numbered in the order of the words."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gramkit.meaning.notation import write_term
from gramkit.meaning.terms import Apply, Constant, Datum, Operation, Term
from gramkit.rmrs import facts as raw
from gramkit.rmrs.facts import HOOK_FIELDS, MOTHER, Fact, Variable

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Hook(NamedTuple):
    label: str
    anchor: str
    about: str
    """The index."""

    def __str__(self) -> str:
        return f"[{':'.join(self)}]"


class Predication(NamedTuple):
    name: str
    label: str
    anchor: str
    about: str
    word: int | None


class Argument(NamedTuple):
    role: str
    anchor: str
    value: str | int | float
    is_constant: bool


class Rmrs:
    """Variables are names such as `x2`: `l` is a label, `h` a hole, `a` an anchor, and `x`, `e` or `u` an index."""

    def __init__(self, facts: Iterable[Fact], slots: Iterable[tuple[int, str]] = (), words: Iterable[str] = ()) -> None:
        facts = list(facts)
        self._words = tuple(words)
        self._names = name = _Names(facts)
        said = sorted(
            (each for each in facts if isinstance(each, raw.Predication)), key=lambda each: (each.anchor, each.name)
        )
        given = sorted(
            (each for each in facts if isinstance(each, raw.Argument)), key=lambda each: (each.role, each.anchor)
        )
        by_anchor: dict[Variable, list[raw.Argument]] = {name.root(each.anchor): [] for each in said}
        for argument in given:
            by_anchor.setdefault(name.root(argument.anchor), []).append(argument)
        predications, arguments = [], list[Argument]()
        for each in said:
            predications.append(
                Predication(each.name, name(each.label), name(each.anchor), name(each.about), each.word)
            )
            arguments += map(self._argument, by_anchor.pop(name.root(each.anchor), ()))
        self.predications = tuple(predications)
        self.arguments = (*arguments, *(self._argument(each) for loose in by_anchor.values() for each in loose))
        self.constraints = tuple(
            (name(hole), name(label)) for hole, label in sorted(each for each in facts if isinstance(each, raw.Qeq))
        )
        """Each hole with the label that it equals but for quantifiers."""
        self.hook, *rest = (
            Hook(*(name(Variable(number, hook, field)) for field in HOOK_FIELDS))
            for number, hook in [(0, MOTHER), *slots]
        )
        self.slots = tuple(rest)
        """The hooks that are still to be filled, the next one first."""

    def _argument(self, argument: raw.Argument) -> Argument:
        role, anchor, value = argument
        if isinstance(value, Variable):
            return Argument(role, self._names(anchor), self._names(value), False)
        return Argument(role, self._names(anchor), value, True)

    def flattened(self) -> list[str]:
        """Each predication with its arguments put in, and without scope: `in(x2, x3)`."""
        return list(map(write_term, self._flat_terms()))

    def _term(self) -> Term | None:
        terms = list(self._flat_terms())
        return reduce(lambda left, right: Operation("and", (left, right)), terms) if terms else None

    def _flat_terms(self) -> Iterator[Term]:
        values: dict[str, list[Term]] = {}
        for _, anchor, value, is_constant in self.arguments:
            if is_constant or str(value)[0] not in "hl":
                values.setdefault(anchor, []).append(Datum(value) if is_constant else Constant(str(value)))
        for each in self.predications:
            term: Term = Apply(Constant(each.name), Constant(each.about))
            yield reduce(Apply, values.get(each.anchor, ()), term)

    def to_json(self) -> dict[str, Any]:
        def hook(each: Hook) -> dict[str, str]:
            return dict(zip(HOOK_FIELDS, each, strict=True))

        return {
            "hook": hook(self.hook),
            "slots": list(map(hook, self.slots)),
            "predications": [
                {"predicate": name, "label": label, "anchor": anchor, "index": index, "word": word}
                for name, label, anchor, index, word in self.predications
            ],
            "arguments": [
                {"role": role, "anchor": anchor, "constant" if is_constant else "variable": value}
                for role, anchor, value, is_constant in self.arguments
            ],
            "constraints": [{"relation": "qeq", "hole": hole, "label": label} for hole, label in self.constraints],
        }

    def to_xml(self) -> str:
        """Positions count characters, with one space between the words."""
        numbers: dict[str, str] = {}

        def variable(parent: Element, name: str) -> None:
            number = numbers.setdefault(name, str(len(numbers) + 1))
            tag = {"l": "label", "a": "anchor"}.get(name[0])
            SubElement(parent, tag, vid=number) if tag else SubElement(parent, "var", sort=name[0], vid=number)

        root = Element("rmrs", cfrom="0", cto=str(len(" ".join(self._words))))
        variable(root, self.hook.label)
        for each in self.predications:
            start = -1 if each.word is None else sum(len(word) + 1 for word in self._words[: each.word])
            end = -1 if each.word is None else start + len(self._words[each.word])
            ep = SubElement(root, "ep", cfrom=str(start), cto=str(end))
            if each.word is None:
                SubElement(ep, "gpred").text = each.name
            else:
                SubElement(ep, "realpred", lemma=each.name, pos={"x": "n", "e": "v"}.get(each.about[0], "u"))
            for name in (each.label, each.anchor, each.about):
                variable(ep, name)
        for role, anchor, value, is_constant in self.arguments:
            rarg = SubElement(root, "rarg")
            SubElement(rarg, "rargname").text = role
            variable(rarg, anchor)
            if is_constant:
                SubElement(rarg, "constant").text = str(value)
            else:
                variable(rarg, str(value))
        for hole, label in self.constraints:
            hcons = SubElement(root, "hcons", hreln="qeq")
            variable(SubElement(hcons, "hi"), hole)
            variable(SubElement(hcons, "lo"), label)
        indent(root)
        return _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))

    def __str__(self) -> str:
        def written(argument: Argument) -> str:
            value = write_term(Datum(argument.value)) if argument.is_constant else argument.value
            return f"{argument.role}({argument.anchor}, {value})"

        loose: dict[str, list[str]] = {}
        for argument in self.arguments:
            loose.setdefault(argument.anchor, []).append(written(argument))
        lines = [f"hook {self.hook}" + f"  slots {' '.join(map(str, self.slots))}" * bool(self.slots)]
        for name, label, anchor, index, _ in self.predications:
            lines.append(", ".join([f"{label}:{anchor}:{name}({index})", *loose.pop(anchor, ())]))
        lines += map(", ".join, loose.values())
        return "\n".join([*lines, *(f"{hole} qeq {label}" for hole, label in self.constraints)])

    def __repr__(self) -> str:
        return f"<Rmrs {' '.join(self.flattened())}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rmrs) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


class _Names:
    def __init__(self, facts: list[Fact]) -> None:
        self._parents: dict[Variable, Variable] = {}
        for one, other in (each for each in facts if isinstance(each, raw.Equal)):
            older, newer = sorted([self.root(one), self.root(other)], key=lambda each: (each.field == "hole", each))
            if older != newer:
                self._parents[newer] = older
        sorts = sorted(each for each in facts if isinstance(each, raw.Sort))
        self._sorts = {self.root(variable): sort for variable, sort in reversed(sorts)}
        self._given: dict[Variable, str] = {}
        self._counts = Counter[str]()

    def root(self, variable: Variable) -> Variable:
        while variable in self._parents:
            variable = self._parents[variable]
        return variable

    def __call__(self, variable: Variable) -> str:
        root = self.root(variable)
        if root not in self._given:
            series = "label" if root.field == "hole" else root.field
            self._counts[series] += 1
            letter = self._sorts.get(root, "u") if root.field == "index" else root.field[0]
            self._given[root] = f"{letter}{self._counts[series]}"
        return self._given[root]
