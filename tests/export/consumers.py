"""Real consumers of the exported formats. Each gives a function that says whether it accepts a sentence."""

import re
import tempfile
from pathlib import Path

import llguidance
import nltk
import pocketsphinx

import gramkit

_BYTES = llguidance.LLTokenizer("byte")


def sphinx(text):
    name, rule = re.search(r"^grammar (.*);", text, re.M)[1], re.search(r"^public <(.*?)>", text, re.M)[1]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "grammar.jsgf").write_text(text, encoding="utf-8")
        jsgf = pocketsphinx.Jsgf(str(path))
    model = jsgf.build_fsg(jsgf.get_rule(f"{name}.{rule}"), pocketsphinx.LogMath(), 1.0)
    return lambda sentence: model.accept(sentence)


def guidance(text):
    matcher = llguidance.LLMatcher(_BYTES, llguidance.grammar_from("gbnf", text), log_level=0)
    assert not matcher.is_error(), matcher.get_error()

    def accepts(sentence):
        fresh = matcher.deep_copy()
        return fresh.consume_tokens(_BYTES.tokenize_str(sentence)) and fresh.is_accepting()

    return accepts


def nltk_chart(text):
    nltk.grammar.FeatureGrammar.fromstring(text)
    loaded = nltk.CFG.fromstring(text)  # which parses far faster
    parser = nltk.BottomUpLeftCornerChartParser(loaded)

    def accepts(sentence):
        words = sentence.split()
        try:
            chart = parser.chart_parse(words)
        except ValueError:  # an unknown word
            return False
        return any(chart.select(start=0, end=len(words), lhs=loaded.start(), is_complete=True))

    return accepts


def reimported(format_):
    def load(text):
        loaded = gramkit.loads(text, format=format_)
        return lambda sentence: bool(loaded.parse(sentence))

    return load


CONSUMERS = {"jsgf": sphinx, "gbnf": guidance, "nltk": nltk_chart}
READERS = {name: reimported(name) for name in ("jsgf", "abnf", "srgs", "pcfg")} | {"nltk": reimported("fcfg")}


def directions(exported):
    return {difference.code.removeprefix("accepts-") for difference in exported.differences}
