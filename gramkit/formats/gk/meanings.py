"""Restates the meaning of an imported rule, so that each name in it is still read as what it was."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from gramkit.formats.gk.names import Names
from gramkit.formats.gk.refusals import UnsayableError
from gramkit.meaning.names import NAME, is_term_name
from gramkit.meaning.terms import datum
from gramkit.model import expressions as ex
from gramkit.model.expressions import Expression, Feature, Name


@dataclass(frozen=True, slots=True)
class Renaming:
    """The new names within one rule."""

    names: Names
    """Knows all that a label or a bound variable may not be called."""
    daughters: Mapping[str, str]
    variables: Mapping[str, str]
    macros: Mapping[str, str]
    """For each constant that has a daughter's name, a macro that stands for it."""

    def restate(self, meaning: Expression, bound: Mapping[str, str]) -> Expression:
        match meaning:
            case Name(text, span):
                return Name(bound.get(text) or self.daughters.get(text) or text, span)
            case ex.Symbol():
                return self._constant(meaning)
            case ex.Variable(text, span):
                return ex.Variable(self.variables[text], span)
            case ex.Path(base, steps, span):
                return ex.Path(Name(self.daughters[base.text], base.span), tuple(map(_field, steps)), span)
            case ex.Call(function, arguments, span):
                return ex.Call(self.restate(function, bound), tuple(self.restate(a, bound) for a in arguments), span)
            case ex.Operation(_, operands):
                return replace(meaning, operands=tuple(self.restate(each, bound) for each in operands))
            case ex.Binder(kind, ex.Name(text, at), domain, body, span):
                name = text if is_term_name(text) and text not in self.daughters.values() else self.names.fresh("x")
                inner = self.restate(body, {**bound, text: name})
                return ex.Binder(kind, Name(name, at), domain and self.restate(domain, bound), inner, span)
            case ex.Brackets(_, features, span) if features:
                fields = (Feature(_field(each.name), self.restate(each.value, bound)) for each in features)
                return ex.Brackets(None, tuple(fields), span)
        return _checked(meaning)

    def _constant(self, symbol: ex.Symbol) -> Expression:
        if is_term_name(symbol.text):
            return Name(self.macros.get(symbol.text, symbol.text), symbol.span)
        if isinstance(number := datum(symbol.text).value, int):
            return ex.Literal(number, symbol.span)
        raise UnsayableError(f"a constant named {symbol.text!r}", "rename it, or put it in quotes")


def _field(name: Name) -> Name:
    if not is_term_name(name.text):
        raise UnsayableError(f"a meaning with a field named {name.text!r}", "rename it")
    return name


def _checked(leaf: Expression) -> Expression:
    match leaf:
        case ex.Brackets():
            raise UnsayableError("an empty structure in its meaning", "give it a feature")
        case ex.Literal(bool()):
            raise UnsayableError("a truth value in its meaning", "write a constant, such as <true>")
        case ex.Fresh(text) if not NAME.fullmatch(text):
            raise UnsayableError(f"a referent named {text!r}", "rename it")
    return leaf
