"""Writes GBNF, the grammars that constrain a language model in llama.cpp and llguidance."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property

from gramkit.formats.export.cfg import Terminal
from gramkit.formats.export.patterns import as_a_word
from gramkit.formats.export.writer import WIDTH, TextWriter, factored, filled
from gramkit.tables.regexes import Characters, Either, Loop, Regex, Series, analyse
from gramkit.tables.tables import WordPattern

# llguidance makes one greedy token of any rule without recursion, and then loses "x yz" to "x y".
_SPACE = (
    "# No character fits the second choice. It keeps a lexer from reading several words as one token.",
    'sp ::= " " | [^\\x00-\U0010ffff] sp',
)
_REPEATS = {(0, 1): "?", (0, None): "*", (1, None): "+"}


class Gbnf(TextWriter):
    title = "GBNF"
    reserved = ("root", "start", "sp")
    has_patterns = True
    nothing = '""'
    space = " sp "

    @staticmethod
    def spell(words: str) -> str:
        plain = unicodedata.normalize("NFKD", words.casefold()).encode("ascii", "ignore").decode()
        name = "-".join(re.findall("[a-z0-9]+", plain))
        return name if name[:1].isalpha() else f"r{name}"

    def lines(self) -> Iterator[str]:
        yield from (*self.comment("#"), f"root ::= {self.names[self.start]}")
        for mother, rules in self.cfg.items():
            head, alternatives = f"{self.names[mother]} ::=", self.alternatives(factored(rules))
            line = f"{head} {' | '.join(alternatives)}"
            yield from ("", line) if len(line) <= WIDTH else ("", f"{head} (", *filled(alternatives, "    "), ")")
        for pattern, name in self._patterns.items():
            regex = analyse(pattern)
            word = regex and as_a_word(regex)
            assert word is not None
            yield from ("", f"{name} ::= {_regex(word)}")
        yield from ("", *_SPACE)

    @cached_property
    def _patterns(self) -> dict[str, str]:
        """Each has a rule of its own, so that it is one token to a lexer."""
        symbols = (symbol for rules in self.cfg.values() for rule in rules for symbol in rule.right)
        patterns = dict.fromkeys(symbol.regex for symbol in symbols if isinstance(symbol, WordPattern))
        return {pattern: f"pattern--{number}" for number, pattern in enumerate(patterns, 1)}

    def reference(self, name: str) -> str:
        return name

    def word(self, word: Terminal) -> str:
        return self._patterns[word.regex] if isinstance(word, WordPattern) else _literal(word)

    def optional(self, alternatives: Sequence[str]) -> str:
        return f"(sp {alternatives[0]})?" if len(alternatives) == 1 else f"(sp ({' | '.join(alternatives)}))?"


def _literal(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _regex(regex: Regex) -> str:
    match regex:
        case Characters(((low, high),), False) if low == high and low.isprintable():
            return _literal(low)
        case Characters(ranges, negated):
            members = (_in_class(low) + f"-{_in_class(high)}" * (low != high) for low, high in ranges)
            return f"[{'^' * negated}{''.join(members)}]"
        case Series(parts):
            return " ".join(map(_regex, parts)) or '""'
        case Either(options):
            return f"({' | '.join(map(_regex, options))})"
        case Loop(part, least, most):
            times = _REPEATS.get((least, most)) or (f"{{{least}}}" if least == most else f"{{{least},{most or ''}}}")
            return (f"({_regex(part)})" if isinstance(part, Series | Loop) else _regex(part)) + times


def _in_class(char: str) -> str:
    return char if char.isalnum() or char > "\x9f" else f"\\x{ord(char):02X}"
