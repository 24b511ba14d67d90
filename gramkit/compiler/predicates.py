"""Compiles what predicates mean in a scene."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from gramkit.compiler.meanings import MeaningCompiler
from gramkit.compiler.report import Report, error
from gramkit.diagnostics import plural
from gramkit.limits import Limits
from gramkit.meaning.terms import LAMBDA, RECORD, Apply, Binder, Constant, Operation, Term, conjuncts, spine, subterms
from gramkit.model.grammar import Macro
from gramkit.world.formulas import without_parameters

_OUTERMOST = {"least": (1, 2), "most": (1, 2), "never": (1,)}


def compile_predicates(
    definitions: Sequence[Macro], meanings: MeaningCompiler, report: Report, limits: Limits
) -> dict[str, Term]:
    named, compiled = report.by_name(definitions, "predicate"), {}
    for name, definition in named.items():
        with report:
            compiled[name] = meanings.closed(definition.body, limits)
    calls: dict[str, list[str]] = {}
    for name, term in compiled.items():
        with report:
            calls[name] = _calls(term, named[name], compiled)
    try:
        TopologicalSorter(calls).prepare()
    except CycleError as cycle:
        names = cycle.args[1][::-1]
        report.add(
            named[names[0]].name.span, "bad-predicate", f"predicate {names[0]!r} uses itself", " uses ".join(names)
        )
    return compiled


def _calls(term: Term, definition: Macro, predicates: Mapping[str, Term]) -> list[str]:
    """The predicates that it uses, each checked."""
    parts: list[Term] = []
    for conjunct in conjuncts(without_parameters(term)[1]):
        head, arguments = spine(conjunct)
        is_outermost = isinstance(head, Constant) and len(arguments) in _OUTERMOST.get(head.name, ())
        parts += (part for each in (arguments if is_outermost else [conjunct]) for part in subterms(each))
    inner, called = {id(part.function) for part in parts if isinstance(part, Apply)}, []
    for part in (part for part in parts if id(part) not in inner):
        head, arguments = spine(part)
        if fault := _fault(head, len(arguments), predicates):
            raise error(definition.name.span, "bad-predicate", *fault)
        called += [head.name] if isinstance(head, Constant) and arguments else []
    return called


def _fault(head: Term, arguments: int, predicates: Mapping[str, Term]) -> tuple[str, str] | None:
    is_data = (isinstance(head, Binder) and head.kind == LAMBDA) or (
        isinstance(head, Operation) and head.operator == RECORD
    )
    if is_data or (arguments and not isinstance(head, Constant)):
        return "a predicate cannot work with functions or records", "apply only names, and each to all its arguments"
    if not (arguments and isinstance(head, Constant)):
        return None
    if head.name in _OUTERMOST:
        return f"{head.name}(...) cannot stand here", "join it to the rest with 'and'; only least and most take a place"
    if head.name in predicates and (arity := len(without_parameters(predicates[head.name])[0])) != arguments:
        return f"{head.name!r} takes {plural(arity, 'argument')}, not {arguments}", ""
    return None
