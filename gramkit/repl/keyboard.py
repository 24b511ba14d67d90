"""Keeps the keys that are typed while no prompt is reading them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def typing_ahead() -> Iterator[None]:
    """In line mode a terminal would swallow Ctrl-D, and echo other keys into the output. Ctrl-C still interrupts."""
    if sys.platform == "win32" or not sys.stdin.isatty():
        yield
        return
    import termios
    import tty

    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin, termios.TCSANOW)
    try:
        yield
    finally:
        with suppress(termios.error):  # the terminal may have been closed
            termios.tcsetattr(sys.stdin, termios.TCSANOW, before)
