"""From the readings of a sentence to the questions that it may be."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from gramkit.api.grammar import Grammar
from gramkit.database.evaluation import Evaluator
from gramkit.database.values import UntranslatableError
from gramkit.diagnostics import listing
from gramkit.dialogue.questions import Question
from gramkit.dialogue.reference import Candidate, Resolver, UnresolvedError
from gramkit.dialogue.utterances import MOODS, Utterance, mood_of
from gramkit.meaning.terms import Term, shape
from gramkit.meaning.variables import has_free_variables, uncalled

_MOST_READINGS = 100
_MOST_RIVALS = 3
_MARGIN = 5.0
"""A reading that the grammar scores so much lower than one that can be answered is no rival."""


def utterances(grammar: Grammar, text: str) -> Iterator[Utterance]:
    """One for each meaning, best first."""
    seen = set()
    for reading in (each for each in islice(grammar.parse(text), _MOST_READINGS) if each.tree._term):
        utterance = Utterance(reading, grammar._compiled.limits)
        if (meaning := shape(utterance.meaning)) not in seen:
            seen.add(meaning)
            yield utterance


class Interpreter:
    def __init__(self, grammar: Grammar, evaluator: Evaluator, history: Sequence[Candidate]) -> None:
        self._grammar = grammar
        self._evaluator = evaluator
        self._history = history

    def questions(
        self, readings: Iterable[Utterance], chosen: Mapping[str, Candidate], wants_rivals: bool
    ) -> list[Question]:
        """The best, and with it any that is as well put and has another answer. With none, this raises why."""
        found: list[Question] = []
        failures: list[UntranslatableError | UnresolvedError] = []
        for utterance in readings:
            if found and (
                found[_MOST_RIVALS - 1 :] or utterance.reading.score < found[0].utterance.reading.score - _MARGIN
            ):
                break
            try:
                found.append(self._answered(utterance, chosen))
            except (UntranslatableError, UnresolvedError) as failure:
                if isinstance(failure, UnresolvedError) and failure.candidates and not found:
                    raise
                failures.append(failure)
            if found and found[-1].is_well_put and not wants_rivals:
                break
        if not found:
            raise max(failures, key=lambda each: isinstance(each, UntranslatableError) and each.is_unknown_name)
        answers = {repr(each.answer): each for each in reversed(found) if each.is_well_put}
        return [each for each in found if any(each is kept for kept in answers.values())] or found[:1]

    def _answered(self, utterance: Utterance, chosen: Mapping[str, Candidate]) -> Question:
        mood, content = mood_of(utterance.marked)
        if mood in ("", "reply"):
            raise UntranslatableError(f"a question's meaning starts with {listing(MOODS[:-1])}")
        question = Question(utterance, mood, content, ())
        failures: list[UntranslatableError] = []

        def is_possible(things: Term, trial: Term) -> bool:
            try:
                self._evaluator.check(trial, question.wants_truth)
                return (
                    uncalled(things)[0] != "the" or has_free_variables(things) or bool(self._evaluator.size(things, 1))
                )
            except UntranslatableError as failure:
                failures.append(failure)
                return False

        try:
            resolver = Resolver(self._grammar._engine, self._history, is_possible)
            question.content, question.links = resolver.resolve(utterance, content, chosen)
        except UnresolvedError as unresolved:
            raise failures[0] if failures and not unresolved.candidates else unresolved from None
        question.evaluate(self._evaluator)
        return question
