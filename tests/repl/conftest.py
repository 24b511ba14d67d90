import os
import shutil

import pytest

from tests.repl.terminal import Terminal
from tests.support import GRAMKIT


@pytest.fixture
def repl(tmp_path):
    """Starts the REPL in a terminal, and waits for its prompt."""
    if not shutil.which("tmux"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("tmux is not installed")
    terminals = []

    def start(*arguments):
        folder = tmp_path / str(len(terminals))
        folder.mkdir()
        terminals.append(Terminal(folder, [*GRAMKIT, "repl", *arguments]))
        terminals[-1].wait_for(">")
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.close()
