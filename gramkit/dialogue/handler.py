"""The dialogue handler: follows the grammar's network from event to event."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import islice, tee

from gramkit.api.grammar import Grammar
from gramkit.database.connection import Database
from gramkit.database.evaluation import Evaluator
from gramkit.database.values import UntranslatableError
from gramkit.dialogue.answers import Speaker
from gramkit.dialogue.choices import Option, antecedent_options, chosen_by, reading_options
from gramkit.dialogue.marks import unmarked
from gramkit.dialogue.questions import Question
from gramkit.dialogue.reference import Candidate, UnresolvedError, remembered
from gramkit.dialogue.turns import Antecedent, Check, Turn
from gramkit.dialogue.understanding import Interpreter, utterances
from gramkit.dialogue.utterances import Utterance, mood_of
from gramkit.lattice import Lattice
from gramkit.meaning.terms import Constant, subterms
from gramkit.meaning.variables import call, closed
from gramkit.readings import Meaning, Tree
from gramkit.tables.dialogue import ANY_STATE, FIRST_STATE, Move

_MOST_HYPOTHESES, _READINGS_SEARCHED = 3, 30


@dataclass(frozen=True)
class _Pending:
    """A question that has yet to be answered."""

    texts: tuple[str, ...]
    """What may have been said. The first is the one in hand."""
    reading: Utterance | None = None
    chosen: Mapping[str, Candidate] = field(default_factory=dict)
    options: Sequence[Option] = ()
    anaphor: str = ""


@dataclass(frozen=True)
class Standing:
    """All that a dialogue carries from one turn to the next."""

    state: str = FIRST_STATE
    pending: _Pending | None = None
    history: Sequence[Candidate] = ()


class Handler:
    """Takes one turn."""

    def __init__(self, grammar: Grammar, database: Database, speaker: Speaker, standing: Standing) -> None:
        self._grammar = grammar
        self._database = database
        self._speaker = speaker
        self._tables = tables = grammar._compiled.tables
        self._evaluator = Evaluator(database, tables.dialogue, speaker.forms.name_for, grammar._compiled.limits)
        self._text = ""
        self._readings: dict[str, _Replay] = {}
        self.standing = standing

    def take(self, heard: str | Lattice) -> Turn:
        texts, is_certain = self._hypotheses(heard) if isinstance(heard, Lattice) else ((heard,), True)
        self._text, pending = texts[0], self.standing.pending
        best = next(iter(self._read(self._text)), None)
        mood, content = mood_of(best.meaning) if best else ("", None)
        if pending and (not best or mood == "reply") and (option := chosen_by(self._text, content, pending.options)):
            return self._follow("choice", _with_choice(pending, option))
        if best is None:
            return self._not_understood()
        if mood == "reply":
            name = content.name if isinstance(content, Constant) else ""
            return self._follow(name if self._move(name) else "reply", pending)
        return self._follow("uncertain" if not is_certain and self._move("uncertain") else "question", _Pending(texts))

    def _hypotheses(self, lattice: Lattice) -> tuple[tuple[str, ...], bool]:
        """The best that parse, and whether the recogniser is sure of the first."""
        readings = list(islice(self._grammar.parse(lattice), _READINGS_SEARCHED))
        if not readings:
            return (lattice.text,), True
        by_meaning = {each.meaning: " ".join(each.words) for each in reversed(readings)}
        texts = tuple(dict.fromkeys(by_meaning[each.meaning] for each in readings))[:_MOST_HYPOTHESES]
        sureness = lattice.probability([link.word for link in readings[0].links if link.word])
        return texts, sureness >= float(self._tables.options["certainty"])

    def _read(self, text: str) -> "_Replay":
        return self._readings.setdefault(text, _Replay(utterances(self._grammar, text)))

    def _move(self, event: str) -> Move | None:
        moves = self._tables.dialogue.moves
        return moves.get(self.standing.state, {}).get(event) or moves.get(ANY_STATE, {}).get(event)

    def _follow(self, event: str, pending: _Pending | None) -> Turn:
        move = self._move(event)
        if move is None or ("answer" in move.facts and pending is None):
            return self._decline(
                "unexpected", f"the dialogue has no use for {event!r} in state {self.standing.state!r}"
            )
        self.standing = replace(self.standing, state=move.target, pending=pending)
        if pending and "next" in move.facts and pending.texts[1:] and self._move("uncertain"):
            return self._follow("uncertain", _Pending(pending.texts[1:]))
        if pending and "answer" in move.facts:
            return self._answer(pending, move.facts, may_ask=event not in ("antecedents", "readings"))
        if move.target == FIRST_STATE:
            self.standing = replace(self.standing, pending=None)
        return Turn(self._text, self._speaker.patterns.say(move.facts, self._about(pending) if pending else {}))

    def _about(self, pending: _Pending) -> dict[str, str]:
        best = next(iter(self._read(pending.texts[0])))
        options = self._speaker.patterns.listing([each.text for each in pending.options], "or")
        return {"heard": self._speaker.forms.text(best.reading.tree), "anaphor": pending.anaphor, "options": options}

    def _answer(self, pending: _Pending, facts: Collection[str], may_ask: bool) -> Turn:
        """Where the network does not ask back, the first antecedent or reading is taken."""
        interpreter = Interpreter(self._grammar, self._evaluator, self.standing.history)
        readings = [pending.reading] if pending.reading else self._read(pending.texts[0])
        try:
            questions = interpreter.questions(readings, pending.chosen, may_ask and self._asks_on("readings"))
        except UntranslatableError as failure:
            self.standing = replace(self.standing, pending=None)
            situation = "unknown-name" if failure.is_unknown_name else "no-translation"
            word = failure.subject if failure.is_unknown_name else self._word_for(failure.subject, next(iter(readings)))
            return replace(self._decline(situation, failure.reason, word=word), reading=next(iter(readings)).reading)
        except UnresolvedError as unresolved:
            anaphor = self._speaker.forms.text(unresolved.anaphor.tree)
            if not unresolved.candidates:
                self.standing = replace(self.standing, pending=None)
                return self._decline("no-antecedent", f"nothing that was said can be {anaphor!r}", anaphor=anaphor)
            options = antecedent_options(unresolved, self._speaker, self._evaluator)
            if may_ask and self._asks_on("antecedents"):
                return self._follow("antecedents", replace(pending, options=options, anaphor=anaphor))
            return self._answer(_with_choice(pending, options[0]), facts, may_ask)
        if questions[1:]:
            return self._follow("readings", replace(pending, options=reading_options(questions, self._speaker.forms)))
        return self._answered(questions[0], facts)

    def _asks_on(self, event: str) -> bool:
        move = self._move(event)
        return move is not None and "answer" not in move.facts

    def _answered(self, question: Question, facts: Collection[str]) -> Turn:
        history = remembered(self.standing.history, question.utterance, question.content, question.links)
        self.standing = replace(self.standing, pending=None, history=history)
        statement = self._database.statement(question.queries)
        text, locate = self._speaker.forms.text, self._grammar._compiled.location
        return Turn(
            self._text,
            self._speaker.answer(question, facts),
            [each.value for each in question.answer] if isinstance(question.answer, list) else question.answer,
            *statement,
            reading=question.utterance.reading,
            meaning=Meaning(closed(call(question.mood, unmarked(question.content)))),
            antecedents=tuple(
                Antecedent(
                    text(anaphor.tree),
                    text((found.origin or found.mention).tree),
                    Meaning(closed(found.referent)),
                    locate(rule.place) if rule else None,
                )
                for anaphor, found, rule in question.links
            ),
            presuppositions=tuple(
                Check(each.kind, text(each.mention.tree), each.holds) for each in question.presuppositions
            ),
        )

    def _not_understood(self) -> Turn:
        result = self._grammar.parse(self._text)
        if result.unknown:
            return self._decline("unknown-word", f"unknown word {result.unknown[0]!r}", word=result.unknown[0])
        return self._decline("no-reading", "no reading has a meaning" if result else "the sentence has no reading")

    def _decline(self, situation: str, reason: str, **values: str) -> Turn:
        return Turn(self._text, self._speaker.patterns.say([situation], values), reason=reason)

    def _word_for(self, constant: str, utterance: Utterance) -> str:
        words = self._speaker.forms.spelt(utterance.reading.tree)
        return next((word for word, leaf in words if _is_word_for(leaf, constant)), "")


def _is_word_for(leaf: Tree, constant: str) -> bool:
    is_word = all(isinstance(child, str) for child in leaf.children)
    return is_word and leaf._term is not None and Constant(constant) in subterms(leaf._term)


def _with_choice(pending: _Pending, option: Option) -> _Pending:
    chosen = {**pending.chosen, **option.chosen}
    return replace(pending, reading=option.reading or pending.reading, chosen=chosen, options=(), anaphor="")


class _Replay:
    """An iterator that can be gone through again, so that a sentence is parsed only once and only as far as needed."""

    def __init__(self, items: Iterator[Utterance]) -> None:
        self._start = tee(items, 1)[0]

    def __iter__(self) -> Iterator[Utterance]:
        return copy(self._start)
