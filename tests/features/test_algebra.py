from hypothesis import given
from hypothesis import strategies as st

from gramkit.features.domains import Domain
from gramkit.features.freezing import freeze
from gramkit.features.unification import unify
from gramkit.features.values import Choice, Mask, Variable, structure
from tests.support import grammar

_VALUES = st.recursive(
    st.one_of(
        st.sampled_from("ab"),
        st.builds(Variable, st.integers(0, 2)),
        st.builds(Choice, st.just(1), st.integers(1, 7).map(Mask)),
    ),
    lambda inner: st.dictionaries(st.sampled_from("fgh"), inner).map(structure),
    max_leaves=6,
)


def unified(a, b):
    bindings = {}
    both = unify(a, b, bindings)
    return both and freeze([structure({"value": both, **{str(n): Variable(n) for n in range(3)}})], bindings, 10, 50)


@given(_VALUES, _VALUES)
def test_unification_does_not_depend_on_the_order(a, b):
    assert unified(a, b) == unified(b, a)


def test_a_structure_cannot_contain_itself():
    assert unify(Variable(0), structure({"f": Variable(0)}), {}) is None


@given(st.integers(1, 2**12 - 2))
def test_a_described_choice_reads_back_as_itself(mask):
    described = Domain((("nom", "dat", "acc"), ("sg", "pl"), ("m", "f"))).describe(mask)
    loaded = grammar(f"feature agr = (nom | dat | acc) * (sg | pl) * (m | f)\nwords S\n    w [agr = {described}]")
    assert loaded._engine.lexicon.token("w").analyses[0].label.by_name["agr"].bits == mask
