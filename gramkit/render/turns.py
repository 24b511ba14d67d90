"""A turn of a dialogue, stage by stage."""

from collections.abc import Iterator
from typing import Any

from gramkit.dialogue.turns import Turn

_LABEL = 16


def turn_object(turn: Turn, with_stages: bool) -> dict[str, Any]:
    described = {
        "text": turn.text,
        "reply": turn.reply,
        "answer": turn.answer,
        "sql": turn.sql,
        "parameters": turn.parameters,
        "reason": turn.reason,
    }
    stages = {
        "reading": turn.reading and str(turn.reading.meaning),
        "antecedents": [
            {"anaphor": each.anaphor, "phrase": each.phrase, "referent": str(each.referent)}
            for each in turn.antecedents
        ],
        "presuppositions": [each._asdict() for each in turn.presuppositions],
        "meaning": turn.meaning and str(turn.meaning),
    }
    return described | stages if with_stages else described


def stage_lines(turn: Turn) -> Iterator[tuple[str, str]]:
    """Each with its style."""
    return ((f"  {label:<{_LABEL}}{text}", style) for label, text, style in _stages(turn))


def _stages(turn: Turn) -> Iterator[tuple[str, str, str]]:
    if turn.reading:
        yield "reading", str(turn.reading.meaning), "meaning"
    for each in turn.antecedents:
        rule = f", by the rule at line {each.rule.line}" if each.rule else ""
        yield "antecedent", f'"{each.anaphor}" takes up "{each.phrase}"{rule}', ""
    for check in turn.presuppositions:
        label = "implicature" if check.kind == "indefiniteness" else "presupposition"
        yield (
            label,
            f'{check.kind} of "{check.phrase}" {"holds" if check.holds else "fails"}',
            "" if check.holds else "yellow",
        )
    if turn.meaning and turn.reading and turn.meaning != turn.reading.meaning:
        yield "question", str(turn.meaning), "meaning"
    for query in turn.sql.split("\n") if turn.sql else ():
        yield "sql", query, "aside"
    if turn.parameters:
        yield "parameters", ", ".join(f"{name} = {value!r}" for name, value in turn.parameters.items()), "aside"
    if turn.answer is not None:
        yield "answer", str(turn.answer).lower() if isinstance(turn.answer, bool) else str(turn.answer), ""
