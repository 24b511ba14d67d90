"""Compiles the network's links and the transition rules."""

from collections.abc import Iterator, Sequence

from gramkit.compiler.expressions import ExpressionCompiler
from gramkit.compiler.report import error
from gramkit.compiler.scope import Scope
from gramkit.compiler.vocabulary import CONCEPT, Type, Vocabulary
from gramkit.diagnostics import GrammarError, listing
from gramkit.features.values import Choice
from gramkit.model import expressions as ex
from gramkit.model import grammar as source
from gramkit.model.expressions import Expression, Feature, Name
from gramkit.network.data import (
    BUILT_IN_RELATIONS,
    CONCEPTS,
    Argument,
    CallGoal,
    Clause,
    Goal,
    Link,
    LinkGoal,
    Network,
    Transition,
)
from gramkit.tables.code import Constant

_SourceGoal = source.LinkGoal | ex.Call


class NetworkCompiler:
    def __init__(self, model: source.Model, vocabulary: Vocabulary) -> None:
        self._model = model
        self._vocabulary = vocabulary
        self._report = vocabulary.report
        self._relations = [*BUILT_IN_RELATIONS, *(name.text for name in model.relations)]
        self._transitions = self._report.by_name(model.transitions, "transition")
        self.signatures = self._infer_signatures()

    def compile(self) -> Network:
        links: list[Link] = []
        for line in self._model.links:
            with self._report:
                links += self._links(line)
        transitions = {name: self._transition(self._transitions[name]) for name in sorted(self._transitions)}
        return Network(tuple(links), transitions)

    def _links(self, line: source.Links) -> Iterator[Link]:
        if line.relation:
            relation = self._relation(line.relation)
            attributes = tuple(
                (each.name.text, self._constant(each.value, self._domain(each))) for each in line.attributes
            )
            places = self._vocabulary.domains[CONCEPTS].places
            for start in line.sources:
                yield from (
                    Link(places[start.text][1], relation, places[end.text][1], attributes) for end in line.targets
                )

    def _transition(self, transition: source.Transition) -> Transition:
        name, names = transition.name, [parameter.text for parameter in transition.parameters]
        for at, parameter in enumerate(transition.parameters):
            if parameter.text in names[:at]:
                self._report.add(
                    parameter.span, "defined-twice", f"{parameter.text} is a parameter twice", "rename one"
                )
        clauses = []
        for goals in transition.clauses:
            with self._report:
                scope = Scope(self._vocabulary)
                for parameter, domain in zip(transition.parameters, self.signatures[name.text], strict=True):
                    scope.declare(parameter, Type("choice", domain))
                compiled = tuple(self._goal(goal, scope) for goal in goals)
                own = tuple(type_.domain for type_ in scope.types.values())[len(names) :]
                clauses.append(Clause(own, compiled))
        return Transition(tuple(self.signatures[name.text]), tuple(clauses))

    def _goal(self, goal: _SourceGoal, scope: Scope) -> Goal:
        def argument(expression: Expression, domain: int) -> Argument:
            if isinstance(expression, ex.Variable):
                return scope.declare(expression, Type("choice", domain))
            return self._constant(expression, domain)

        if isinstance(goal, ex.Call):
            domains = ExpressionCompiler(scope, self.signatures).signature(goal)
            return CallGoal(goal.function.span.text, tuple(map(argument, goal.arguments, domains)))
        if goal.repeat and goal.attributes:
            hint = "write a recursive transition"
            raise error(goal.relation.span, "bad-goal", "a path of several links cannot have attributes", hint)
        arguments = tuple(argument(*typed) for typed in self._link_arguments(goal))
        return LinkGoal(
            self._relation(goal.relation), goal.repeat, tuple(each.name.text for each in goal.attributes), arguments
        )

    def _link_arguments(self, goal: source.LinkGoal) -> Iterator[tuple[Expression, int]]:
        yield from ((goal.source, CONCEPTS), (goal.target, CONCEPTS))
        yield from ((attribute.value, self._domain(attribute)) for attribute in goal.attributes)

    def _relation(self, name: Name) -> str:
        if name.text not in self._relations:
            message, hint = f"there is no relation {name.text!r}", f"declare it (relation {name.text}), or use "
            raise self._report.unknown(
                name.span, name.text, "unknown-relation", message, self._relations, hint + listing(self._relations)
            )
        return name.text

    def _domain(self, attribute: Feature) -> int:
        type_ = self._vocabulary.feature(attribute.name)
        if type_.kind != "choice":
            message = f"an attribute of a link is a choice, but this is {self._vocabulary.describe(type_)}"
            raise error(attribute.name.span, "type-mismatch", message)
        return type_.domain

    def _constant(self, expression: Expression, domain: int) -> Choice:
        code = ExpressionCompiler(Scope(self._vocabulary), {}).assigned(expression, Type("choice", domain))
        if isinstance(code, Constant) and isinstance(code.value, Choice):
            return code.value
        raise error(expression.span, "computed-value", "the network cannot compute a value")

    def _infer_signatures(self) -> dict[str, list[int]]:
        """A parameter has the type of the first place where it is used, and is a concept if that does not tell."""
        known: dict[str, dict[str, int]] = {name: {} for name in self._transitions}
        changed = True
        while changed:
            changed = False
            for name, transition in self._transitions.items():
                for goal in (goal for clause in transition.clauses for goal in clause):
                    for argument, domain in self._typed_arguments(goal, known):
                        if isinstance(argument, ex.Variable) and argument.text not in known[name]:
                            known[name][argument.text], changed = domain, True
        return {
            name: [known[name].get(parameter.text, CONCEPT.domain) for parameter in transition.parameters]
            for name, transition in self._transitions.items()
        }

    def _typed_arguments(self, goal: _SourceGoal, known: dict[str, dict[str, int]]) -> Sequence[tuple[Expression, int]]:
        if isinstance(goal, source.LinkGoal):
            try:
                return list(self._link_arguments(goal))
            except GrammarError:
                return ()  # reported when the clause is compiled
        name = goal.function.span.text
        parameters = self._transitions[name].parameters if name in self._transitions else ()
        pairs = zip(goal.arguments, parameters, strict=False)
        return [
            (argument, known[name][parameter.text]) for argument, parameter in pairs if parameter.text in known[name]
        ]
