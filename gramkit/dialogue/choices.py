"""What the user is asked to choose among, and which of those a reply means."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gramkit.database.evaluation import Evaluator
from gramkit.dialogue.answers import Speaker
from gramkit.dialogue.questions import Question
from gramkit.dialogue.reference import Candidate, UnresolvedError
from gramkit.dialogue.restating import Forms
from gramkit.dialogue.utterances import Utterance
from gramkit.meaning.terms import Term


class Option(NamedTuple):
    text: str
    chosen: Mapping[str, Candidate] = {}
    reading: Utterance | None = None


def antecedent_options(unresolved: UnresolvedError, speaker: Speaker, evaluator: Evaluator) -> list[Option]:
    """What a question word stood for goes by its answer."""

    def text(candidate: Candidate) -> str:
        listed = speaker.listing(evaluator.values(candidate.referent))["values"] if candidate.is_asked else None
        return listed if isinstance(listed, str) and listed else speaker.option(candidate)

    options = [Option(text(each), {unresolved.anaphor.name: each}) for each in unresolved.candidates]
    return options if len({each.text for each in options}) == len(options) else _numbered(options)


def reading_options(questions: Sequence[Question], forms: Forms) -> list[Option]:
    """Each goes by its longest phrase that the others lack, or else by its meaning."""
    phrases = [{forms.text(each.tree) for each in question.utterance.mentions.values()} for question in questions]
    options = []
    for question, own in zip(questions, phrases, strict=True):
        telling = sorted(own.difference(*(each for each in phrases if each is not own)))
        text = f'"{max(telling, key=len)}"' if telling else str(question.utterance.reading.meaning)
        options.append(Option(text, reading=question.utterance))
    return _numbered(options)


def chosen_by(reply: str, meaning: Term | None, options: Sequence[Option]) -> Option | None:
    """By its meaning, its number, all its words, or some words that only it has."""
    said = _words(reply)
    for matching in (
        [each for each in options if any(candidate.referent == meaning for candidate in each.chosen.values())],
        [each for number, each in enumerate(options, 1) if said == {str(number)}],
        [each for number, each in enumerate(options, 1) if said == _words(each.text) - {str(number)}],
        [each for each in options if said and said <= _words(each.text)],
    ):
        if len(matching) == 1:
            return matching[0]
    return None


def _numbered(options: Sequence[Option]) -> list[Option]:
    return [each._replace(text=f"({number}) {each.text}") for number, each in enumerate(options, 1)]


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))
