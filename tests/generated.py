"""Random small grammars, as plain data that both gramkit and the naive parser can read."""

from itertools import product
from random import Random
from typing import NamedTuple

VALUES = frozenset("pqr")
WORDS = ("x", "y")


class Daughter(NamedTuple):
    category: str
    value: frozenset[str] | str
    """A choice, or a variable."""
    moved: bool
    check: frozenset[str] | None
    """Values, one of which the daughter's own value must allow."""


class Rule(NamedTuple):
    mother: str
    value: frozenset[str] | str
    right: tuple[Daughter | str, ...]
    boundary: bool
    weight: int


def random_rules(seed, shelf=True):
    random = Random(seed)
    categories = "SABC"[: random.randint(2, 4)]

    def choice():
        return frozenset(random.sample(sorted(VALUES), random.randint(1, 2)))

    def value():
        return random.choice([VALUES, VALUES, choice(), "?a", "?a", "?b"])

    def part(is_last):
        if random.random() < 0.25:
            return random.choice(WORDS)
        moved = shelf and not is_last and random.random() < 0.3
        return Daughter(random.choice(categories), value(), moved, choice() if random.random() < 0.15 else None)

    def rule(mother):
        length = random.choice([0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3])
        right = tuple(part(at == length - 1) for at in range(length))
        return Rule(mother, value(), right, shelf and random.random() < 0.15, random.randint(1, 3))

    words = [Rule(each, random.choice([VALUES, choice()]), (random.choice(WORDS),), False, 1) for each in categories]
    return [*words, rule("S"), *(rule(random.choice(categories)) for _ in range(random.randint(2, 6)))]


def as_text(rules):
    def values(value):
        return value if isinstance(value, str) else " | ".join(sorted(value))

    def brackets(value):
        return "" if value == VALUES else f"[f = {values(value)}]"

    lines = ["feature f = p | q | r"]
    for number, rule in enumerate(rules):
        right, clauses = [], [f"name r{number}", f"weight {rule.weight}", *["boundary"] * rule.boundary]
        for at, part in enumerate(rule.right):
            if isinstance(part, str):
                right.append(f'"{part}"')
                continue
            right.append(f"{'moved ' * part.moved}d{at}:{part.category}{brackets(part.value)}")
            if part.check:
                clauses.append(f"check d{at}.f & ({values(part.check)})")
        lines += [f"{rule.mother}{brackets(rule.value)} -> {' '.join(right)}", *(f"    {each}" for each in clauses)]
    return "\n".join(lines)


def sentences(longest):
    return [words for length in range(longest + 1) for words in product(WORDS, repeat=length)]
