"""Spreads the features of a category's atoms over one flat list: `agr` is the result's, and `NP.agr` an argument's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gramkit.compiler.ccg.shapes import Shape, atoms_of, categories_in
from gramkit.features.values import BUILT_BY
from gramkit.model import expressions as ex
from gramkit.model.expressions import Feature, Name
from gramkit.model.grammar import FeatureDeclaration, Model
from gramkit.model.rules import Category, Daughter, Paradigm, Repeat, RightSide, Rule, Word
from gramkit.source import Span

PLAIN = "plain"
TAGS = (PLAIN, "forward", "backward", "raised", "final")
"""How a constituent was built. The normal form keeps some from combining further."""


class Features:
    def __init__(self, model: Model) -> None:
        self._is_typed = not model.imported
        self._declared = {each.name.text for each in model.features}
        self._somewhere = Span(model.sources[0], 0, 0)
        self._of_atom: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._used: dict[str, str] = {}
        self.has_final = any(each.kind.text in ("filler", "fragment") for each in model.relaxations)
        in_templates = [
            feature for template in model.templates for line in template.entries for feature in line.features
        ]
        for atom in (atom for category in categories_in(model) for atom in atoms_of(category)):
            self._note(atom.name, atom.features)
        for rule in model.rules:
            for clauses in (rule.clauses, *(subrule.clauses for subrule in rule.subrules)):
                self._note(rule.mother.name, clauses.sets)
        for entry in (*model.entries, *(line for template in model.templates for line in template.entries)):
            inflects = any(isinstance(form, Paradigm) for form in entry.forms)
            self._note(entry.category, [*entry.features, *in_templates * inflects])

    def declarations(self) -> Iterator[FeatureDeclaration]:
        if self._is_typed:
            at = self._somewhere
            yield FeatureDeclaration(Name(BUILT_BY, at), (tuple(Name(f"({tag})", at) for tag in TAGS),))
            yield from (FeatureDeclaration(Name(name, at), type=(Name(base, at),)) for name, base in self._used.items())

    def flattened(self, rule: Rule) -> Rule:
        """One of the author's rules."""
        mother = self._flat(rule.mother, is_mother=True)
        return replace(rule, mother=mother, right=self._right(rule.right))

    def shared(self, shape: Shape, keys: Sequence[str], span: Span, tags: Sequence[str] = ()) -> Category:
        """With a variable for every feature of every atom that has a key. Atoms with the same key share theirs."""
        features = [
            Feature(Name(self._name(prefix, feature), span), ex.Variable(f"?{key}-{feature}", span))
            for atom, prefix, key in zip(shape.atoms, _prefixes(shape), keys, strict=False)
            for feature in self._of_atom[atom]
        ]
        return Category(Name(str(shape), span), (*features, *self.tagged(tags, span)))

    def tagged(self, tags: Sequence[str], span: Span) -> list[Feature]:
        """An imported grammar has no choices, so there each tag is a truth value of its own."""
        if not tags or len(tags) == len(TAGS):
            return []
        if self._is_typed:
            names = tuple(Name(f"({tag})", span) for tag in tags)
            return [Feature(Name(BUILT_BY, span), ex.Operation("|", names, span) if names[1:] else names[0])]
        truths = {tag: False for tag in TAGS[1:] if tag not in tags} | ({tags[0]: True} if len(tags) == 1 else {})
        return [Feature(Name(f"{BUILT_BY}{tag}", span), ex.Literal(truth, span)) for tag, truth in truths.items()]

    def _note(self, category: Name | None, features: Sequence[Feature]) -> None:
        if category:
            known = (each.name.text for each in features if each.name.text in self._declared or not self._is_typed)
            self._of_atom[category.text].update(dict.fromkeys(known))

    def _name(self, prefix: str, feature: str) -> str:
        if prefix and feature in self._declared:
            self._used[prefix + feature] = feature
        return prefix + feature if feature in self._declared or not self._is_typed else feature

    def _flat(self, category: Category, is_mother: bool) -> Category:
        if not category.slashes:
            return category
        shape, atoms = Shape.of(category), atoms_of(category)
        span = category.name.span.through(category.slashes[-1].span)
        width = _modified_width(shape, atoms) if is_mother else 0
        features = list(self.shared(shape, [f"same{at}" for at in range(width)] * 2, span).features)
        for atom, prefix in list(zip(atoms, _prefixes(shape), strict=True))[2 * width :]:
            given = {each.name.text for each in atom.features}
            features += (
                Feature(replace(each.name, text=self._name(prefix, each.name.text)), each.value)
                for each in atom.features
            )
            # Unsaid, a collection would be empty, and the category would ask for an empty one.
            unsaid = (name for name in self._of_atom[atom.name.text] if name not in given and prefix and self._is_typed)
            features += (Feature(Name(self._name(prefix, name), span), ex.Wildcard(span)) for name in unsaid)
        return Category(Name(str(shape), span), tuple(features))

    def _right(self, right: RightSide) -> RightSide:
        match right:
            case Word():
                return right
            case Daughter(category):
                flat = self._flat(category, is_mother=False)
                inner = self.tagged(TAGS[:-1], flat.name.span) if self.has_final else []
                return replace(right, category=replace(flat, features=(*flat.features, *inner)))
            case Repeat(part):
                return replace(right, part=self._right(part))
        return type(right)(tuple(map(self._right, right.parts)))


def _modified_width(shape: Shape, atoms: Sequence[Category]) -> int:
    """In a modifier, `X/X` or `X\\X/Y` without brackets on either X, the number of atoms in X. Otherwise 0."""
    results = (Shape(shape.result, shape.slots[:at]) for at in range(len(shape.slots)))
    widths = (len(result.atoms) for result, slot in zip(results, shape.slots, strict=True) if result == slot.argument)
    return max((width for width in widths if not any(atom.features for atom in atoms[: 2 * width])), default=0)


def _prefixes(shape: Shape) -> list[str]:
    """An argument goes by its atom's name, and by a number from the second of that name on."""
    seen, prefixes = Counter[str](), [""]
    for atom in shape.atoms[1:]:
        seen[atom] += 1
        prefixes.append(f"{atom}{seen[atom] if seen[atom] > 1 else ''}.")
    return prefixes
