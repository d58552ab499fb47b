"""The catalogue's pages, generated from the registry."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe

from evaluation.building_check import catalogue as building_check
from evaluation.demo import synthetic_records
from evaluation.formulas import REGISTRY, SYMBOL_INDEX, VERSION, Quantity, Standing, Symbol, evaluate
from evaluation.formulas.building_check import LINES
from evaluation.pages.catalogue.maths import equations, mathml
from evaluation.pages.catalogue.search import Search
from evaluation.pages.catalogue.subjects import applies_to, by_subject
from evaluation.pages.catalogue.working import Working, workings
from evaluation.research.stored import can_write, current_formulas
from specimens.permissions import public
from specimens.text import Text
from specimens.vocabulary.choices import KINDS
from specimens.vocabulary.layout import Record

OWN = Text("Our own formulas", "独自の式")
EXAMPLES = 40  # enough synthetic specimens for every formula to have a value


class Entry(NamedTuple):
    quantity: Quantity
    applies_to: list[Text]
    equations: list[SafeString]


@public
@require_safe
def catalogue(request: HttpRequest) -> HttpResponse:
    search = Search(request.GET.get("search", ""))
    own = [each.quantity for each in current_formulas(request.user)]
    kinds = [(kind, choice.label, _subjects(str(kind), search, own)) for kind, choice in KINDS.items()]
    symbols = [(choice.label, _symbols(str(kind), search)) for kind, choice in KINDS.items()]
    title = building_check.TITLE
    lines = [line for line in LINES.values() if search.finds(title, line.label, line.equation, line.id or "")]
    context = {
        "search": search.typed,
        "kinds": [each for each in kinds if each[2]],
        "symbols": [each for each in symbols if each[1]],
        "check": {"title": title, "note": building_check.DEPARTURES, "lines": lines, "standing": Standing.PRINTED},
        "standings": list(Standing),
        "version": VERSION,
        "withdrawn": current_formulas(request.user, withdrawn=True) if can_write(request.user) else [],
    }
    return render(request, "catalogue/catalogue.html", context)


def _subjects(kind: str, search: Search, own: list[Quantity]) -> list[tuple[Text, list[Entry]]]:
    subjects = []
    built_in = by_subject(each for each in REGISTRY.values() if kind in each.kinds)
    for title, quantities in ({OWN: [each for each in own if kind in each.kinds]} | built_in).items():
        found = [each for each in quantities if search.finds_quantity(each, title, *applies_to(each))]
        if found:
            subjects.append((title, [Entry(each, applies_to(each), equations(each.equation)) for each in found]))
    return subjects


def _symbols(kind: str, search: Search) -> list[tuple[Symbol, SafeString]]:
    """A formula's own equation stands in the list of formulas."""
    return [
        (each, mathml(f"{each.latex} = {each.equation}" if each.equation and not each.quantity else each.latex))
        for each in SYMBOL_INDEX[kind].values()
        if search.finds_symbol(each)
    ]


@public
@require_safe
def formula_page(request: HttpRequest, id: str) -> HttpResponse:
    if id in building_check.CHECK_QUANTITIES:
        return redirect(reverse("formula-list", fragment="joint_check"))
    if (quantity := REGISTRY.get(id)) is None:
        raise Http404
    context = {
        "quantity": quantity,
        "equations": equations(quantity.equation),
        "applies_to": applies_to(quantity),
        "tests": [REGISTRY[test] for test in quantity.compared_with],
        "formulas": [other for _, other in sorted(REGISTRY.items()) if id in other.compared_with],
        "example": worked_example(quantity),
    }
    return render(request, "catalogue/formula.html", context)


def worked_example(quantity: Quantity) -> Working | None:
    """The working for the first synthetic specimen that has a value, which also explains every symbol."""
    if not quantity.equation:
        return None
    for record in _examples():
        if record["kind"] not in quantity.kinds or quantity.standing_for(record.get("shape")) is Standing.REPORTED_ONLY:
            continue
        if found := [result for result in evaluate(record, only=[quantity.id]) if result.value is not None]:
            return workings(found[:1], record["kind"])[0]
    return None


def _examples() -> Iterator[Record]:
    """Making them is slow, and the first few serve most formulas."""
    few = EXAMPLES // 2
    yield from _example_records(few)
    yield from _example_records(EXAMPLES)[few:]


@cache
def _example_records(count: int) -> list[Record]:
    return list(synthetic_records(count))
