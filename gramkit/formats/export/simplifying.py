"""Rewrites rules into a form that every consumer takes and a person can read. The language stays the same."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, Symbol, components, productive, start_of, trimmed, unfold
from gramkit.formats.export.weights import masses

_LONGEST_FLATTENED = 12


def without_empties(cfg: Cfg) -> tuple[Cfg, float | None]:
    """Also gives the weight of the empty sentence, if there is one. No rule may have many daughters."""
    silent = {
        mother: [rule for rule in rules if len(rule.daughters) == len(rule.right) and not mother.is_spoken]
        for mother, rules in cfg.items()
    }
    empty = _empty_weights(silent)

    def shortened(rule: Rule) -> list[Rule]:
        versions = [rule]
        for at, symbol in reversed(list(enumerate(rule.right))):
            if symbol in empty:
                versions += [
                    Rule(each.right[:at] + each.right[at + 1 :], each.weight * empty[symbol], each.place)
                    for each in versions
                ]
        return [each for each in versions if each.right]

    spoken = {mother: [each for rule in rules for each in shortened(rule)] for mother, rules in cfg.items()}
    return trimmed(spoken), empty.get(start_of(cfg))


def _empty_weights(silent: Cfg) -> Mapping[Symbol, float]:
    nullable = productive(silent)
    kept = {mother: rules for mother, rules in silent.items() if mother in nullable}
    totals = masses(
        {mother: [rule for rule in rules if nullable.issuperset(rule.daughters)] for mother, rules in kept.items()}
    )
    return dict(totals.items())


def without_cycles(cfg: Cfg) -> Cfg:
    """Nonterminals that rewrite to each other have the same language, so one can stand for all."""
    return _merged(cfg, components(cfg, lambda rule: rule.right if len(rule.right) == 1 else ()), unite=True)


def without_duplicates(cfg: Cfg, weighted: bool) -> Cfg:
    """Merges the variants of a category whose rules are the same, once their daughters are merged too."""
    classes: dict[Symbol, Hashable] = {mother: mother.category for mother in cfg}
    groups = _grouped({mother: mother.category for mother in cfg})

    def content(mother: Nonterminal) -> Hashable:
        return frozenset(
            [(*map(classes.get, rule.right, rule.right), weighted and f"{rule.weight:.6g}") for rule in cfg[mother]]
        )

    while True:
        classes.update({mother: number for number, group in enumerate(groups) for mother in group})
        finer = [
            part
            for group in groups
            for part in (_grouped({mother: content(mother) for mother in group}) if len(group) > 1 else [group])
        ]
        if len(finer) == len(groups):
            return _merged(cfg, groups, unite=False)
        groups = finer


def _grouped(keys: Mapping[Nonterminal, Hashable]) -> list[list[Nonterminal]]:
    groups: dict[Hashable, list[Nonterminal]] = {}
    for mother, key in keys.items():
        groups.setdefault(key, []).append(mother)
    return list(groups.values())


def _merged(cfg: Cfg, groups: list[list[Nonterminal]], unite: bool) -> Cfg:
    """A member that is no helper leads its group, if there is one. To `unite` is to give it the rules of all."""
    led = {min(group, key=lambda mother: bool(mother.part)): group for group in groups}
    leaders: dict[Symbol, Nonterminal] = {mother: leader for leader, group in led.items() for mother in group}

    def rules_of(leader: Nonterminal) -> Iterator[Rule]:
        for mother in led[leader] if unite else [leader]:
            for rule in cfg[mother]:
                right = tuple(map(leaders.get, rule.right, rule.right))
                if right != (leader,):
                    yield Rule(right, rule.weight, rule.place)

    return unfold(leaders[start_of(cfg)], rules_of)


def with_few_helpers(cfg: Cfg) -> Cfg:
    """Writes out a helper where that repeats no choice: if it has one rule, or ends the one rule that uses it."""

    def written_out(rule: Rule) -> Rule:
        right: list[Symbol] = []
        pending, weight = list(reversed(rule.right)), rule.weight
        while pending:
            symbol = pending.pop()
            if type(symbol) is Nonterminal and symbol.part and len(cfg[symbol]) == 1:
                pending += reversed(cfg[symbol][0].right)
                weight *= cfg[symbol][0].weight
            else:
                right.append(symbol)
        return Rule(tuple(right), weight, rule.place)

    longer = unfold(start_of(cfg), lambda mother: map(written_out, cfg[mother]))
    uses = Counter(symbol for rules in longer.values() for rule in rules for symbol in rule.daughters)

    def flattened(mother: Nonterminal) -> Iterator[Rule]:
        pending = [(rule, 0) for rule in reversed(longer[mother])]
        while pending:
            rule, depth = pending.pop()
            last = rule.right[-1]
            if type(last) is Nonterminal and last.part and uses[last] == 1 and depth < _LONGEST_FLATTENED:
                pending += [
                    (Rule(rule.right[:-1] + each.right, rule.weight * each.weight, each.place or rule.place), depth + 1)
                    for each in reversed(longer[last])
                ]
            else:
                yield rule

    return unfold(start_of(longer), flattened)


def with_empty_sentence(cfg: Cfg, weight: float) -> Cfg:
    """The only empty rule is then one of a start that no rule uses."""
    start = start_of(cfg)
    if any(start in rule.right for rules in cfg.values() for rule in rules):
        return {replace(start, part="or nothing"): [Rule((start,)), Rule((), weight)], **cfg}
    return cfg | {start: [*cfg[start], Rule((), weight)]}
