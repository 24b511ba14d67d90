"""What a word's own probability may and may not change."""

from math import log

import pytest

import gramkit
from tests.support import grammar


@pytest.mark.parametrize("weight", [1, 100_000])
def test_a_rare_word_does_not_widen_the_beam(weight):
    loaded = grammar(f"""
        S -> Likely
            weight 1000
        S -> Unlikely
        Likely -> N
        Unlikely -> N
        words N
            common weight {weight}
            rare
    """)
    parser = loaded.parser(engine=gramkit.Beam(robust=False))
    parser.add("rare")
    assert len(parser.hypotheses) == 1


def test_an_inserted_word_pays_for_its_entry_even_if_a_rule_quotes_it():
    loaded = grammar("""
        S -> "go" | "stop" "now" N
        words N
            now
            later weight 9
    """)
    plain, mended = (next(iter(loaded.parse(text, engine="beam"))) for text in ("go", "go now"))
    assert mended.score - plain.score == pytest.approx(log(0.001 * 0.1))
