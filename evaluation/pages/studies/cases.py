"""Running a parametric study: every combination of the varied inputs, evaluated and never stored."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import deepcopy
from itertools import product
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from evaluation.formulas import Result, evaluate
from evaluation.pages.studies.inputs import Input, inputs_of
from evaluation.research.formula import UserFormula
from evaluation.research.on_record import result_for
from specimens.printed.numbers import rounded_text
from specimens.record.validation import clean_record
from specimens.vocabulary.errors import RecordError
from specimens.vocabulary.items import LIST_SEPARATOR
from specimens.vocabulary.layout import Record

MAX_INPUTS = 4
MAX_CASES = 500
MAX_QUANTITIES = 8


class Variation(NamedTuple):
    input: Input
    values: list[Any]


class StudyCase(NamedTuple):
    values: tuple[Any, ...]  # one for each variation
    record: Record | None  # None if these values cannot be true together
    problem: str
    results: dict[str, Result]


def read_values(varied: Input, text: str) -> list[Any]:
    """A comma always separates values here, so a thousands separator is refused where it shows. Raises ValueError."""
    parts = [part.strip() for part in LIST_SEPARATOR.split(text) if part.strip()]
    if any(re.fullmatch(r"[0０]\d\d.*", part) for part in parts):
        raise ValueError(_("Commas separate the values. Write 1000, not 1,000."))
    values = list(dict.fromkeys(varied.read(part) for part in parts))
    if not values or None in values:
        raise ValueError(_("Give one or more values, separated by commas."))
    return values


def value_text(value: Any) -> str:
    """A number, or bars as 4-D16, or hoops as 2-D6@100."""
    if not isinstance(value, tuple):
        return rounded_text(value, 6)
    count, size, *spacing = value
    return "@".join([f"{count}-{size}", *map(rounded_text, spacing)])


def run_study(
    record: Record,
    variations: Sequence[Variation],
    quantities: Collection[str],
    direction: str,
    own: Mapping[str, UserFormula] | None = None,
) -> Iterator[StudyCase]:
    own = own or {}
    order = list(inputs_of(record))
    for values in product(*(variation.values for variation in variations)):
        changed = deepcopy(record)
        try:
            for variation, value in sorted(
                zip(variations, values, strict=True), key=lambda pair: order.index(pair[0].input.key)
            ):
                variation.input.apply(changed, value)
            changed = clean_record(changed)
        except (RecordError, ValueError) as error:
            yield StudyCase(values, None, str(error), {})
            continue
        results = evaluate(changed, only=[id for id in quantities if id not in own], steps=False)
        results += [result_for(own[id], changed, direction) for id in quantities if id in own]
        yield StudyCase(values, changed, "", {r.quantity: r for r in results if r.direction == direction})
