"""Writes grammars for NLTK."""

from collections.abc import Iterator

from gramkit.formats.export.cfg import Nonterminal, Rule, Symbol
from gramkit.formats.export.writer import Writer, decimal


class Nltk(Writer):
    """Both `FeatureGrammar` and `CFG` read it."""

    title = "NLTK"
    takes_left_recursion = True

    @staticmethod
    def can_say(word: str) -> bool:
        return word.isprintable() and not ("'" in word and '"' in word)

    def lines(self) -> Iterator[str]:
        yield from (*self.comment("#"), f"% start {self.names[self.start]}")
        for mother, rules in self.cfg.items():
            yield ""
            yield from (" ".join([self.names[mother], "->", *self._right(rule)]) for rule in rules)

    def _right(self, rule: Rule) -> list[str]:
        return [*map(self._symbol, rule.right), *[f"[{decimal(rule.weight)}]"] * self.needs_weights]

    def _symbol(self, symbol: Symbol) -> str:
        if type(symbol) is Nonterminal:
            return self.names[symbol]
        assert isinstance(symbol, str)
        return f'"{symbol}"' if "'" in symbol else f"'{symbol}'"


class Pcfg(Nltk):
    title = "NLTK's PCFG"
    has_weights = needs_weights = True
