"""The live panel: what the form would give if it were saved now. It stores nothing."""

from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from evaluation.formulas import evaluate
from evaluation.pages.entry.comparisons import main_comparisons, main_quantities
from evaluation.results.curve_summaries import curves_of
from evaluation.warnings import quantities_checked, warnings_for
from specimens.admin.filling import filled
from specimens.admin.printed_lines import lines_of
from specimens.admin.reference_admin import citation
from specimens.admin.specimen_admin import Remark, posted_kind, remarks_on, with_unread
from specimens.admin.typed import PRINTED, Typed
from specimens.api.posted import posted_version
from specimens.models import Reference, Specimen
from specimens.models.ids import read_id
from specimens.permissions import can_create, can_edit_reference, visible_specimens
from specimens.printed.numbers import exact_text, read_range, rounded_text
from specimens.record.dictionary import SPECIMEN_ITEMS, TABLES, describe
from specimens.record.links import find_reference
from specimens.record.reference_changes import past_reference_edits
from specimens.record.validation import check_record
from specimens.saving import find_stored
from specimens.vocabulary.errors import Problem, problem_in
from specimens.vocabulary.items import Item
from specimens.vocabulary.layout import Record

_AXIAL_FORCES = [SPECIMEN_ITEMS[name] for name in ("axial_force", "axial_min", "axial_max")]  # may be typed as a range


@require_POST
def live_panel(request: HttpRequest) -> JsonResponse:
    if not can_create(request.user):
        raise PermissionDenied(_("Your role cannot enter or change records."))
    specimen = visible_specimens(request.user).filter(pk=read_id(request.POST.get("specimen")) or "").first()
    typed, unread = filled(Typed.from_post(request.POST, specimen.kind if specimen else posted_kind(request)))
    if (focus := request.POST.get("focus", "")).startswith(PRINTED):  # the rest of that line is still to come
        line = next((each.inputs for each in lines_of(typed.kind) if focus in each.inputs), [])
        unread = {name: text for name, text in unread.items() if name not in line or request.POST.get(name)}
    record, problems = check_record(typed.record())
    # A value that could not be read would count as unknown, and a formula might then assume another in its place.
    faulty = {problem.path for problem in problems} - {"name"}
    is_sound = not faulty and not unread
    curves = curves_of(specimen) if specimen else []
    needed = main_quantities(typed.kind) | (quantities_checked(record, curves) if is_sound else set())
    evaluated = evaluate(record if is_sound else _placeable(record), curves, only=needed, steps=False)
    results = evaluated if is_sound else None
    if "name" not in typed.values and "refused" not in request.POST:
        problems = [problem for problem in problems if problem.path != "name"]
    citations = _citations(record)
    errors = with_unread(remarks_on(typed, problems + _link_problems(record, citations, specimen)), unread, typed)
    warnings = remarks_on(typed, warnings_for(record, specimen, results=results, user=request.user))
    comparisons = main_comparisons(typed.kind, evaluated)
    missing = [path for path in comparisons.missing if path not in faulty]
    context = {
        "record": record,
        "errors": errors,
        "warnings": warnings,
        "comparisons": comparisons if is_sound else None,
        "missing": [Remark(typed.input_at(path), describe(path, typed.kind), "", path) for path in missing],
        "is_stale": specimen and specimen.version != past_reference_edits(specimen, posted_version(request)),
    }
    answer = {
        "panel": render_to_string("entry/_panel.html", context, request),
        "tally": render_to_string("entry/_tally.html", context),
        "errors": [remark._asdict() for remark in errors],
        "warnings": [remark._asdict() for remark in warnings],
        "readings": dict(_readings(typed, request)),
        "citations": {
            field: [f"[{number}] {citation(stored)}" for number, stored in cited.items() if stored]
            for field, cited in citations.items()
        },
        "references": {
            field: [_cited(request, stored) for stored in cited.values() if stored]
            for field, cited in citations.items()
        },
    }
    return JsonResponse(answer)


def _readings(typed: Typed, request: HttpRequest) -> Iterator[tuple[str, str]]:
    for name, item, text in typed.inputs():
        if name.endswith("-anchorage_length") and text != request.POST.get(name):  # 15db, worked out
            yield name, f"{text} {item.unit.symbol}"
        elif read := reading(item, text, typed.kind):
            yield name, read


def reading(item: Item, text: str, kind: str) -> str | None:
    """What will be stored, where that is not plainly what was typed."""
    if item.type not in ("number", "integer", "bar_size"):
        return None
    unit = item.unit_for(kind)
    try:
        if item in _AXIAL_FORCES and (bounds := read_range(text, unit)):
            return f"{rounded_text(bounds[0], 6)} ~ {rounded_text(bounds[1], 6)} {unit.symbol}"
        value = item.read(text, kind)
    except ValueError:
        return None
    if value is None:
        return None
    if item.type == "bar_size":
        return None if value == text.strip() else value
    plain = exact_text(value)
    is_plain = plain == text.strip() or (plain if "." in plain else f"{plain}.") == text.strip().rstrip("0")
    return None if is_plain else f"{rounded_text(value, 6)} {unit.symbol}".strip()


def _placeable(record: Record) -> Record:
    """Without the rows that lack a key. With an error, the formulas are asked only what they still need."""
    return record | {
        name: [row for row in record[name] if all(key in row for key in table.required)]
        for name, table in TABLES.items()
        if name in record
    }


def _cited(request: HttpRequest, reference: Reference) -> dict[str, str | None]:
    may_edit = can_edit_reference(request.user, reference)
    address = reverse("admin:specimens_reference_quick_edit", args=[reference.pk]) if may_edit else None
    return {"number": reference.number, "citation": citation(reference), "address": address}


def _citations(record: Record) -> dict[str, dict[str, Reference | None]]:
    """By field, then by reference number; None where no reference has that number."""
    cited = {
        "reference": [record["reference"]] if "reference" in record else [],
        "related_references": record.get("related_references", []),
    }
    return {field: {entry["number"]: find_reference(entry) for entry in entries} for field, entries in cited.items()}


def _link_problems(
    record: Record, citations: dict[str, dict[str, Reference | None]], specimen: Specimen | None
) -> list[Problem]:
    """What saving would find out from the database, told while the paper is still open at that page."""
    unknown = _("There is no reference %(number)s. Choose one from the list, or add it there.")
    problems = [
        problem_in(field, unknown % {"number": number})
        for field, cited in citations.items()
        for number, stored in cited.items()
        if stored is None
    ]
    if "name" in record and (namesake := find_stored(record)) and namesake != specimen:
        taken = _("%(id)s already has this name, reference and origin. Change the name, or give the reference.")
        problems.append(problem_in("name", taken % {"id": namesake.pk}))
    return problems
