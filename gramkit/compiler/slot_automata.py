"""Builds one automaton from the patterns of a block. Rules that begin alike share their states."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from gramkit.compiler.draft import Draft
from gramkit.compiler.pool import Pool
from gramkit.compiler.report import error
from gramkit.compiler.slot_patterns import Capture, Group, Part, Reference, Stretch, Words
from gramkit.source import Span
from gramkit.tables.patterns import compile_pattern
from gramkit.tables.slots import END, Marks, Reader, SlotState
from gramkit.tables.spelling import word_key

_BUILT_IN = ("text", "number", "start", "end")
_SILENT, _START, _TEXT = ("", ""), ("start", ""), Reader("text", "")

_Label = Reader | tuple[str, str]
"""An edge reads words, or is one that reads none and may open or close a capture."""
_State = tuple[dict[str, list[int]], list[tuple[_Label, int]], list[int]]


class SlotAutomaton:
    def __init__(self, draft: Draft, sub_patterns: Mapping[str, Part]) -> None:
        self._draft = draft
        self._sub_patterns = sub_patterns
        self._states: list[_State] = [({}, [], [])]
        self._shared: dict[tuple[int, str], int] = {}
        self._size = 0

    def add(self, number: int, pattern: Part, captures: Collection[str], span: Span) -> set[str]:
        """Give the names that the pattern can capture. Only the `captures` are kept."""
        self._span = span
        resolved = self._resolved(pattern, ())
        if _may_be_empty(resolved):
            raise error(
                span, "empty-pattern", "this pattern can match without a word", "make one part of it obligatory"
            )
        for series in resolved.alternatives if isinstance(resolved, Group) else [(resolved,)]:
            state = self._follow(tuple(_flat(tuple(_only_capturing(part, captures) for part in series))), 0)
            self._states[state][2].append(number)
        return set(_captured(resolved))

    def states(self) -> tuple[SlotState, ...]:
        """Only those that a word leads to, each with all that it can do next."""
        numbers, found = Pool([(0, False), (0, True)]), []
        for start, at_start in numbers.items:  # which grows
            words: dict[str, dict[tuple[Marks, int], None]] = {}
            edges: list[tuple[Marks, Reader, int]] = []
            rules: list[tuple[Marks, int]] = []
            for marks, (own_words, own_edges, own_rules) in self._closure(start, at_start):
                self._grow(len(own_words))
                for word, targets in own_words.items():
                    words.setdefault(word, {}).update({(marks, numbers.add((each, False))): None for each in targets})
                edges += ((marks, what, numbers.add((to, False))) for what, to in own_edges if isinstance(what, Reader))
                rules += ((marks, rule) for rule in own_rules)
            is_in_text = (_TEXT, start) in self._states[start][1]
            found.append(
                SlotState({word: tuple(each) for word, each in words.items()}, tuple(edges), tuple(rules), is_in_text)
            )
        return tuple(found)

    def _closure(self, start: int, at_start: bool) -> Iterator[tuple[Marks, _State]]:
        pending: list[tuple[Marks, int]] = [((), start)]
        seen = {start}
        for marks, number in pending:
            yield marks, self._states[number]
            for what, target in self._states[number][1]:
                if not isinstance(what, Reader) and target not in seen and (at_start or what != _START):
                    seen.add(target)
                    pending.append((marks if what in (_SILENT, _START) else (*marks, what), target))

    def _resolved(self, part: Part, trail: tuple[str, ...]) -> Part:
        """With the sub-patterns written out."""
        self._grow(len(part.spellings) if isinstance(part, Words) else 1)
        match part:
            case Capture(name, inner):
                return Capture(name, self._resolved(inner, trail))
            case Group(alternatives):
                return part._replace(
                    alternatives=tuple(tuple(self._resolved(each, trail) for each in series) for series in alternatives)
                )
            case Reference(name, Span() as span) if name in trail:
                raise error(span, "recursive-pattern", f"pattern {name!r} uses itself", "write a repeat, or a category")
            case Reference(name) if name in self._sub_patterns:
                return self._resolved(self._sub_patterns[name], (*trail, name))
            case Reference(name, Span() as span):
                known = [*_BUILT_IN, *self._sub_patterns, *self._draft.vocabulary.categories.items]
                if name not in known:
                    message, otherwise = (
                        f"there is no pattern or category {name!r}",
                        f"define it: pattern {name} = /.../",
                    )
                    raise self._draft.report.unknown(span, name, "unknown-pattern", message, known, otherwise)
                return Reference(name)  # without its place, so that equal ones are shared
        return part

    def _follow(self, series: Sequence[Part], state: int) -> int:
        for part in series:
            key = state, repr(part)
            if key not in self._shared:
                self._shared[key] = self._build(part, state)
            state = self._shared[key]
        return state

    def _add_words(self, words: Words, source: int, target: int) -> int:
        for word in words.spellings:
            self._states[source][0].setdefault(word_key(word, self._draft.case_sensitive), []).append(target)
        return target

    def _build(self, part: Part, source: int) -> int:
        match part:
            case Words():
                return self._add_words(part, source, self._new_state())
            case Stretch(regex, is_one_word):
                return self._edge(
                    source, Reader("word" if is_one_word else "words", regex, self._draft.report.place(self._span))
                )
            case Reference("text"):
                return self._edge(target := self._edge(source, _TEXT), _TEXT, target)
            case Reference("start"):
                return self._edge(source, _START)
            case Reference("end"):
                return self._add_words(Words((END,)), source, self._new_state())
            case Reference(name):
                return self._edge(source, Reader("number" if name == "number" else "category", name))
            case Capture(name, inner):
                return self._edge(self._build(inner, self._edge(source, ("open", name))), ("close", name))
            case Group():
                return self._repeat(part, source)

    def _repeat(self, group: Group, source: int) -> int:
        exits = []
        for times in range(group.least + 1 if group.most is None else group.most):
            is_loop = group.most is None and times == group.least
            source = self._edge(source, _SILENT) if is_loop else source
            exits += [source] * (times >= group.least and not is_loop)
            joined = source if is_loop else self._new_state()
            for series in (tuple(_flat(each)) for each in group.alternatives):
                if series and isinstance(series[-1], Words):
                    self._add_words(series[-1], self._follow(series[:-1], source), joined)
                else:
                    self._edge(self._follow(series, source), _SILENT, target=joined)
            source = joined
        for state in exits:
            self._edge(state, _SILENT, target=source)
        return source

    def _edge(self, source: int, what: _Label, target: int | None = None) -> int:
        target = self._new_state() if target is None else target
        self._states[source][1].append((what, target))
        return target

    def _new_state(self) -> int:
        self._grow(1)
        self._states.append(({}, [], []))
        return len(self._states) - 1

    def _grow(self, size: int) -> None:
        self._size += size
        if self._size > self._draft.limits.word_forms:
            raise self._draft.limits.exceeded("word_forms", "the patterns are too large", self._span.location)


def _flat(series: tuple[Part, ...]) -> Iterator[Part]:
    """Without brackets that do nothing, so that more is shared."""
    for part in series:
        if isinstance(part, Group) and len(part.alternatives) == part.least == part.most == 1:
            yield from _flat(part.alternatives[0])
        else:
            yield part


def _only_capturing(part: Part, captures: Collection[str]) -> Part:
    if isinstance(part, Capture):
        inner = _only_capturing(part.part, captures)
        return Capture(part.name, inner) if part.name in captures else inner
    if isinstance(part, Group):
        return part._replace(
            alternatives=tuple(
                tuple(_only_capturing(each, captures) for each in series) for series in part.alternatives
            )
        )
    return part


def _captured(part: Part) -> Iterator[str]:
    match part:
        case Capture(name, inner):
            yield from (name, *_captured(inner))
        case Group(alternatives):
            yield from (name for series in alternatives for each in series for name in _captured(each))
        case Stretch(regex):
            yield from compile_pattern(regex, case_sensitive=True).groupindex


def _may_be_empty(part: Part) -> bool:
    match part:
        case Capture(_, inner):
            return _may_be_empty(inner)
        case Group(alternatives, least):
            return not least or any(all(map(_may_be_empty, series)) for series in alternatives)
        case Reference(name):
            return name in ("start", "end")
        case Stretch(regex):
            return bool(compile_pattern(regex, case_sensitive=True).fullmatch("", timeout=1))
    return False
