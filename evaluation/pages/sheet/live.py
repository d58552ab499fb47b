"""What columns would give if they were saved now. It stores nothing."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from evaluation.formulas import Result, evaluate
from evaluation.pages.entry.comparisons import main_comparisons, main_quantities
from evaluation.pages.sheet.columns import Json, Read, issue_json, problem_json, read_columns, stored_records
from evaluation.pages.sheet.figures import FIGURES, TEST, figures_of
from evaluation.pages.sheet.posted import Body, columns_in, json_view, part, steels_in
from evaluation.results.curve_summaries import curves_of
from evaluation.warnings import check_against_stored, check_alone, quantities_checked
from specimens.models import Reference, Specimen
from specimens.permissions import can_edit
from specimens.record.dictionary import describe, locate
from specimens.record.stored import records_by_id
from specimens.series import STEEL_COLUMNS, row_for
from specimens.vocabulary.errors import Problem
from specimens.vocabulary.layout import Record


class Need(NamedTuple):
    words: str
    row: str = ""
    size: str = ""  # of the steel whose cell it is


@json_view
def live_columns(request: HttpRequest, body: Body) -> JsonResponse:
    reference = Reference.objects.filter(number=part(body, "reference", str)).first()
    columns = read_columns(body["kind"], reference, columns_in(body), steels_in(body), _recent_records)
    with_panel = part(body, "withPanel", bool)
    return JsonResponse({"columns": [_answer(read, body["kind"], request.user, with_panel) for read in columns]})


def _recent_records(specimens: list[Specimen]) -> dict[str, Record]:
    """The chosen column is asked about after each of its cells, and reading its record is a third of that work."""
    if len(specimens) != 1:
        return stored_records(specimens)
    return {each.pk: _record_at(each.pk, each.version, each.updated_at) for each in specimens}


@lru_cache(maxsize=256)
def _record_at(id: str, _version: int, _updated_at: datetime) -> Record:
    return records_by_id([id])[id]


def _answer(read: Read, kind: str, user: Any, with_panel: bool) -> Json:
    column, record, specimen = read.column, read.record, read.specimen
    issues, notes = column.issues, []
    if read.is_stale:
        notes.append(
            _("Someone has changed this record since you opened it. Saving will first show you what they changed.")
        )
    if specimen and read.opened and not can_edit(user, specimen):
        if column.record != read.opened:
            notes.append(_("This specimen is locked, so it keeps the steels that it was saved with."))
        record, issues = read.opened, []
    curves = curves_of(specimen) if specimen else []
    needed = {TEST, *quantities_checked(record, curves), *(id for figure in FIGURES[kind] for id in figure.formulas)}
    if with_panel:
        needed |= main_quantities(kind)
    # A cell that could not be read would count as unknown, and a formula might then assume another value in its place.
    is_sound = all(issue.row == "name" for issue in issues)
    results = evaluate(record, curves, only=needed, steps=False) if is_sound else None
    checked = check_alone(record, results=results, curves=curves)
    warnings = checked.warnings + check_against_stored(checked, specimen, user=user)
    return {
        "remarks": [
            *(issue_json(issue, kind) for issue in issues),
            *(problem_json(warning, column, kind, "warning") for warning in warnings),
            *(problem_json(Problem("", note), column, kind, "note") for note in notes),
            # Steels are typed last. Any other notice means that a cell is not used.
            *(
                issue_json(each, kind, "note" if each.path.startswith("steels.") else "warning")
                for each in column.notices
            ),
        ],
        "derived": {key: [str(note) for note in notes] for key, notes in column.derived.items()},
        "sizesWithoutSteel": _sizes_without_steel(record),
        "figures": figures_of(kind, results or []),
        "panel": _panel(read, record, results) if with_panel else None,
    }


def _sizes_without_steel(record: Record) -> list[str]:
    used = [
        value
        for table in ("bars", "hoops", "wall_bars", "walls")
        for row in record.get(table, ())
        for name, value in row.items()
        if name.endswith("size")
    ]
    listed = {steel.get("size") for steel in record.get("steels", ())}
    return [size for size in dict.fromkeys(used) if size not in listed]


def _panel(read: Read, record: Record, results: Sequence[Result] | None) -> str:
    comparisons = main_comparisons(record["kind"], results) if results else None
    needs = dict.fromkeys(_need(read, path) for path in comparisons.missing) if comparisons else {}
    context = {"record": record, "comparisons": comparisons, "needs": sorted(needs, key=lambda need: not need.row)}
    return render_to_string("sheet/_panel.html", context)


def _need(read: Read, path: str) -> Need:
    """In the sheet's own words where it has a cell for it."""
    kind, place = read.record["kind"], locate(path)
    size = place.key.get("size") if place and path.startswith("steels.") else None
    if size and (heading := next((each for each in STEEL_COLUMNS if path.endswith(f".{each.key}")), None)):
        return Need(f"{size} {heading.title}", heading.key, size)
    if row := row_for(read.column.row_of(path) or "", kind):
        return Need(str(row.title), row.key)
    return Need(describe(path, kind))
