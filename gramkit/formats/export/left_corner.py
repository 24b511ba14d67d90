"""Removes left recursion from rules that have no empties and no cycles."""

from dataclasses import replace

from gramkit.formats.export.cfg import Cfg, Nonterminal, Rule, Symbol, groups_by_member, start_of, unfold


def without_left_recursion(cfg: Cfg, most: int) -> Cfg:
    """The left-corner transform, kept to the nonterminals that need it. It leaves empty rules.

    A becomes "a B that starts some other way, then what makes an A of a B".
    """
    group_of = groups_by_member(cfg, lambda rule: rule.right[:1])
    openings: Cfg = {mother: [] for mother in cfg}
    growths: dict[Symbol, dict[Nonterminal, list[Rule]]] = {}
    for mother, rules in cfg.items():
        for rule in rules:
            if group_of.get(rule.right[0]) is group_of[mother]:
                growths.setdefault(rule.right[0], {}).setdefault(mother, []).append(rule._replace(right=rule.right[1:]))
            else:
                openings[mother].append(rule)
    result: Cfg = {}

    def helper(like: Nonterminal, part: str, rules: list[Rule]) -> Nonterminal:
        result[new := replace(like, part=part)] = rules
        return new

    cores = {mother: helper(mother, "core", openings[mother]) for mother in cfg if mother in growths}
    steps = {
        corner: [(helper(mother, "step", rules), mother, rules[0].place) for mother, rules in growths[corner].items()]
        for corner in cores
    }

    def rules_of(goal: Nonterminal) -> list[Rule]:
        if goal in result or goal not in cores:
            return result[goal] if goal in result else cfg[goal]
        tails = {corner: helper(goal, "tail", [Rule(())] * (corner is goal)) for corner in group_of[goal]}
        for corner, tail in tails.items():
            result[tail] += [Rule((step, tails[mother]), 1.0, place) for step, mother, place in steps[corner]]
        return [
            Rule((cores[corner], tail), 1.0, openings[corner][0].place)
            for corner, tail in tails.items()
            if openings[corner]
        ]

    return unfold(start_of(cfg), rules_of, most)
