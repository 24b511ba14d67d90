from random import Random

import pytest

from tests.fuzzing.readers import READERS

_PIECES = [
    b"\n",
    b"\0",
    b'"',
    b"(",
    b"[",
    b"{",
    b"\\",
    b"-1",
    b"1e999",
    b"9" * 5000,
    b"\xff",
    "²٣İ".encode(),
    b"[" * 2000,
]


def mutated(random, data, others):
    for _ in range(random.randint(1, 3)):
        start = random.randint(1, len(data))
        end, other = start + random.choice([0, 1, 1, 5, 40]), random.choice(others)
        taken = other[(at := random.randrange(len(other))) : at + random.randint(1, 30)]
        data = data[:start] + random.choice([b"", taken, taken, random.choice(_PIECES)]) + data[end:]
    return data


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_sample_is_read_or_refused(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reader, random = READERS[name], Random(name)
    seeds = reader.seeds()
    assert any(reader.feed(seed, tmp_path) for seed in seeds)
    outcomes = [reader.feed(mutated(random, random.choice(seeds), seeds), tmp_path) for _ in range(150)]
    assert None in outcomes
