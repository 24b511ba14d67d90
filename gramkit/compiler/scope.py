"""The variables and daughters of one rule, and the registers that hold them."""

from gramkit.compiler.positions import Positions
from gramkit.compiler.report import error
from gramkit.compiler.vocabulary import ANY, Type, Vocabulary
from gramkit.diagnostics import did_you_mean
from gramkit.model.expressions import Name, Variable


class Scope:
    def __init__(self, vocabulary: Vocabulary, positions: Positions | None = None) -> None:
        self.vocabulary = vocabulary
        self.positions = positions
        self.variables: dict[str, int] = {}
        self.types: dict[str, Type] = {}
        self.reads: dict[tuple[int, str], int] = {}
        """The register for each feature that is read from a daughter, which is a mask of its positions."""
        self.depends_on: dict[int, int] = {}
        """For each register, the positions that can still change it."""
        self.is_impossible = False
        """Some brackets hold a choice with nothing left."""

    def new_register(self, depends_on: int = 0) -> int:
        register = len(self.depends_on)
        self.depends_on[register] = depends_on
        return register

    def declare(self, variable: Variable, type_: Type, position: int = 0) -> int:
        """A variable where it is unified or bound."""
        name = variable.text
        if name not in self.variables:
            self.variables[name] = self.new_register()
        known = self.types.setdefault(name, type_)
        if not is_compatible(known, type_):
            describe = self.vocabulary.describe
            message = f"{name} is {describe(type_)} here, but {describe(known)} elsewhere"
            raise error(variable.span, "type-mismatch", message, "use two variables")
        if known == ANY:
            self.types[name] = type_
        self.depends_on[self.variables[name]] |= position
        return self.variables[name]

    def variable(self, variable: Variable) -> int:
        """A variable where it is only read."""
        if variable.text not in self.variables:
            otherwise = "give it a value in a daughter's brackets, or in an earlier call of a transition"
            hint = did_you_mean(variable.text, (name for name in self.variables if len(name) > 2), otherwise)
            raise error(variable.span, "unbound-variable", f"{variable.text} has no value here", hint)
        return self.variables[variable.text]

    def has_daughter(self, name: str) -> bool:
        return self.positions is not None and bool(self.positions.named(name))

    def daughter(self, name: Name) -> int:
        """The positions of a daughter that is there exactly once, whichever way the rule goes."""
        if self.positions is None or not (positions := self.positions.named(name.text)):
            known = self.positions.names() if self.positions else ()
            hint = did_you_mean(name.text, known, "use the category or the label of a daughter")
            raise error(name.span, "unknown-daughter", f"there is no daughter {name.text!r} here", hint)
        fewest, most = self.positions.occurrences(positions)
        if most > 1:
            hint = f"label the one you mean (first:{name.text}), or use recursion in place of a repeat"
            raise error(name.span, "repeated-daughter", f"there may be more than one {name.text!r}", hint)
        if fewest < 1:
            hint = "write one rule with it and one without"
            raise error(name.span, "absent-daughter", f"{name.text!r} may be absent", hint)
        return positions

    def read(self, daughter: Name, feature: str) -> int:
        key = self.daughter(daughter), feature
        if key not in self.reads:
            self.reads[key] = self.new_register(key[0])
        return self.reads[key]


def is_compatible(a: Type, b: Type) -> bool:
    return ANY in (a, b) or a == b or (a.kind == b.kind == "list" and is_compatible(a.member, b.member))
