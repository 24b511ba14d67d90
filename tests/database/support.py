import gramkit
from tests.support import grammar


def answers(database, mapping, *meanings, **arguments):
    """Each meaning is that of a sentence of one word. A declined one gives its reason."""
    words = "".join(f"    q{at} => {each}\n" for at, each in enumerate(meanings))
    with gramkit.Dialogue(grammar(f'use "dialogue"\n{mapping}\nwords S\n{words}', **arguments), database) as dialogue:
        turns = [dialogue.ask(f"q{at}") for at in range(len(meanings))]
    return [turn.reason or turn.answer for turn in turns]
