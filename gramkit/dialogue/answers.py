"""Puts the answer to a question into words."""

from collections.abc import Collection, Sequence
from functools import partial

from gramkit.api.grammar import Grammar
from gramkit.database.evaluation import Found
from gramkit.dialogue.marks import unmarked
from gramkit.dialogue.patterns import Patterns, Values
from gramkit.dialogue.questions import SINGULAR, Presupposition, Question
from gramkit.dialogue.reference import Candidate
from gramkit.dialogue.referents import place_of
from gramkit.dialogue.restating import Change, Restater
from gramkit.dialogue.utterances import Mention
from gramkit.meaning.terms import LAMBDA, Binder, Constant, Datum, Operation, Term, subterms
from gramkit.meaning.variables import uncalled

_MOST_LISTED = 20
_NOTES = {"uniqueness": "not-unique", "number": "wrong-number"}

_Changes = dict[Mention, Change | None]


class Speaker:
    def __init__(self, grammar: Grammar) -> None:
        self._restater = Restater(grammar)
        self._phrases = grammar._compiled.tables.dialogue.phrases
        self.forms = self._restater.forms
        self.patterns = Patterns(grammar._compiled.tables.dialogue, self.forms)

    def answer(self, question: Question, facts: Collection[str]) -> str:
        if fatal := question.fatal:
            return self.patterns.say(["missing", *facts], self._about(fatal.mention))
        failed = [each for each in question.presuppositions if not each.holds]
        notes = [
            self.patterns.say([_NOTES[each.kind], *facts], {**self._about(each.mention), "count": str(each.size)})
            for each in failed
            if each.kind in _NOTES and each.mention.noun_set
        ]
        changes: _Changes = {each.mention: self._in_number(each) for each in failed if each.mention.noun_set}
        word = self._truth if isinstance(question.answer, bool) else self._values
        return " ".join(filter(None, [*notes, word(question, changes, facts)]))

    def listing(self, found: Sequence[Found]) -> Values:
        shown, more = list(map(self.patterns.value, found[:_MOST_LISTED])), len(found) - _MOST_LISTED
        values = ", ".join(shown) if more > 0 else self.patterns.listing(shown, "and")
        return {"values": values, "more": str(more) if more > 0 else "", "count": str(len(found))}

    def option(self, candidate: Candidate) -> str:
        """An antecedent, in the form that the grammar's phrase `option` has."""
        mention = candidate.origin or candidate.mention
        if candidate.is_name and (name := self._name(candidate.referent)):
            return name
        return self._phrase(mention, "option") or self.forms.text(mention.tree)

    def _truth(self, question: Question, changes: _Changes, facts: Collection[str]) -> str:
        content = unmarked(question.content)
        if question.answer:
            return self._say(question, changes, ["yes", *facts], {})
        if (opposite := self._opposite(question, content)) and (
            said := self._say(question, changes | opposite, ["no", "restated", *facts], {}, must_restate=True)
        ):
            return said
        return self._say(question, changes, ["no", *_shape_of(content), *facts], {})

    def _values(self, question: Question, changes: _Changes, facts: Collection[str]) -> str:
        found = question.answer
        assert isinstance(found, list)
        if uncalled(unmarked(question.content))[0] != "count":
            situation = ["values", *["single"] * (len(found) == 1)] if found else ["none"]
            return self._say(question, changes, [*situation, *facts], self.listing(found), is_plain=True)
        count, values = found[0].value, {"count": str(found[0].value)}
        places = ((each, place_of(each.name, question.content)) for each in question.utterance.mentions.values())
        counted: _Changes = {
            mention: self._counted(mention, count) for mention, place in places if place and len(place.above) == 1
        }
        restated = counted and self._say(question, changes | counted, ["count", "restated", *facts], values, True)
        return restated or self.patterns.say(["count", *facts], values)

    def _say(
        self,
        question: Question,
        changes: _Changes,
        facts: Collection[str],
        values: Values,
        must_restate: bool = False,
        is_plain: bool = False,
    ) -> str:
        """If the question cannot be restated, only a pattern without its parts is safe."""
        needed = {mention: change for mention, change in changes.items() if change}
        sentence = None
        if len(needed) == len(changes) and not (is_plain and needed):
            names = {} if is_plain else self._names(question)
            inner = {each for each in names for outer in needed if _contains(outer, each)}
            for attempt in {each: names[each] for each in names.keys() - inner} | needed, needed:
                if sentence := self._restater.sentence(question.utterance, attempt) if attempt else question.utterance:
                    break
        return "" if must_restate and not sentence else self.patterns.say(facts, values, sentence)

    def _names(self, question: Question) -> dict[Mention, Change]:
        """A pronoun gives way to the name that it stands for."""
        return {
            link.anaphor: Change(self._as_phrase(link.anaphor, link.antecedent.referent), [name], is_whole=True)
            for link in question.links
            if link.antecedent.is_name and link.antecedent.age and not link.anaphor.noun_set
            if (name := self._name(link.antecedent.referent))
        }

    def _as_phrase(self, mention: Mention, thing: Term) -> Term:
        is_quantifier = isinstance(mention.meaning, Binder) and mention.meaning.kind == LAMBDA
        return self._restater.reduced("name", thing) if is_quantifier else thing

    def _name(self, referent: Term) -> str | None:
        if isinstance(referent, Constant):
            return self.forms.name_for(referent.name)
        return str(referent.value) if isinstance(referent, Datum) else None

    def _opposite(self, question: Question, content: Term) -> _Changes:
        """The negation of "a" is "no", and the reverse."""
        is_negative = isinstance(content, Operation) and content.operator == "not"
        for mention in question.utterance.mentions.values():
            place = place_of(mention.name, question.content)
            if place and place.binder and place.binder.kind == "exists" and len(place.above) == is_negative:
                if is_negative and not _says_no(mention.meaning):
                    continue
                return {
                    mention: self._restater.determined(mention, self._restater.reduced("some" if is_negative else "no"))
                }
        return {}

    def _in_number(self, failed: Presupposition) -> Change | None:
        assert failed.number is not None
        reduced, meaning = self._restater.reduced, failed.mention.meaning
        if not failed.is_definite:
            return self._restater.determined(
                failed.mention, reduced("some" if failed.number == SINGULAR else "several")
            )
        heads = (name for name, _ in map(uncalled, subterms(meaning)) if name in ("the", "this"))
        determiner = "demonstrative" if next(heads, None) == "this" else "definite"
        return self._restater.determined(failed.mention, reduced(determiner, failed.number))

    def _counted(self, mention: Mention, count: int) -> Change | None:
        if count < 2:
            return self._restater.determined(mention, self._restater.reduced("some" if count else "no"))
        return self._restater.determined(
            mention, self._restater.reduced("exactly", Datum(count)), Datum(count), str(count)
        )

    def _about(self, mention: Mention) -> Values:
        return {"said": self.forms.text(mention.tree)} | {
            each.name: partial(self._phrase, mention, each.name) for each in self._phrases
        }

    def _phrase(self, mention: Mention, name: str) -> str | None:
        for phrase in (each for each in self._phrases if each.name == name):
            change = self._restater.determined(mention, phrase.meaning) if phrase.meaning else Change(mention.meaning)
            if change and (text := self._restater.phrase(mention, change, phrase.categories[0])):
                return text
        return None


def _shape_of(content: Term) -> list[str]:
    """Where a negation would go."""
    match content:
        case Binder(kind):
            return ["universal"] * (kind == "all")
        case Operation("not"):
            return ["negative"]
        case Operation(operator, operands):
            return ["simple"] * (operator in ("in", "==") and all(uncalled(each)[0] != "count" for each in operands))
    return ["simple"]


def _says_no(quantifier: Term) -> bool:
    body = quantifier.body if isinstance(quantifier, Binder) else quantifier
    return isinstance(body, Operation) and body.operator == "not"


def _contains(outer: Mention, inner: Mention) -> bool:
    return outer.tree.start <= inner.tree.start and inner.tree.end <= outer.tree.end
