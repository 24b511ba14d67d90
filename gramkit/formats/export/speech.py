"""Writes JSGF, and both forms of SRGS 1.0."""

import re
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from gramkit.formats.export.cfg import Nonterminal, Symbol, Terminal
from gramkit.formats.export.writer import WIDTH, Branch, TextWriter, Writer, decimal, factored, filled

_SPECIAL_RULES = ("NULL", "VOID", "GARBAGE")


class _Bnf(TextWriter):
    reserved = _SPECIAL_RULES
    has_weights = True

    def rules(self) -> Iterator[str]:
        for mother, rules in self.cfg.items():
            head = "public " * (mother is self.start) + f"{self.reference(self.names[mother])} ="
            alternatives = self.alternatives(factored(rules))
            if len(line := f"{head} {' | '.join(alternatives)};") <= WIDTH:
                yield from ("", line)
            else:
                *lines, last = filled(alternatives, "    ")
                yield from ("", head, *lines, f"{last};")


class Jsgf(_Bnf):
    title = "JSGF"
    is_finite_state = True
    nothing = "<NULL>"

    def lines(self) -> Iterator[str]:
        yield from ("#JSGF V1.0 UTF-8;", *self.comment("//"), "", f"grammar {self.spell(self.heading.name)};")
        yield from self.rules()

    def reference(self, name: str) -> str:
        return f"<{name}>"

    def word(self, word: Terminal) -> str:
        """PocketSphinx takes quotes for a part of the word, so they are a last resort."""
        assert isinstance(word, str)
        if re.search(r'[;=|*+<>()\[\]{}/"\\]', word):
            return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'
        return word


class Abnf(_Bnf):
    title = "SRGS ABNF"
    nothing = "$NULL"

    @staticmethod
    def can_say(word: str) -> bool:
        return word.isprintable() and '"' not in word

    def lines(self) -> Iterator[str]:
        yield from ("#ABNF 1.0 UTF-8;", *self.comment("//"), "", f"language {self.heading.language};", "mode voice;")
        yield from (f"root ${self.names[self.start]};", *self.rules())

    def reference(self, name: str) -> str:
        return f"${name}"

    def word(self, word: Terminal) -> str:
        assert isinstance(word, str)
        return word if word.isalnum() else f'"{word}"'


class Srgs(Writer):
    title = "SRGS XML"
    reserved = _SPECIAL_RULES
    has_weights = True

    def lines(self) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield from (re.sub(r"(?<!^<!)-(?=-)", "- ", line) + " -->" for line in self.comment("<!--"))
        yield (
            '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" mode="voice"'
            f" xml:lang={quoteattr(self.heading.language)} root={quoteattr(self.names[self.start])}>"
        )
        for mother, rules in self.cfg.items():
            scope = ' scope="public"' * (mother is self.start)
            yield f"  <rule id={quoteattr(self.names[mother])}{scope}>"
            yield from self._choice(factored(rules), "    ")
            yield "  </rule>"
        yield "</grammar>"

    def _choice(self, branches: Sequence[Branch], indent: str) -> Iterator[str]:
        if len(branches) == 1:
            yield from self._branch(branches[0], indent)
            return
        yield f"{indent}<one-of>"
        shows_weights = self.shows_weights(branches)
        for branch in branches:
            item = f'<item weight="{decimal(branch.share)}">' if shows_weights else "<item>"
            if branch.then:
                yield from (f"{indent}  {item}", *self._branch(branch, f"{indent}    "), f"{indent}  </item>")
            else:
                yield f"{indent}  {item}{next(self._branch(branch, ''))}</item>"
        yield f"{indent}</one-of>"

    def _branch(self, branch: Branch, indent: str) -> Iterator[str]:
        yield indent + (" ".join(map(self._symbol, branch.symbols)) or '<ruleref special="NULL"/>')
        if branch.then:
            yield from self._choice(branch.then, indent)

    def _symbol(self, symbol: Symbol) -> str:
        if type(symbol) is Nonterminal:
            return f'<ruleref uri="#{self.names[symbol]}"/>'
        assert isinstance(symbol, str)
        return f"<token>{escape(symbol)}</token>" if '"' in symbol else escape(symbol)
