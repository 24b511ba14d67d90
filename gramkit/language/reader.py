"""Reads a grammar's files, declaration by declaration, and collects every fault on the way."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from gramkit.diagnostics import Diagnostic, GramkitError
from gramkit.language.layout import Declaration, Line, declarations, is_deeper, lines
from gramkit.language.syntax import BODY_LINES, LineKind, parse_line
from gramkit.language.tokens import Head
from gramkit.language.wordlists import read_word_list
from gramkit.limits import Limits
from gramkit.model.expressions import Feature, Name
from gramkit.model.files import Files
from gramkit.model.grammar import Model, Transition
from gramkit.model.rules import Clauses, Entry, Rule, Subrule, Template
from gramkit.model.slots import Slots
from gramkit.source import Source

T = TypeVar("T")

_NAME = re.compile(r"\w+(?:-\w+)*")

Parsed: TypeAlias = dict[Source, dict[object, Any]]
"""What has been made of each file's lines, so that an editor reads again only the file that has changed."""


def read_grammar(main: Source, files: Files, limits: Limits, parsed: Parsed | None = None) -> Model:
    reader = _Reader(Model([main]), limits, files, parsed)
    for source in reader.model.sources:  # which grows with each `use`
        if not any(source is word_list for word_list, _, _ in reader.word_lists):
            for declaration in reader.once(source, "layout", lambda each: list(declarations(each))):
                reader.read(declaration)
    reader.read_word_lists()
    blocks = [block.name.text for block in reader.model.slots]
    for category, body in reader.test_blocks:  # only now is it known which are tests of slots
        reader.read_tests(category, body, blocks)
    return reader.model


def read_suite(source: Source, limits: Limits, blocks: Sequence[str], has_sentences: bool) -> Model:
    """A suite has the lines of a `tests` block, and may have such blocks too."""
    reader = _Reader(Model([source]), limits, None)
    category = None
    every_line = list(lines(source))
    for line, following in zip(every_line, [*every_line[1:], None], strict=False):
        if re.fullmatch(r"tests(\s+\S+)?", line.code) and not line.indentation and following and following.indentation:
            head = reader.parse(line, "head")
            category = head and head.parts[0]
        elif not line.code.startswith(("%", ";")):  # NLTK's other comment marks
            category = category if line.indentation else None
            reader.read_tests(category or (None if has_sentences else Name("", line.span)), [line], [*blocks, ""])
    return reader.model


