"""Generated formulas, each with a function that evaluates it directly. Slow, and obviously right."""

import operator
from typing import NamedTuple

MAPPING = """
mapping
    sort node
    NODE(x: node) => node[id = x]
    RED(x: node) => node[id = x, colour = "red"]
    MARKED(x: node) => mark[node = x]
    LINK(x: node, y: node) => link[source = x, target = y]
    NEAR(x: node, y: node) => LINK(x, y)
    NEAR(x: node, y: node) => LINK(y, x)
    SIZE(x: node, n: number) => node[id = x, size = n]
    COST(x: node, n: number) => mark[node = x, cost = n]
"""
_NAMES = "a", "b", "c", "d"
_COMPARISONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, ">=": operator.ge}


class Tables(NamedTuple):
    node: list
    link: list
    mark: list

    @staticmethod
    def random(random):
        """Only `node` has a key. The others have duplicates, and all have nulls."""

        def some(values):
            return random.choice([*values, *values, None])

        nodes = random.sample(_NAMES, random.randint(0, 4))
        links = [(some(_NAMES), some(_NAMES)) for _ in range(random.randint(0, 7))]
        marks = [(some(_NAMES), some([1, 2, 3])) for _ in range(random.randint(0, 5))]
        rows = [(name, some(["red", "blue"]), some([1, 2, 3])) for name in nodes]
        return Tables(rows, links + links[:2], marks + marks[:1])

    def script(self):
        created = (
            "CREATE TABLE node (id TEXT PRIMARY KEY, colour TEXT, size INTEGER);"
            "CREATE TABLE link (source TEXT, target TEXT); CREATE TABLE mark (node TEXT, cost INTEGER);"
        )
        rows = (f"INSERT INTO {name} VALUES {row};" for name, table in self._asdict().items() for row in table)
        return created + "".join(rows).replace("None", "NULL")


class Generator:
    """Each method gives a text, and a function from the variables' values to a truth value or a set."""

    def __init__(self, random, tables):
        self.random = random
        links = {row for row in tables.link if None not in row}
        self.nouns = {
            "NODE": {name for name, _, _ in tables.node},
            "RED": {name for name, colour, _ in tables.node if colour == "red"},
            "MARKED": {name for name, _ in tables.mark if name},
        }
        self.relations = {"LINK": links, "NEAR": links | {(b, a) for a, b in links}}
        self.measures = {
            "SIZE": {(name, size) for name, _, size in tables.node if size},
            "COST": {row for row in tables.mark if None not in row},
        }

    def formula(self, depth, names):
        kind = self.random.choice(["relation", "compare", "equal", *["not", "both", "all", "exists"] * (depth > 0)])
        if kind == "relation":
            (relation, pairs), (a, left), (b, right) = self.pick(self.relations), *self.two(self.thing, depth, names)
            return f"{relation}({a}, {b})", lambda at: any((x, y) in pairs for x in left(at) for y in right(at))
        if kind == "equal":
            (a, left), (b, right) = self.two(self.thing, depth, names)
            return f"{a} == {b}", lambda at: bool(left(at) & right(at))
        if kind == "compare":
            (sign, test), (a, left), (b, right) = self.pick(_COMPARISONS), *self.two(self.number, depth, names)
            return f"{a} {sign} {b}", lambda at: any(test(x, y) for x in left(at) for y in right(at))
        if kind == "not":
            text, holds = self.formula(depth - 1, names)
            return f"not ({text})", lambda at: not holds(at)
        if kind == "both":
            sign, join = self.pick({"and": operator.and_, "or": operator.or_, "implies": operator.le})
            (a, left), (b, right) = self.two(self.formula, depth - 1, names)
            return f"({a}) {sign} ({b})", lambda at: join(left(at), right(at))
        name, quantify = f"x{len(names)}", all if kind == "all" else any
        (domain, members), (body, holds) = self.set(depth - 1, names), self.formula(depth - 1, [*names, name])
        return f"{kind} {name} in {domain}: {body}", lambda at: quantify(holds(at | {name: x}) for x in members(at))

    def thing(self, depth, names):
        if depth > 0 and self.random.random() < 0.2:
            return self.set(depth - 1, names)
        if names and self.random.random() < 0.85:
            name = self.random.choice(names)
            return name, lambda at: {at[name]}
        constant = self.random.choice(_NAMES)
        return f'"{constant}"', lambda _: {constant}

    def set(self, depth, names):
        kind = self.random.choice(["noun", *["subset", "subset", "union", "top", "image"] * (depth > 0)])
        if kind == "noun":
            noun, members = self.pick(self.nouns)
            return noun, lambda _: members
        text, members = self.set(depth - 1, names)
        if kind == "subset":
            name = f"x{len(names)}"
            body, holds = self.formula(depth - 1, [*names, name])
            return f"{{{name} in {text} | {body}}}", lambda at: {x for x in members(at) if holds(at | {name: x})}
        if kind == "union":
            other, others = self.set(depth - 1, names)
            return f"union({text}, {other})", lambda at: members(at) | others(at)
        if kind == "image":
            relation, pairs = self.pick(self.relations)
            return f"{relation}({text})", lambda at: {y for x, y in pairs if x in members(at)}
        (measure, pairs), rank, is_most = (
            self.pick(self.measures),
            self.random.randint(1, 3),
            self.random.random() < 0.5,
        )

        def top(at):
            found = [(x, value) for x, value in pairs if x in members(at)]
            best = sorted((value for _, value in found), reverse=is_most)[:rank]
            return {x for x, value in found if value in best}

        return f"top({rank}, {'most' if is_most else 'least'}({measure}), {text})", top

    def number(self, depth, names):
        kind = self.random.choice(["given", "measure", *["count", "sum", "average"] * (depth > 0)])
        if kind == "given":
            number = self.random.randint(0, 3)
            return str(number), lambda _: {number}
        measure, pairs = self.pick(self.measures)
        text, members = (self.thing if kind == "measure" else self.set)(depth - 1, names)

        def values(at):
            return [value for x, value in pairs if x in members(at)]

        return {
            "measure": (f"{measure}({text})", lambda at: set(values(at))),
            "count": (f"count({text})", lambda at: {len(members(at))}),
            "sum": (f"sum({measure}, {text})", lambda at: {sum(values(at))}),
            "average": (f"average({measure}, {text})", lambda at: {sum(v) / len(v) for v in [values(at)] if v}),
        }[kind]

    def pick(self, options):
        return self.random.choice(list(options.items()))

    def two(self, make, depth, names):
        return make(depth, names), make(depth, names)
