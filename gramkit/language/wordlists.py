"""Words from a CSV or TSV file. The header names the columns: `form`, and any of `meaning`, `weight`, `template`,
`category` and the grammar's features."""

from collections.abc import Iterator, Sequence
from itertools import islice

from gramkit.diagnostics import Diagnostic, GramkitError, GrammarError, did_you_mean
from gramkit.language.builder import read_weight
from gramkit.language.syntax import parse_line
from gramkit.limits import Limits
from gramkit.model.expressions import Feature, Name
from gramkit.model.rules import Entry, Form, Paradigm
from gramkit.source import Source, Span
from gramkit.spreadsheets import delimiter_of, rows

_OWN_COLUMNS = ("form", "meaning", "weight", "template", "category")
_IGNORED_COLUMNS = ("note", "notes", "comment")
_HEADER_SEARCH_LINES = 20


def read_word_list(
    source: Source, features: Sequence[str], faults: list[Diagnostic], limits: Limits
) -> Iterator[Entry]:
    lines = list(source.lines())
    found = _find_header(lines)
    if found is None and source.path.lower().endswith(".txt"):
        plain = (line for line in lines if line.text.strip() and not line.text.lstrip().startswith("#"))
        yield from (Entry(None, (_form(line, None),), (), None, None, line) for line in plain)
        return
    if found is None:
        hint = "the first row names the columns, as in: form,agr,meaning"
        faults.append(lines[0].fault("bad-word-list", "this word list has no column named 'form'", hint))
        return
    start, delimiter = found
    table = rows(lines[start:], delimiter, faults, "bad-word-list")
    header = [_column_name(cell, features, faults) for cell in next(table)[1]]
    for at, name in enumerate(header):
        if name.text not in ("", "#") and name.text in (other.text for other in header[:at]):
            faults.append(name.span.fault("bad-word-list", f"two columns are named {name.text!r}", "keep one of them"))
    for line, cells in table:
        try:
            if entry := _entry(header, line, cells, limits):
                yield entry
        except GramkitError as error:
            faults += error.diagnostics


def _find_header(lines: list[Span]) -> tuple[int, str] | None:
    """A spreadsheet may put a title or a `sep=;` line above the header."""
    for number, line in enumerate(islice(lines, _HEADER_SEARCH_LINES)):
        delimiter = delimiter_of(line.text)
        if "form" in (cell.strip(' "').lower() for cell in line.text.split(delimiter)):
            return number, delimiter
    return None


def _column_name(cell: Span, features: Sequence[str], faults: list[Diagnostic]) -> Name:
    """A header may be in any case. The name of a column that is ignored is '#'."""
    folded = cell.text.lower()
    known = {name.lower(): name for name in (*features, *_OWN_COLUMNS, "")}
    name = cell.text if cell.text in features and folded not in _OWN_COLUMNS else known.get(folded, "#")
    if name == "#" and folded not in _IGNORED_COLUMNS and not folded.startswith("#"):
        hint = did_you_mean(folded, known.values(), f"declare it, or name the column '# {cell.text}' to ignore it")
        faults.append(cell.fault("unknown-feature", f"there is no feature {cell.text!r} for this column", hint))
    return Name(name, cell)


def _entry(header: list[Name], line: Span, cells: list[Span], limits: Limits) -> Entry | None:
    given: dict[str, Span] = {}
    features = []
    for at, cell in enumerate(cells):
        column = header[at].text if at < len(header) else ""
        if not cell.text or column == "#":
            continue
        if not column:
            hint = 'name it in the header, or put a cell that holds the separator in "quotes"'
            raise GrammarError(cell.fault("bad-word-list", "this cell is in a column without a name", hint))
        if column in _OWN_COLUMNS:
            given[column] = cell
        else:
            features.append(Feature(header[at], parse_line(cell, "value_cell", limits)))
    if not given and not features:
        return None
    if "form" not in given:
        raise GrammarError(line.fault("bad-word-list", "this row has no form"))
    category, weight, meaning = given.get("category"), given.get("weight"), given.get("meaning")
    return Entry(
        category and Name(category.text, category),
        (_form(given["form"], given.get("template")),),
        tuple(features),
        read_weight(weight.text.replace(",", "."), weight) if weight else None,
        meaning and parse_line(meaning, "term_cell", limits),
        line,
    )


def _form(cell: Span, template: Span | None) -> Form | Paradigm:
    if template is None:
        return Form(" ".join(cell.text.split()), cell)
    stems = tuple(Form(" ".join(stem.split()), cell) for stem in cell.text.split(","))
    return Paradigm(Name(template.text, template), stems, cell)
