from random import Random

import pytest

from tests.database.direct import MAPPING, Generator, Tables
from tests.database.support import answers


@pytest.mark.parametrize("seed", range(8))
def test_the_sql_agrees_with_evaluating_the_formula(database, seed):
    random = Random(seed)
    tables = Tables.random(random)
    generator, cases = Generator(random, tables), []
    for _ in range(25):
        (formula, holds), (things, members) = generator.formula(3, []), generator.set(3, [])
        number, values = generator.number(3, [])
        cases += [
            (f"whether({formula})", holds({})),
            (f"ask({things})", sorted(members({}))),
            (f"ask({number})", pytest.approx(sorted(values({})))),
        ]
    found = answers(database(tables.script()), MAPPING, *(meaning for meaning, _ in cases))
    assert [(meaning, ours) for (meaning, right), ours in zip(cases, found, strict=True) if ours != right] == []
