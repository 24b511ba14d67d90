"""Reads a JSGF grammar with all that it imports, and resolves simple, qualified and fully qualified names."""

from gramkit.diagnostics import listing
from gramkit.formats.jsgf.syntax import JsgfFile, read_file
from gramkit.formats.speech.expansions import Definition, Reference
from gramkit.formats.speech.linking import Links
from gramkit.formats.speech.modelling import build_model
from gramkit.limits import Limits
from gramkit.model.expressions import Name
from gramkit.model.files import Files, jsgf_grammar
from gramkit.model.grammar import Model
from gramkit.source import Source, Span


def read_jsgf(source: Source, files: Files, limits: Limits) -> Model:
    main = read_file(source, limits)
    links = Links(main, files, lambda other: read_file(other, limits))
    for file in links.documents:
        scope = _Scope(file, links)
        for reference in file.references():
            if rule := scope.resolve(reference):
                links.targets[reference] = rule
    return build_model(links.documents, links.targets, main.public_rules(), limits)


class _Scope:
    """The rules that one file can name."""

    def __init__(self, file: JsgfFile, links: Links[JsgfFile]) -> None:
        self._file = file
        self._links = links
        self._grammars: dict[str, JsgfFile | None] = {file.name: file}
        """By their full names. None for one that cannot be read."""
        self._imported: dict[str, dict[Definition, str]] = {}
        """For each simple name, the rules that it may mean, with their full names."""
        self._failed_imports: set[str] = set()
        for name in file.imports:
            self._import(name)

    def resolve(self, reference: Reference) -> Definition | None:
        name, span, file = reference.name, reference.span, self._file
        if name in file.rules:
            return file.rules[name]
        grammar, _, simple = name.rpartition(".")
        if grammar:
            owner = self._qualifier(grammar, simple, span)
            return self._links.rule(file, owner, simple, span) if owner else None
        if candidates := self._imported.get(name):
            if len(candidates) > 1:
                self._ambiguous(span, list(candidates.values()))
            return next(iter(candidates))
        return None if self._failed_imports & {name, "*"} else self._links.rule(file, file, name, span)

    def _import(self, name: Name) -> None:
        grammar, _, simple = name.text.rpartition(".")
        owner = self._open(grammar, name.span) if grammar else None
        if not grammar:
            hint = f"write <{simple}.*>, or <{simple}.RULE>"
            self._file.fault(name.span, "bad-import", "an import names a grammar and a rule", hint)
        if owner is None or owner.is_damaged:
            self._failed_imports.add(simple if grammar else "*")
        if owner is None:
            return
        for rule in owner.public_rules() if simple == "*" else [self._links.rule(self._file, owner, simple, name.span)]:
            if rule:
                self._imported.setdefault(rule.name.text, {})[rule] = f"{grammar}.{rule.name.text}"
            else:
                self._failed_imports.add(simple)

    def _qualifier(self, grammar: str, rule: str, span: Span) -> JsgfFile | None:
        """A grammar's full name needs no import. Its last part is enough for this grammar and the imported ones."""
        known = {} if grammar in self._grammars else self._grammars
        matches = {name: file for name, file in known.items() if name.endswith(f".{grammar}")}
        owners = [name for name, file in matches.items() if file and rule in file.rules]
        if len(owners) > 1:
            self._ambiguous(span, [f"{name}.{rule}" for name in owners])
        return self._open(next(iter(owners or matches), grammar), span)

    def _open(self, grammar: str, span: Span) -> JsgfFile | None:
        if grammar not in self._grammars:
            self._grammars[grammar] = self._links.open(self._file, jsgf_grammar(grammar, span), is_grammar=True)
        return self._grammars[grammar]

    def _ambiguous(self, span: Span, full_names: list[str]) -> None:
        hint = f"write {listing(f'<{name}>' for name in full_names)}"
        self._file.fault(span, "ambiguous-rule", f"more than one imported grammar has a rule {span.text}", hint)
