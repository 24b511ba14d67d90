"""A slow and obviously right parser: it tries every rule on every stretch of words, down to a fixed depth.

The shelf is a tuple of (category, value), in which an item that was taken leaves None behind.
"""

from collections import Counter
from functools import cache
from math import inf, log

from tests.generated import VALUES

_PLENTY = 10**12


def count(rules, words, depth=24):
    """A count that still grows with the depth allowed is infinite."""
    totals = _Parser(rules, words, keeps_trees=False)
    shallow, deep = (sum(totals.sentences(each).values()) for each in (depth, depth + 12))
    return deep if shallow == deep < _PLENTY else inf


def readings(rules, words, depth=24):
    """Each tree with its score. Only for a sentence that has few."""
    found = _Parser(rules, words, keeps_trees=True).sentences(depth)
    return sorted((tree, round(score, 6) + 0.0) for (_, _, tree, score), times in found.items() for _ in range(times))


class _Parser:
    def __init__(self, rules, words, keeps_trees):
        self.rules, self.words, self.keeps_trees = rules, words, keeps_trees
        self.constituents = cache(self.constituents)

    def sentences(self, depth):
        return self.constituents("S", 0, len(self.words), (), depth)

    def constituents(self, category, start, end, shelf, depth):
        """How often each (value, shelf afterwards, tree, score) comes about."""
        found = Counter()
        waiting = [at for at, item in enumerate(shelf) if item and item[0] == category]
        if start == end and waiting:
            top = waiting[-1]
            found[shelf[top][1], (*shelf[:top], None, *shelf[top + 1 :]), f"({category})" * self.keeps_trees, 0] += 1
        own = [rule for rule in self.rules if rule.mother == category and depth]
        for rule in own:
            visible = () if rule.boundary else shelf
            weight = log(rule.weight / sum(each.weight for each in own)) * self.keeps_trees
            for variables, after, trees, score, times in self.daughters(rule.right, start, end, visible, {}, depth - 1):
                if not any(after[len(visible) :]):
                    value = variables.get(rule.value, VALUES) if isinstance(rule.value, str) else rule.value
                    left = shelf if rule.boundary else after[: len(shelf)]
                    key = value, left, f"({category}{trees})" * self.keeps_trees, score + weight
                    found[key] = min(found[key] + times, _PLENTY)
        return found

    def daughters(self, right, start, end, shelf, variables, depth):
        if not right:
            if start == end:
                yield variables, shelf, "", 0, 1
            return
        for middle in range(start, end + 1):
            for bound, after, tree, score, times in self.daughter(right[0], start, middle, shelf, variables, depth):
                for *rest, trees, scores, more in self.daughters(right[1:], middle, end, after, bound, depth):
                    yield *rest, f" {tree}{trees}", score + scores, times * more

    def daughter(self, part, start, end, shelf, variables, depth):
        if isinstance(part, str):
            if self.words[start:end] == (part,):
                yield variables, shelf, part, 0, 1
            return
        is_variable = isinstance(part.value, str)
        for (own, after, tree, score), times in self.constituents(part.category, start, end, shelf, depth).items():
            value = own & (variables.get(part.value, VALUES) if is_variable else part.value)
            is_only_traces = start == end and after != shelf
            if value and (not part.check or own & part.check) and not (part.moved and is_only_traces):
                bound = variables | {part.value: value} if is_variable else variables
                yield bound, (*after, (part.category, value)) if part.moved else after, tree, score, times
