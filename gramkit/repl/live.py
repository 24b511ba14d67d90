"""While a sentence is typed: its words in colour, and the state of its parse in the toolbar."""

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from gramkit.diagnostics import GramkitError, printable
from gramkit.repl.session import Session
from gramkit.workbench.typist import Glance, SlotTypist, Typist

STYLE = Style.from_dict(
    {
        "known": "ansigreen",
        "unknown": "ansired underline",
        "ruled-out": "ansiyellow strike",
        "bottom-toolbar": "noreverse",
        "title": "ansibrightblack",
        "open": "ansicyan",
        "shelf": "ansimagenta",
        "meaning": "ansigreen",
        "frame": "ansigreen",
    }
)
_NOTHING = Glance([], None, [], False)
_MOST_OPEN = 4


class LiveView(Lexer):
    def __init__(self, session: Session) -> None:
        self._session = session
        self._subject: object = None
        self._typist: Typist | SlotTypist | None = None
        self._last: tuple[str, Glance] = "", _NOTHING

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def colour(number: int) -> StyleAndTextTuples:
            line, done = document.lines[number], 0
            fragments: StyleAndTextTuples = []
            for start, end, status in self._glance(line).pieces if document.line_count == 1 else ():
                fragments += ("", line[done:start]), (f"class:{status}", line[start:end])
                done = end
            return [*fragments, ("", line[done:])]

        return colour

    def invalidation_hash(self) -> int:
        return id(self._session.grammar)

    def toolbar(self, line: str, width: int) -> StyleAndTextTuples:
        glance = self._glance(line)
        rows = self._frame_rows(glance) if self._session.fills_slots else self._parse_rows(glance)
        fragments: StyleAndTextTuples = []
        for title, content in rows.items():
            shown, room = printable(content), max(2, width - 11)
            if len(shown) > room:
                shown = "…" + shown[-room:] if title == "meaning" else shown[:room] + "…"
            fragments += ("class:title", "\n" * bool(fragments) + title.ljust(9)), (f"class:{title}", shown)
        return fragments

    def _frame_rows(self, glance: Glance) -> dict[str, str]:
        frame, world = glance.frame, self._session.world
        rows = {"frame": f"{frame.name}{', complete' * frame.complete}: {frame}" if frame else ""}
        return rows | ({"objects": ", ".join(world.select(frame or {}, closest=True))} if world else {})

    def _parse_rows(self, glance: Glance) -> dict[str, str]:
        rules, shelf = (glance.step.open, glance.step.shelf) if glance.step else ((), ())
        wanted = [f"{rule.category} needs {rule.needed[0]}" for rule in rules[:1]] + [
            f"in {rule.category}" for rule in rules[1:_MOST_OPEN]
        ]
        return {
            "open": "nothing: this is a sentence" if glance.is_sentence else ", ".join(wanted),
            "shelf": ", ".join(f'{tree.category} "{" ".join(tree.words)}"' for tree in shelf),
            "meaning": self._meanings(glance),
        }

    def _meanings(self, glance: Glance) -> str:
        try:
            return "  ·  ".join(str(tree.meaning) for tree in glance.phrases if tree.meaning)
        except GramkitError:  # Enter will report it
            return ""

    def _glance(self, line: str) -> Glance:
        session = self._session
        if line.lstrip().startswith(":") or not line.strip():
            return _NOTHING
        try:
            if self._typist is None or self._subject != (session.grammar, session.start, session.frame):
                self._typist = (
                    SlotTypist(session.grammar, session.frame)
                    if session.fills_slots
                    else Typist(session.grammar, session.start)
                )
                self._subject, self._last = (session.grammar, session.start, session.frame), ("", _NOTHING)
            if line != self._last[0]:
                self._last = line, self._typist.glance(line)
        except GramkitError:
            self._typist = None
            return _NOTHING
        return self._last[1]