class _Reader:
    def __init__(self, model: Model, limits: Limits, files: Files | None, parsed: Parsed | None = None) -> None:
        self._parsed = parsed
        self.model = model
        self.word_lists: list[tuple[Source, Name, tuple[Feature, ...]]] = []
        self.test_blocks: list[tuple[Name | None, list[Line]]] = []
        self._limits = limits
        self._files = files

    def once(self, source: Source, key: object, read: Callable[[Source], T]) -> T:
        if self._parsed is None:
            return read(source)
        known = self._parsed.setdefault(source, {})
        found: T = known[key] if key in known else known.setdefault(key, read(source))
        return found

    def parse(self, line: Line, kind: LineKind) -> Any:
        try:
            return self.once(line.span.source, (line.span, kind), lambda _: parse_line(line.span, kind, self._limits))
        except GramkitError as error:
            self.model.faults += error.diagnostics
            if "test" not in kind:
                self.model.unread_names.update(_NAME.findall(line.span.text))
            return None

    def read(self, declaration: Declaration) -> None:
        if declaration.head.indentation:
            self._fault(declaration.head, "this indented line belongs to nothing", "a declaration starts in column 0")
        head: Head | None = self.parse(declaration.head, "head")
        if head is None:
            self.model.unread_names.update(name for line in declaration.body for name in _NAME.findall(line.span.text))
        elif head.kind == "rule":
            self._read_rule(head, declaration)
        elif head.kind in BODY_LINES:
            self._read_block(head, declaration.body)
        else:
            self._read_statement(head)
            for line in declaration.body[:1]:
                self._fault(line, f"nothing belongs under '{head.kind}'", "a declaration starts in column 0")

    def read_tests(self, category: Name | None, body: list[Line], blocks: Sequence[str]) -> None:
        kind: LineKind = "frame_test" if category and category.text in blocks else "test"
        self.model.tests += (replace(test, category=category) for test in self._parse_all(body, kind))

    def read_word_lists(self) -> None:
        """These come last, because their columns are named after the features."""
        features = tuple(declaration.name.text for declaration in self.model.features)

        def read(source: Source) -> tuple[list[Entry], list[Diagnostic]]:
            faults: list[Diagnostic] = []
            return list(read_word_list(source, features, faults, self._limits)), faults

        for source, category, defaults in self.word_lists:
            entries, faults = self.once(source, features, read)
            self.model.faults += faults
            self._add_entries(entries, category, defaults)

    def _add_entries(self, entries: Iterable[Entry], category: Name, defaults: tuple[Feature, ...]) -> None:
        read = [_with_defaults(entry, category, defaults) for entry in entries]
        self.model.entries += read
        if not read:
            self.model.unread_names.add(category.text)

    def _read_statement(self, head: Head) -> None:
        model = self.model
        if head.kind == "use":
            self._open(head.parts[0], is_grammar=True)
            return
        lists: dict[str, list[Any]] = {
            "start": model.starts,
            "option": model.options,
            "feature": model.features,
            "relation": model.relations,
            "macro": model.macros,
            "predicate": model.predicates,
            "scenery": model.scenery,
            "raise": model.raisings,
            "relax": model.relaxations,
            "pattern": model.sub_patterns,
        }
        lists[head.kind] += head.parts

    def _read_block(self, head: Head, body: list[Line]) -> None:
        match head:
            case Head("words", (category, file, defaults)):
                self.model.word_blocks.append(category)
                if body:
                    self._add_entries(self._parse_all(body, "entry"), category, defaults)
                if file and (source := self._open(file, is_grammar=False)):
                    self.word_lists.append((source, category, defaults))
                elif file:
                    self.model.unread_names.add(category.text)
            case Head("template", (name, parameters)):
                self.model.templates.append(Template(name, parameters, tuple(self._parse_all(body, "entry"))))
            case Head("output"):
                self.model.outputs += self._parse_all(body, "output_line")
            case Head("network"):
                self.model.links += self._parse_all(body, "links")
            case Head("transition", (name, parameters)):
                self.model.transitions.append(Transition(name, parameters, tuple(self._parse_all(body, "horn_clause"))))
            case Head("tests", (category,)):
                self.test_blocks.append((category, body))
            case Head("slots", (name,)):
                self._read_slots(name, body)
            case _:
                self._read_dialogue(head, body)

    def _read_dialogue(self, head: Head, body: list[Line]) -> None:
        dialogue = self.model.dialogue
        if head.kind == "reference":
            dialogue.reference += (
                replace(rule, anaphors=head.parts) for rule in self._parse_all(body, "reference_line")
            )
        else:
            for line in self._parse_all(body, BODY_LINES[head.kind]):
                getattr(dialogue, line.kind).extend(line.parts)

    def _read_slots(self, name: Name, body: list[Line]) -> None:
        parts: dict[str, list[Any]] = {"fields": [], "complete": [], "option": [], "rule": []}
        for line in body:
            if (read := self.parse(line, "slot_line")) is not None:
                if read.kind == "complete" and parts["complete"]:
                    self._fault(line, "this block already has its 'complete'", "join the two with 'or'")
                parts[read.kind] += read.parts
        options = tuple((option.name, option.value) for option in parts["option"])
        complete = next(iter(parts["complete"]), None)
        self.model.slots.append(Slots(name, tuple(parts["fields"]), complete, options, tuple(parts["rule"])))

    def _read_rule(self, head: Head, declaration: Declaration) -> None:
        mother, right, meaning = head.parts
        main: dict[str, list[Any]] = {"=>": [meaning]} if meaning else {}
        subrules: list[tuple[Line, dict[str, list[Any]]]] = []
        inside: tuple[Line, dict[str, list[Any]]] | None = None
        for line in declaration.body:
            if inside and not is_deeper(line, inside[0]):
                inside = None
            if (clause := self.parse(line, "clause")) is None:
                continue
            clauses = inside[1] if inside else main
            if clause.kind == "subrule":
                inside = line, {"name": list(clause.parts)}
                subrules.append(inside)
            elif inside and clause.kind == "boundary":
                self._fault(line, "'boundary' belongs to the whole rule", "indent it like 'subrule'")
            elif clause.kind in clauses and clause.kind not in ("check", "set", "mention"):
                self._fault(line, f"this rule already has its '{clause.kind}'", "keep one of them")
            else:
                clauses.setdefault(clause.kind, []).extend(clause.parts)
        built = tuple(Subrule(_clauses(clauses), line.span) for line, clauses in subrules)
        self.model.rules.append(Rule(mother, right, declaration.head.span, _clauses(main), built, "boundary" in main))

    def _open(self, name: Name, is_grammar: bool) -> Source | None:
        assert self._files is not None
        try:
            source = self._files.open(name, is_grammar)
        except GramkitError as error:
            self.model.faults += (replace(fault, location=name.span.location) for fault in error.diagnostics)
            self.model.is_incomplete = self.model.is_incomplete or is_grammar
            return None
        if source not in self.model.sources:
            self.model.sources.append(source)
            if self._files.is_standard(source):
                self.model.standard = source
        return source

    def _parse_all(self, body: list[Line], kind: LineKind) -> Iterator[Any]:
        return (parsed for line in body if (parsed := self.parse(line, kind)) is not None)

    def _fault(self, line: Line, message: str, hint: str) -> None:
        self.model.faults.append(line.span.fault("syntax", message, hint))


def _clauses(given: dict[str, list[Any]]) -> Clauses:
    (name,), (weight,), (meaning,) = given.get("name", [""]), given.get("weight", [1.0]), given.get("=>", [None])
    checks, sets, mentions = (tuple(given.get(kind, ())) for kind in ("check", "set", "mention"))
    return Clauses(name, weight, checks, sets, meaning, mentions=mentions)


def _with_defaults(entry: Entry, category: Name, defaults: tuple[Feature, ...]) -> Entry:
    own = {feature.name.text for feature in entry.features}
    inherited = tuple(feature for feature in defaults if feature.name.text not in own)
    return replace(entry, category=entry.category or category, features=inherited + entry.features)
