import pytest

import gramkit
from gramkit.workbench.typist import Typist


@pytest.mark.parametrize(
    ("line", "statuses"),
    [
        ("Kim sl", "known unfinished"),
        ("Kim sleep", "known unfinished"),
        ("Kim sleep ", "known ruled-out"),
        ("Kim zz", "known unknown"),
        ("zz Kim sleeps ", "unknown ruled-out ruled-out"),
        ("well , Kim sleeps", "known known known known"),
    ],
)
def test_statuses_do_not_depend_on_what_was_typed_before(line, statuses):
    typist = Typist(gramkit.load("starter"))
    for earlier in ("Kim writes a letter", *(line[:end] for end in range(len(line)))):
        typist.glance(earlier)
    assert [status for _, _, status in typist.glance(line).pieces] == statuses.split()
