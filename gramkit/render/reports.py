"""Explanations, findings and test runs as plain text, JSON and JUnit XML."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree import ElementTree

from gramkit.chart.results import write_count
from gramkit.diagnostics import Diagnostic, Location, listing, plural, printable
from gramkit.render.frames import frame_lines
from gramkit.workbench.coverage import Part
from gramkit.workbench.explaining import Explanation
from gramkit.workbench.messages import count_readings
from gramkit.workbench.suites import Outcome

MOST_EXPLAINED = 25
"""Failures of one run. When more fail, they mostly fail alike."""
_MOST_CAUSES = 3


def explanation_lines(explanation: Explanation) -> Iterator[str]:
    result = explanation.result
    if result is None:
        yield from frame_lines(explanation.frames)
        yield from (line for cause in explanation.causes for line in cause.message.split("\n"))
        return
    yield f'{count_readings(write_count(result.count))}: "{" ".join(result.words)}"'
    for number, cause in enumerate(explanation.causes if result else explanation.causes[:_MOST_CAUSES], 1):
        if result:
            yield f"{number}. {cause.message}"
        else:
            yield from f"{'' if result.unknown else 'nearest: ' if number == 1 else 'or: '}{cause.message}".split("\n")
    if explanation.fragments:
        yield "fragments: " + " ".join(f"[{tree.category} {' '.join(tree.words)}]" for tree in explanation.fragments)


def explanation_object(text: str, explanation: Explanation) -> dict[str, Any]:
    causes = [
        {
            "kind": each.kind,
            "message": each.message,
            **_place(each.location),
            "words": each.words,
            "repair": each.repair,
        }
        for each in explanation.causes
    ]
    return {"text": text, "causes": causes, "fragments": list(map(str, explanation.fragments))}


def finding_object(finding: Diagnostic) -> dict[str, Any]:
    at = finding.location
    described = {"code": finding.code, "severity": finding.severity, "message": finding.message}
    return described | _place(at) | {"column": at and at.column, "hint": finding.hint}


def findings_summary(findings: Sequence[Diagnostic]) -> str:
    counts = Counter(finding.severity for finding in findings)
    return listing((plural(count, severity) for severity, count in sorted(counts.items())), "and") or "no findings"


def failure_lines(outcomes: Sequence[Outcome]) -> Iterator[str]:
    for outcome, details in failures(outcomes):
        yield f"FAIL {outcome.location.file}:{outcome.location.line}: {outcome.text}"
        yield from (f"  {line}" for line in details.split("\n"))


def failures(outcomes: Sequence[Outcome]) -> list[tuple[Outcome, str]]:
    failed = [outcome for outcome in outcomes if not outcome.passed]
    return [
        (each, f"{each.message}\n{each.explanation if at < MOST_EXPLAINED else ''}".strip())
        for at, each in enumerate(failed)
    ]


def tally(outcomes: Sequence[Outcome]) -> str:
    passed = sum(outcome.passed for outcome in outcomes)
    return f"{passed} passed, {len(outcomes) - passed} failed"


def coverage_lines(parts: Sequence[Part]) -> Iterator[str]:
    yield from (
        f"UNUSED {each.location.file}:{each.location.line}: {each.kind} {each.name}" for each in parts if not each.used
    )
    total, used = Counter(each.kind for each in parts), Counter(each.kind for each in parts if each.used)
    yield "the tests use " + listing(
        (f"{used[kind]:,} of {plural(total[kind], kind)}" for kind in sorted(total)), "and"
    )


def junit(name: str, outcomes: Sequence[Outcome]) -> bytes:
    details = {id(outcome): text for outcome, text in failures(outcomes)}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root, "testsuite", name=_xml(name), tests=str(len(outcomes)), failures=str(len(details)), errors="0"
    )
    for outcome in outcomes:
        file, line = _xml(outcome.location.file), str(outcome.location.line)
        case = ElementTree.SubElement(
            suite, "testcase", classname=file, name=f"{line}: {_xml(outcome.text)}", file=file, line=line
        )
        if not outcome.passed:
            lines = list(map(_xml, details[id(outcome)].split("\n")))
            ElementTree.SubElement(case, "failure", message=lines[0]).text = "\n".join(lines)
    ElementTree.indent(root)
    written: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return written


def _xml(text: str) -> str:
    return printable(text).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")


def _place(location: Location | None) -> dict[str, Any]:
    return {"file": location and location.file, "line": location and location.line}
