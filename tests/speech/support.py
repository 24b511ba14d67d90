"""A small grammar of commands, and short ways to write a lattice."""

from itertools import product

from gramkit import Lattice, Link

COMMANDS = """
option meanings = hlds
option referring = NP

S -> Verb NP => Verb + [Mood = imp, Patient = NP]
    name command
S -> "where" "is" NP => locate(@l) + [Mood = int, Patient = NP]
    name question
NP -> "the" N
N -> Noun
N -> Colour N => N + [Modifier = Colour]

words Verb
    take => take
    shake => shake
    "pick up" => take
words Noun
    mug => mug
    rug => rug
    ball => ball
words Colour
    red => red
    green => green

network
    mug, rug, ball is-a thing
    mug, rug, ball value-of type
    red, green value-of colour
    take, shake, locate is-a action

output
    action => "{name}({Patient})"
    thing => "[{Modifier} ]{name}"
"""


def sausage(*slots):
    """Each slot is a word, or maps words (None for silence) to scores."""
    slots = [{slot: 0.0} if isinstance(slot, str) else slot for slot in slots]
    return Lattice(Link(at, at + 1, word, score) for at, slot in enumerate(slots) for word, score in slot.items())


def random_lattice(random, words, nodes=5):
    links = []
    for source in range(nodes - 1):
        targets = [source + 1, *random.choices(range(source + 1, nodes), k=random.randint(0, 2))]
        links += (Link(source, target, random.choice([*words, *words, None]), -random.random()) for target in targets)
    return Lattice(links)


def paths(lattice):
    """The words of each path, with its score."""
    reaching = {lattice.start: [((), 0.0)]}
    for node, links in list(lattice.entering.items())[1:]:
        ways = (pair for link in links for pair in product(reaching[link.source], [link]))
        reaching[node] = [
            ((*words, link.word) if link.word else words, score + link.score) for (words, score), link in ways
        ]
    return reaching[lattice.end]


def outputs(result):
    return [reading.output for reading in result]
