"""Tells what the readings of an ambiguous sentence differ in."""

from itertools import islice

from gramkit.chart.results import Result, write_count
from gramkit.readings import Tree
from gramkit.workbench.anatomy import label_of, production_of
from gramkit.workbench.decisions import Decision
from gramkit.workbench.explaining.case import Case, Cause, a

_READINGS_SEARCHED_FOR_A_CYCLE = 50


def tell_decision(case: Case, result: Result, decision: Decision) -> Cause:
    production, how = decision._production, ""
    if production and production.rule:
        how = f" by rule {decision.how or case.mother(production)} ({case.cite(production.place)})"
    elif production:
        how = f"{decision.how} ({case.cite(production.place)})"
    share = f"{write_count(decision.count)} of {write_count(result.count)} readings"
    message = f"{case.phrase(decision.start, decision.end)} is {a(decision.category)}{how} in {share}"
    location = case.location(production.place) if production else None
    return Cause("ambiguity", message, tuple(range(decision.start, decision.end)), location)


def tell_cycle(case: Case, result: Result) -> Cause:
    for reading in islice(result, _READINGS_SEARCHED_FOR_A_CYCLE):
        for tree in reading.tree.subtrees():
            if (production := production_of(tree)) and _repeats_itself(tree):
                message = f"{case.rule(production)} can apply to {case.constituent(tree)} again and again"
                return Cause("cycle", message, tuple(range(tree.start, tree.end)), case.location(production.place))
    return Cause("cycle", "a rule can apply again and again without reading a word; lint finds it")


def _repeats_itself(tree: Tree) -> bool:
    inner = (each for each in islice(tree.subtrees(), 1, None) if (each.start, each.end) == (tree.start, tree.end))
    empty = [str(child) for child in tree.children if isinstance(child, Tree) and child.start == child.end]
    return any(label_of(each) is label_of(tree) for each in inner) or len(empty) > len(set(empty)) + 2
