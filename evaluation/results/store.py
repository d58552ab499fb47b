"""Computing results and keeping the stored ones current."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from itertools import islice
from math import isnan
from typing import Any, NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Q, QuerySet
from tqdm import tqdm

from evaluation import formulas
from evaluation.formulas import REGISTRY, evaluate, evaluate_with_symbols
from evaluation.formulas.curves.attached import Curve
from evaluation.formulas.results import Result
from evaluation.models.results import Evaluation, EvaluationDetail, Note, StoredResult
from evaluation.results import facts
from evaluation.results.curve_summaries import SUMMARY_VERSION, curves_by_id, curves_of
from evaluation.results.facts import packing
from rcdb.workers import in_parallel
from specimens.models import Specimen
from specimens.models.bulk import insert_rows
from specimens.record.stored import records_by_id
from specimens.saving import write_lock
from specimens.vocabulary.layout import Record

VERSION = f"{formulas.VERSION}.{facts.VERSION}.{SUMMARY_VERSION}"
_PACKED_KEYS = {
    kind: [(quantity, direction) for direction in packing.DIRECTIONS for quantity in columns]
    for kind, columns in packing.COLUMNS.items()
}
BATCH = 25  # specimens per transaction: few enough that someone saving meanwhile hardly waits
_READ_AT_ONCE = 25


class Calculated(NamedTuple):
    """One specimen's results, ready to be stored."""

    facts: dict[str, Any]  # the columns of its Evaluation
    detail: dict[str, bytes]  # and of its EvaluationDetail
    notes: packing.Notes


def quantities(kind: str | None = None) -> Mapping[str, Any]:
    return {id: quantity for id, quantity in REGISTRY.items() if kind is None or kind in quantity.kinds}


def compute(specimen: Specimen, record: Record, *, steps: bool = True) -> list[Result]:
    """Fresh results, from the record and the specimen's curves. Stores nothing."""
    return evaluate(record, curves_of(specimen), steps=steps)


def calculate(record: Record, curves: Sequence[Curve] = ()) -> tuple[Calculated, list[Result]]:
    """Makes no query, so it can run outside the write lock and in another process."""
    results, symbols = evaluate_with_symbols(record, list(curves))
    notes: packing.Notes = {}
    detail = {
        "packed_notes": packing.pack_notes(record["kind"], results, notes),
        "packed_symbols": packing.pack_symbols(record["kind"], symbols, notes),
    }
    return Calculated(facts.facts_of(record, results), detail, notes), results


def calculate_now(ids: Sequence[str]) -> dict[str, Calculated]:
    """For stored specimens, by id. Stores nothing."""
    if not ids:
        return {}
    curves = curves_by_id(ids)
    return {id: calculate(record, curves.get(id, ()))[0] for id, record in records_by_id(ids).items()}


def keep(calculated: Mapping[str, Calculated]) -> None:
    """Replace the stored results of the specimens with these ids. Call under the write lock."""
    notes = {id: content for each in calculated.values() for id, content in each.notes.items()}
    known = Note.objects.only("pk").in_bulk(notes)
    insert_rows(Note, [{"id": id, "content": content} for id, content in notes.items() if id not in known])
    rows = [{"specimen_id": id, "version": VERSION, **each.facts} for id, each in calculated.items()]
    insert_rows(Evaluation, rows, replace=True)
    insert_rows(EvaluationDetail, [{"specimen_id": id, **each.detail} for id, each in calculated.items()], replace=True)


def refresh(specimen: Specimen, record: Record) -> None:
    """Replace the specimen's stored results. Call under the write lock."""
    keep({specimen.pk: calculate(record, curves_of(specimen))[0]})


def stale_specimens() -> QuerySet[Specimen]:
    """Those whose results an older version made. Two ranges, since the index does not serve "not equal"."""
    older = Evaluation.objects.filter(Q(version__lt=VERSION) | Q(version__gt=VERSION))
    return Specimen.objects.filter(pk__in=older.values("pk"))


def is_any_stale() -> bool:
    """Every page asks, and plain SQL answers in a tenth of the time. Only a deleted specimen needs the second look."""
    with connection.cursor() as cursor:
        table = Evaluation._meta.db_table
        cursor.execute(f"SELECT 1 FROM {table} WHERE version < %s OR version > %s LIMIT 1", [VERSION, VERSION])
        return cursor.fetchone() is not None and stale_specimens().exists()


def recalculate(specimens: QuerySet[Specimen], *, show_progress: bool = False) -> int:
    """On every core. The write lock is taken only to store each batch."""
    ids = list(specimens.values_list("pk", flat=True))
    made = in_parallel(_calculate_stored, _as_stored(ids), len(ids))
    bar = tqdm(total=len(ids), desc="Calculating", unit=" specimens", disable=not (show_progress and ids))
    with closing(made), bar:
        while batch := list(islice(made, BATCH)):
            with write_lock():
                versions = _versions([id for id, _version, _calculated in batch])
                changed = [id for id, version, _calculated in batch if versions[id] != version]
                keep({id: calculated for id, _version, calculated in batch} | calculate_now(changed))
            bar.update(len(batch))
    return len(ids)


def _versions(ids: Sequence[str]) -> dict[str, int]:
    return dict(Specimen.with_deleted.filter(pk__in=ids).order_by().values_list("pk", "version"))


def _as_stored(ids: Sequence[str]) -> Iterator[tuple[Record, Sequence[Curve], int]]:
    for start in range(0, len(ids), _READ_AT_ONCE):
        chunk = ids[start : start + _READ_AT_ONCE]
        # Versions are read first: an edit between the reads then shows as a changed version.
        versions, records, curves = _versions(chunk), records_by_id(chunk), curves_by_id(chunk)
        yield from ((records[id], curves.get(id, ()), versions[id]) for id in chunk)


def _calculate_stored(stored: tuple[Record, Sequence[Curve], int]) -> tuple[str, int, Calculated]:
    record, curves, version = stored
    return record["id"], version, calculate(record, curves)[0]


def refresh_stale(*, show_progress: bool = True) -> int:
    """Recalculate what an older version of the formulas or the facts made."""
    return recalculate(Specimen.objects.exclude(evaluation__version=VERSION), show_progress=show_progress)


def current_results() -> QuerySet[StoredResult]:
    """For programs written against 0.1.0. New code reads the packed results, through `reading` or a Sample."""
    return StoredResult.objects.all()


def calculated_values(ids: Sequence[str]) -> dict[str, dict[tuple[str, str], float]]:
    """By specimen id, then by quantity and direction."""
    values: dict[str, dict[tuple[str, str], float]] = {id: {} for id in ids}
    current = Evaluation.objects.filter(pk__in=ids, version=VERSION)
    for id, kind, packed in current.values_list("pk", "specimen__kind", "packed_values"):
        values[id] = _unpacked(kind, packed)
    return values


def values_now(ids: Sequence[str]) -> dict[str, dict[tuple[str, str], float]]:
    """As `calculated_values`, but what is stale is calculated and not left blank."""
    values = calculated_values(ids)
    if blank := [id for id in ids if not values[id]]:
        kinds = dict(stale_specimens().filter(pk__in=blank).values_list("pk", "kind"))
        for id, calculated in calculate_now(list(kinds)).items():
            values[id] = _unpacked(kinds[id], calculated.facts["packed_values"])
    return values


def _unpacked(kind: str, packed: bytes | memoryview) -> dict[tuple[str, str], float]:
    numbers = np.frombuffer(packed, packing.VALUE_TYPE).tolist()
    return {key: value for key, value in zip(_PACKED_KEYS[kind], numbers, strict=True) if not isnan(value)}
