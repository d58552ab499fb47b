"""Delimited text as people save it: commas, tabs or semicolons."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from specimens.tabular.grid import Grid, Line
from specimens.tabular.limits import FileError, check_extent

_DELIMITERS = "\t;,|"  # in order of preference: a comma may also be a decimal mark
_DECLARATION = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_SAMPLE_ROWS = 60
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_GUARDED = re.compile(r"'+[=+\-@＝＋－＠]")


def read_delimited(text: str) -> Grid:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _find_delimiter(text)
    check_extent(max(text.count("\n"), text.count("\r")), 0, text.count(delimiter))
    try:
        lines = _read_lines(text, delimiter)
    except FileError:
        unpadded = re.sub(rf'" +(?=[{delimiter}\r\n]|$)', '"', text)
        lines = _read_lines(unpadded, delimiter)
    return Grid(lines, delimiter=delimiter)


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    lines = (match[0] for match in _LINE.finditer(text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _find_delimiter(text: str) -> str:
    """The one that cuts the most rows into the same number of cells."""
    sample = text[:1_000_000]
    widths: dict[str, Counter[int]] = {delimiter: Counter() for delimiter in _DELIMITERS if delimiter in sample}
    for delimiter, counts in widths.items():
        with suppress(csv.Error):
            rows = islice(filter(None, _rows(sample, delimiter, strict=False)), _SAMPLE_ROWS)
            counts.update(len(row) for row in rows if len(row) > 1)
    widest = max((max(counts, default=0) for counts in widths.values()), default=0)
    candidates = [delimiter for delimiter, counts in widths.items() if counts and 2 * max(counts) >= widest]
    return max(candidates, key=lambda delimiter: max(widths[delimiter].values()), default=",")


def _read_lines(text: str, delimiter: str) -> list[Line]:
    lines, number = [], 0
    same: dict[str, str] = {}  # most cells repeat another, and need not be kept twice
    has_guards = "'" in text or '="' in text
    try:
        for number, row in enumerate(_rows(text, delimiter, strict=True), 1):
            check_extent(number, len(row), 0)
            cells = [same.setdefault(cell, cell) for cell in map(str.strip, row)]
            if any(cells):
                lines.append(Line(number, list(map(_unguarded, cells)) if has_guards else cells))
    except csv.Error as error:
        message = _("Row %(row)d has a quotation mark that is not closed, or a cell that is too long.")
        raise FileError(message % {"row": number + 1}) from error
    return lines


def _unguarded(cell: str) -> str:
    """Undo what keeps a spreadsheet from interpreting text: '=SUM(1) and ="004"."""
    if cell[:1] not in ("'", "="):
        return cell
    if match := _TEXT_FORMULA.fullmatch(cell):
        return match[1]
    return cell[1:] if _GUARDED.match(cell) else cell
