"""The commands that bring the workbench's tools into the REPL."""

from itertools import islice
from pathlib import Path

from gramkit.render import reports
from gramkit.repl.arguments import number, numbered
from gramkit.repl.session import Session
from gramkit.workbench import explaining, generating, linting, nets
from gramkit.workbench.decisions import decide, decisions
from gramkit.workbench.saving import frame_test, save_test, sentence_test
from gramkit.workbench.suites import run_tests


def why(session: Session, sentence: str) -> None:
    if session.fills_slots:
        session.utterance = sentence or session.utterance
        told = explaining.why(session.grammar, session.utterance, frame=session.frame)
        session.print("\n".join(reports.explanation_lines(told)))
        return
    last = session.read(sentence) if sentence else session.last
    explanation = explaining.explain(session.grammar, last.result, session.start)
    last.decisions = explanation.decisions
    session.print("\n".join(reports.explanation_lines(explanation)))
    if last.decisions:
        session.say(":accept N or :reject N narrows the readings")


def accept(session: Session, argument: str, accepts: bool = True) -> None:
    last = session.last
    decision = numbered(last.decisions or decisions(last.result), argument, "decision", ":why")
    last.result, last.decisions = decide(last.result, decision, accepts), ()
    if last.result.count > 1:
        why(session, "")
    else:
        session.show_readings()


def reject(session: Session, argument: str) -> None:
    accept(session, argument, accepts=False)


def lint(session: Session, _: str) -> None:
    findings = linting.lint(session.loaded, database=session.database, limits=session.grammar._compiled.limits)
    for finding in findings:
        session.print(f"{finding}\n")
    session.say(reports.findings_summary(findings))


def test(session: Session, suite: str) -> None:
    outcomes = list(run_tests(session.loaded, *filter(None, [suite]), database=session.database))
    session.print("\n".join([*reports.failure_lines(outcomes), reports.tally(outcomes)]))


def net(session: Session, argument: str) -> None:
    from gramkit.render.net_terminal import show_net

    is_call = "(" in argument
    show_net(
        session.console,
        nets.net(session.grammar, None if is_call else argument or None, proof=argument if is_call else None),
    )


def generate(session: Session, argument: str) -> None:
    count, _, rule = argument.partition(" ") if argument.split(" ")[0].isdigit() else ("", "", argument)
    found = list(
        islice(generating.generate(session.grammar, start=session.start, rule=rule.strip() or None), number(count, 5))
    )
    session.print("\n".join(found) or "found no sentence; :lint may say why")


def save(session: Session, file: str) -> None:
    name: str | None
    if session.fills_slots:
        name, line = frame_test(session.grammar, session.utterance, session.frame)
    else:
        name, line = session.start, sentence_test(session.grammar, session.last.result, session.start)
    path = save_test(session.grammar, name, line, Path(file) if file else None)
    session.say(f"added to {path}: {line}")
