"""Drives a program in a real terminal."""

import os
import shlex
import subprocess
import time

_PATIENCE = 30


class Terminal:
    def __init__(self, folder, command, width=110, height=200):
        self._tmux = ["tmux", "-u", "-f", os.devnull, "-S", str(folder / "tmux")]
        line = shlex.join(map(str, command)) + "; echo status $?; stty -a; sleep 60"
        self._run("new-session", "-d", "-x", width, "-y", height, "-c", folder, line)

    def type(self, text, *keys):
        if text:
            self._run("send-keys", "-l", "--", text)
        if keys:
            self._run("send-keys", *keys)

    def enter(self, line):
        self.type(line, "Enter")

    def screen(self, colours=False):
        return self._run("capture-pane", "-p", "-J", "-S", "-", *["-e"] * colours)

    def wait_for(self, text, times=1, colours=False):
        deadline = time.monotonic() + _PATIENCE
        while (screen := self.screen(colours)).count(text) < times:
            assert time.monotonic() < deadline, f"{text!r} never appeared in:\n{screen.rstrip()}"
            time.sleep(0.03)
        return screen

    def close(self):
        self._run("kill-server")

    def _run(self, *arguments):
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"} | {"LC_ALL": "C.UTF-8"}
        return subprocess.check_output([*self._tmux, *map(str, arguments)], text=True, env=environment)
