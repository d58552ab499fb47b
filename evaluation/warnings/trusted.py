"""The part of a record, and of its results, that no suspected value enters."""

from collections.abc import Collection, Mapping, Sequence

from evaluation.formulas import Result, evaluate
from evaluation.formulas.curves.attached import Curve
from evaluation.warnings.findings import Values, values_in
from specimens.vocabulary.layout import ROW_KEYS, Record, Row, rows_with_paths


def without(record: Record, paths: Collection[str]) -> Record:
    """The record with these values unknown; the same object if there are none."""
    return with_values(record, dict.fromkeys(paths)) if paths else record


def with_values(record: Record, changes: Mapping[str, float | None]) -> Record:
    """A copy with other values at paths that have one. None makes a value unknown."""

    def changed(prefix: str, row: Row) -> Row:
        values = ((name, changes.get(prefix + name, value)) for name, value in row.items())
        return {name: value for name, value in values if value is not None}

    tables = ROW_KEYS.keys() & record.keys()
    rows = {table: [changed(f"{path}.", row) for path, row in rows_with_paths(record, table)] for table in tables}
    return changed("", record) | rows


def values_of(record: Record, needed: Collection[str], curves: Sequence[Curve]) -> Values:
    return values_in(evaluate(record, curves or None, only=needed, steps=False))


def trusted_values(
    record: Record,
    trusted: Record,
    needed: Collection[str],
    results: Sequence[Result] | None,
    curves: Sequence[Curve] = (),
) -> Values:
    values = values_of(record, needed, curves) if results is None else values_in(results)
    return values if trusted is record else values_without(values, trusted, needed, curves)


def values_without(values: Values, trusted: Record, needed: Collection[str], curves: Sequence[Curve]) -> Values:
    """The values that come out the same without the suspected entries.

    Leaving those out is not enough, since a formula may assume something in their place.
    """
    return dict(values.items() & values_of(trusted, needed, curves).items())
