from tests.support import assert_passes, grammar, meanings, trees


def test_a_tree_shows_both_places_with_one_index():
    loaded = grammar('S -> moved V Rest\nRest -> "he" V\nV -> "sleeps" => SLEEP')
    assert trees(loaded, "sleeps he") == ["(S (V#1 sleeps) (Rest he (V#1)))"]
    (reading,) = loaded.parse("sleeps he")
    filler, trace = (tree for tree in reading.tree.subtrees() if tree.category == "V")
    assert trace.is_trace and trace.filler is filler and str(trace.meaning) == "SLEEP"


def test_the_later_of_two_items_is_taken_first():
    loaded = grammar("""
        S -> moved X moved X Pair => Pair
        Pair -> "and" first:X second:X => [first, second]
        words X
            a => A
            b => B
    """)
    assert meanings(loaded, "a b and") == ["[B, A]"]


def test_an_item_comes_down_exactly_once_with_its_features_and_not_across_a_boundary():
    assert_passes("""
        feature f = p | q
        S -> moved X Rest
        Rest -> "wants-p" X[f = p] | "twice" X X | "never" | "deeper" Rest | "inside" Island
        Island -> "plain" X | "own" moved X "then" X
            boundary
        words X
            p [f = p]
            q [f = q]
        tests
            1: p deeper deeper deeper wants-p
            * q wants-p
            * p never
            * p twice
            2: p twice q
            * p inside plain
            * p inside own q then
    """)


def test_movement_within_a_boundary_is_allowed():
    assert_passes("""
        S -> moved X Island X
        Island -> "that" moved X "then" X
            boundary
        X -> "x"
        tests
            1: x that x then
    """)
