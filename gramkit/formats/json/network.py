"""The network's links and transitions."""

from collections.abc import Sequence

from gramkit.formats.json.values import Domains, Json
from gramkit.network.data import Argument, CallGoal, Goal, Network, Transition

_STEPS = {"": "one", "*": "zero_or_more", "+": "one_or_more"}


def describe_network(network: Network, concepts: Sequence[str], domains: Domains) -> Json:
    links = [
        {
            "source": concepts[link.source],
            "relation": link.relation,
            "target": concepts[link.target],
            "attributes": {name: domains.value(value) for name, value in link.attributes},
        }
        for link in network.links
    ]
    transitions = {name: _transition(each, domains) for name, each in network.transitions.items()}
    return {"links": links, "transitions": transitions}


def _transition(transition: Transition, domains: Domains) -> Json:
    return {
        "parameters": [
            {"name": _variable(number), "domain": domains.names[domain]}
            for number, domain in enumerate(transition.domains)
        ],
        "clauses": [{"goals": [_goal(goal, domains) for goal in clause.goals]} for clause in transition.clauses],
    }


def _goal(goal: Goal, domains: Domains) -> Json:
    arguments = [_argument(argument, domains) for argument in goal.arguments]
    if isinstance(goal, CallGoal):
        return {"kind": "call", "transition": goal.transition, "arguments": arguments}
    source, target, *values = arguments
    return {
        "kind": "link",
        "source": source,
        "relation": goal.relation,
        "steps": _STEPS[goal.repeat],
        "target": target,
        "attributes": dict(zip(goal.attributes, values, strict=True)),
    }


def _argument(argument: Argument, domains: Domains) -> Json:
    return {"kind": "variable", "name": _variable(argument)} if isinstance(argument, int) else domains.value(argument)


def _variable(number: int) -> str:
    return f"?{number + 1}"
