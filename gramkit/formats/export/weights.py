"""Turns weights into probabilities that rank sentences as the weights did."""

from math import prod

from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, components

_ROUNDS = 300
_LEAST, _GREATEST = 1e-300, 1e100


def masses(cfg: Cfg) -> dict[Nonterminal, float]:
    """The total weight of each one's derivations."""
    return _bounded(cfg)[1]


def normalised(cfg: Cfg) -> Cfg:
    """Each rule gets its share of its mother's mass. Plain normalising would favour a mother that has lost rules."""
    cfg, totals = _bounded(cfg)

    def shares(rules: list[Rule]) -> list[Rule]:
        weights = [max(_LEAST, _mass(rule, totals)) for rule in rules]
        total = sum(weights)
        return [rule._replace(weight=weight / total) for rule, weight in zip(rules, weights, strict=True)]

    return {mother: shares(rules) for mother, rules in cfg.items()}


def _bounded(cfg: Cfg) -> tuple[Cfg, dict[Nonterminal, float]]:
    """Where the total has no limit, as under a repeat that costs nothing, recursion is made dearer until it has."""
    cfg, totals = dict(cfg), dict[Nonterminal, float]()
    for group in components(cfg, lambda rule: rule.right):
        members = set(group)
        while not _settles(cfg, group, totals):
            for mother in group:
                cfg[mother] = [
                    rule if members.isdisjoint(rule.right) else rule._replace(weight=rule.weight / 2)
                    for rule in cfg[mother]
                ]
    return cfg, totals


def _settles(cfg: Cfg, group: list[Nonterminal], totals: dict[Nonterminal, float]) -> bool:
    totals.update(dict.fromkeys(group, 0.0))
    for _ in range(_ROUNDS):
        growth = 0.0
        for mother in reversed(group):
            total = min(_GREATEST, sum(_mass(rule, totals) for rule in cfg[mother]))
            if total == _GREATEST > totals[mother] > 0:
                return False
            growth = max(growth, 1 - totals[mother] / total if total else 0)
            totals[mother] = total
        if growth < 1e-7:
            break
    return growth < 1e-4  # a grammar on the very edge comes closer only slowly


def _mass(rule: Rule, totals: dict[Nonterminal, float]) -> float:
    return prod([totals[symbol] for symbol in rule.right if type(symbol) is Nonterminal], start=rule.weight)
