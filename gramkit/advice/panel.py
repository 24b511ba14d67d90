"""Puts a phrase to all the advisors, once, and joins their answers."""

from collections.abc import Hashable, Sequence
from concurrent.futures import Future, wait
from math import prod
from typing import NamedTuple, TypeAlias

from gramkit.advice.protocol import Advice, Advisor, Phrase
from gramkit.advice.settings import Advised
from gramkit.diagnostics import AdvisorError, Diagnostic
from gramkit.readings import Tree

_Answer: TypeAlias = "Advice | Future[Advice | None] | None"


class Opinion(NamedTuple):
    advice: Sequence[tuple[str, Advice]]
    """Each with the name of its advisor."""
    probability: float | None
    replacements: Sequence[Tree]


class Panel:
    def __init__(self, settings: Advised) -> None:
        self._settings = settings
        self._answers: dict[Hashable, list[_Answer]] = {}
        self._awaited: dict[Future[Advice | None], int] = {}
        """Each with the end of its phrase."""

    def opinion(self, key: Hashable, phrase: Phrase) -> Opinion:
        """Advice that has not arrived counts as none."""
        advisors = self._settings.advisors
        if key not in self._answers:
            self._answers[key] = [_asked(advisor, phrase) for advisor in advisors]
        given = []
        for at, (advisor, answer) in enumerate(zip(advisors, self._answers[key], strict=True)):
            if isinstance(answer, Future) and not answer.done():
                self._awaited[answer] = phrase.end
            elif answer is not None:
                self._answers[key][at] = None  # so that a failure is reported once
                advice = self._answers[key][at] = _checked(advisor, phrase, answer)
                given += [(type(advisor).__name__.removesuffix("Advisor"), advice)] if advice else []
        trained = self._settings.probabilities
        each = [
            trained.get((advice.verdict, phrase.kind), advice.probability) if trained else advice.probability
            for _, advice in given
        ]
        known = [probability for probability in each if probability is not None]
        return Opinion(
            given, prod(known) if known else None, [tree for _, advice in given for tree in advice.replacements]
        )

    def settled_opinion(self, phrase: Phrase) -> Opinion:
        """For a caller that cannot take advice in later."""
        opinion = self.opinion(phrase, phrase)
        return opinion if self.arrivals(None) is None else self.opinion(phrase, phrase)

    def arrivals(self, patience: float | None) -> int | None:
        """The earliest end of a phrase whose advice has come since. It waits for all, up to `patience` seconds."""
        if self._awaited and patience != 0:
            wait(self._awaited, patience)
        return min((self._awaited.pop(each) for each in list(self._awaited) if each.done()), default=None)


def _asked(advisor: Advisor, phrase: Phrase) -> _Answer:
    try:
        return advisor.advise(phrase)
    except Exception as error:
        raise _failure(advisor, phrase, f"raised {error!r}") from error


def _checked(advisor: Advisor, phrase: Phrase, answer: object) -> Advice | None:
    if isinstance(answer, Future):
        if not answer.cancelled() and (error := answer.exception()):
            raise _failure(advisor, phrase, f"raised {error!r}") from error
        answer = None if answer.cancelled() else answer.result()
    if answer is None or (isinstance(answer, Advice) and 0 <= (answer.probability or 0) <= 1):
        return answer
    raise _failure(advisor, phrase, f"gave {answer!r}, not an Advice with a probability from 0 to 1,")


def _failure(advisor: Advisor, phrase: Phrase, what: str) -> AdvisorError:
    message = f"the advisor {type(advisor).__name__} {what} on the {phrase.category} {' '.join(phrase.words)!r}"
    return AdvisorError(Diagnostic("bad-advisor", message))
