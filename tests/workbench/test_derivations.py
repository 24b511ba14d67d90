import gramkit


def test_steps_say_what_is_complete_open_and_on_the_shelf():
    steps = list(gramkit.derive(gramkit.load("starter"), "does Kim sleep").steps())
    assert [[tree.label for tree in step.completed] for step in steps] == [
        ["Aux#1"],
        ["Name", "NP", "Aux#1"],
        ["V", "VP", "VP", "Clause", "S"],
    ]
    assert [[tree.words for tree in step.shelf] for step in steps] == [[("does",)], [], []]
    assert steps[0].open == (("S", ("Aux#1",), ("Clause",)),)


def test_without_a_reading_the_longest_good_beginning_is_shown():
    derivation = gramkit.derive(gramkit.load("starter"), "Kim writes a letters")
    assert derivation.words_read == 3
    assert str(derivation.tree).endswith("(NP (Det a)))))")
