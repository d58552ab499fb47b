"""The specimens of one kind as arrays, read in one query.

An array of N has one entry per specimen. An array of 3 × N has one per direction and specimen, and so has a mask.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from django.db.models import QuerySet

from evaluation.filters.numbers import Number
from evaluation.formulas import Outcome
from evaluation.results import reading, upkeep
from evaluation.results.facts import packing
from evaluation.results.facts.layout import LAYOUT
from evaluation.results.facts.packing import DIRECTIONS, MEAN, NEGATIVE, POSITIVE
from evaluation.results.store import VERSION
from evaluation.statistics.kept import Stored, shelf_for
from specimens.models import Specimen
from specimens.vocabulary.choices import FAILURE_MODES, JOINT

Mask = np.ndarray

MODES: tuple[str | None, ...] = (*map(str, FAILURE_MODES), None)
_OWN = ("id", "name", "reference_id", "status", "shape", "positive_sense", "history", "origin", "analysis_of_id")
_FACTS = (
    *("version", "in_study_set", "anchorage", "wall_type", "wall_count", "direction", "observed_directions"),
    *(f"failure_{direction}" for direction in DIRECTIONS),
    *("worst_grade", "packed_values", "packed_states", "packed_items"),
)
_FEW = 12  # parts of a detail; more are too large to keep


class Packed(NamedTuple):
    """A symbol, in arrays of 2 × N: under each loading, or at each end of a wall beam fixed at both."""

    values: np.ndarray  # in N and mm; NaN where there is none
    states: np.ndarray
    notes: np.ndarray


class Sample:
    """To read results that are kept elsewhere, set `layout` and replace `_rows` and `_slices`."""

    layout = LAYOUT

    def __init__(self, kind: str, specimens: QuerySet[Specimen], state: Hashable = None) -> None:
        """`state` must change whenever any stored specimen does. With it, the last ones read are not read again."""
        self.kind = kind
        self.specimens = specimens.filter(kind=kind)
        self._places = self.layout.columns[kind]
        shelf = shelf_for(state, kind, self.specimens) if state else []
        self._stored = shelf[0] if shelf else self._read()
        self.columns, self.is_current, self._values, self._states, self.item_codes, _later = self._stored
        self.ids = self.columns["id"]
        self.size = len(self.ids)
        self.masks: dict[Any, Mask] = {}  # those that many figures share
        self._numbers: dict[str, np.ndarray] = {}
        self._notes: dict[str, np.ndarray] = {}
        self._symbols: dict[str, Packed] = {}
        self.is_all_current = bool(self.is_current.all())
        if self.is_all_current:
            shelf[:] = [self._stored]
        else:
            upkeep.note_gap("statistics")

    def _read(self) -> Stored:
        fields = [*_OWN, *(f"evaluation__{name}" for name in _FACTS)]
        rows = self._rows(fields)
        by_field = zip(*rows, strict=True) if rows else [()] * len(fields)
        columns: dict[str, Sequence[Any]] = dict(zip((*_OWN, *_FACTS), by_field, strict=True))
        is_current = [version == VERSION for version in columns.pop("version")]

        def unpack(column: str, blank: np.ndarray) -> np.ndarray:
            """What another version packed is never read, as its layout may differ."""
            parts, nothing = zip(columns.pop(column), is_current, strict=True), blank.tobytes()
            joined = b"".join([(is_read and part) or nothing for part, is_read in parts])
            return np.frombuffer(joined, blank.dtype).reshape(len(rows), *blank.shape)

        values = unpack("packed_values", np.full((3, len(self._places)), np.nan, packing.VALUE_TYPE))
        states = unpack("packed_states", np.zeros((3, len(self._places)), np.uint8))
        items = unpack("packed_items", np.zeros(len(self.layout.items), np.uint8))
        return Stored(columns, np.frombuffer(bytes(is_current), bool), values, states, items, {})

    def _rows(self, fields: Sequence[str]) -> list[tuple[Any, ...]]:
        return list(self.specimens.order_by("serial").values_list(*fields))

    def _slices(self, column: str, starts: Sequence[int], width: int) -> dict[str, Sequence[bytes]]:
        """Parts of a column of EvaluationDetail, by specimen id."""
        parts = [reading.bytes_at(f"evaluation_detail__{column}", start, width) for start in starts]
        rows = self.specimens.order_by().values_list("pk", *parts)
        return {row[0]: row[1:] for row in rows}

    def _detail(self, column: str, starts: Sequence[int], blank: np.ndarray) -> np.ndarray:
        """An array of starts × N."""

        def read() -> np.ndarray:
            found, nothing = self._slices(column, starts, blank.nbytes), [blank.tobytes()] * len(starts)
            ids = self.ids if self.is_all_current else np.where(self.is_current, self.ids, "").tolist()
            joined = b"".join([part for id in ids for part in found.get(id, nothing)])
            return np.frombuffer(joined, blank.dtype).reshape(self.size, len(starts)).T

        return self._stored.once((column, *starts), read) if len(starts) <= _FEW else read()

    def has(self, column: str, *wanted: Any) -> np.ndarray:
        return self._stored.once(
            (column, wanted), lambda: np.array([value in wanted for value in self.columns[column]], bool)
        )

    def _codes(self, column: str, codes: Mapping[Any, int]) -> np.ndarray:
        return np.fromiter(map(codes.__getitem__, self.columns[column]), np.intp)

    def values(self, quantity: str) -> np.ndarray:
        """NaN where there is none."""
        if quantity not in self._numbers:
            place = self._places.get(quantity)
            absent = np.full((3, self.size), np.nan)
            self._numbers[quantity] = absent if place is None else self._values[:, :, place].T.astype(float, "C")
        return self._numbers[quantity]

    def add(self, quantity: str, values: np.ndarray, states: np.ndarray, notes: np.ndarray | None = None) -> None:
        """A quantity that is computed on the arrays and not stored. It is then read like any other."""
        self._numbers[quantity], self.masks["states", quantity] = values, states
        self._notes[quantity] = np.zeros((3, self.size), np.int64) if notes is None else notes

    def symbols(self, names: Collection[str]) -> dict[str, Packed]:
        """Read in one query."""
        places, blank = self.layout.symbol_places[self.kind], np.zeros((), packing.SYMBOL_TYPE)
        blank["values"] = np.nan
        wanted = [name for name in dict.fromkeys(names) if name not in self._symbols]
        found = {}
        if stored := [name for name in wanted if name in places]:
            starts = [places[name] * blank.nbytes for name in stored]
            found = dict(zip(stored, self._detail("packed_symbols", starts, blank), strict=True))
        for name in wanted:
            each = found[name] if name in found else np.broadcast_to(blank, self.size)
            types = {"values": float, "states": np.uint8, "notes": np.int64}
            self._symbols[name] = Packed(*(each[part].T.astype(dtype, "C") for part, dtype in types.items()))
        return {name: self._symbols[name] for name in names}

    def note_ids(self, quantity: str) -> np.ndarray:
        """0 where there is none. `reading.notes_by_id` gives their content."""
        return self.note_ids_of([quantity])[quantity]

    def note_ids_of(self, quantities: Collection[str]) -> dict[str, np.ndarray]:
        """Read in one query."""
        if wanted := [id for id in dict.fromkeys(quantities) if id in self._places and id not in self._notes]:
            starts = [start for id in wanted for start in reading.starts_of(self.layout, self.kind, id)]
            found = self._detail("packed_notes", starts, np.zeros((), packing.NOTE_TYPE)).astype(np.int64, "C")
            self._notes.update(zip(wanted, found.reshape(len(wanted), 3, self.size), strict=True))
        return {id: self._notes.setdefault(id, np.zeros((3, self.size), np.int64)) for id in quantities}

    def numbers(self, number: Number) -> np.ndarray:
        if number.place is None:
            return self.values(number.name)
        if number.name not in self._numbers:
            row = self._stored.once(("entered", number.name), lambda: self._entered(number))
            self._numbers[number.name] = np.broadcast_to(row, (3, self.size))
        return self._numbers[number.name]

    def _entered(self, number: Number) -> np.ndarray:
        entered = dict(self.specimens.order_by().values_list("pk", number.expression()))
        return np.array([entered.get(id) for id in self.ids], float)

    def states(self, quantity: str) -> np.ndarray:
        if ("states", quantity) not in self.masks:
            place = self._places.get(quantity)
            states = np.zeros((self.size, 3), np.uint8) if place is None else self._states[:, :, place]
            self.masks["states", quantity] = np.ascontiguousarray(states.T)
        return self.masks["states", quantity]

    def has_outcome(self, quantity: str, outcome: Outcome) -> Mask:
        if (quantity, outcome) not in self.masks:
            code = self.layout.outcomes.index(outcome)
            self.masks[quantity, outcome] = self.states(quantity) & packing.FIELD_MASK == code
        return self.masks[quantity, outcome]

    def lacks_outcome(self, quantity: str, outcome: Outcome) -> Mask:
        if (key := ("not", quantity, outcome)) not in self.masks:
            self.masks[key] = ~self.has_outcome(quantity, outcome)
        return self.masks[key]

    def grade_within(self, quantity: str, worst: str) -> Mask:
        return self.states(quantity) >> packing.GRADE_SHIFT & packing.FIELD_MASK <= self.layout.grades.index(worst)

    def is_flagged(self, quantity: str) -> Mask:
        return self.states(quantity) & packing.FLAGGED > 0

    @cached_property
    def references(self) -> np.ndarray:
        """Each specimen's paper as a small integer. Those that cite none share one."""

        def read() -> np.ndarray:
            # In the specimens' order, not that of the database's keys: the last digit of a sum depends on it.
            papers = dict.fromkeys(self.columns["reference_id"])
            return self._codes("reference_id", {key: code for code, key in enumerate(papers)})

        return self._stored.once("papers", read)

    @cached_property
    def modes(self) -> np.ndarray:
        """Places in MODES."""
        codes = {mode: code for code, mode in enumerate(MODES)}
        return self._stored.once(
            "modes", lambda: np.stack([self._codes(f"failure_{each}", codes) for each in DIRECTIONS])
        )

    def has_mode(self, *modes: str | None) -> Mask:
        if ("mode", modes) not in self.masks:
            self.masks["mode", modes] = np.array([mode in modes for mode in MODES])[self.modes]
        return self.masks["mode", modes]

    @cached_property
    def larger_peak(self) -> Mask:
        codes = {None: POSITIVE} | {direction: code for code, direction in enumerate(DIRECTIONS)}
        return self._stored.once("larger peak", lambda: self._codes("direction", codes) == np.arange(3)[:, None])

    @cached_property
    def by_direction(self) -> np.ndarray:
        """Whether the specimen is a point in each direction."""
        return self.has("shape", "knee") if self.kind == JOINT else np.ones(self.size, bool)

    def points_of(self, test: str) -> Mask:
        """The directions in which each specimen counts, whether or not it turns out to have a value there."""
        has = ~np.isnan(self.values(test))
        only_mean = has[MEAN] & ~has[POSITIVE] & ~has[NEGATIVE]
        once = self.larger_peak
        if not test.endswith((".peak", ".peak_simple")):
            # Papers often give a first crack or yield in one direction only, which need not be that of the peak.
            unrecorded = (once & self.has_outcome(test, Outcome.MISSING_INPUT)).any(0) & has.any(0)
            other = np.stack([has[POSITIVE] & ~has[MEAN], has[NEGATIVE] & ~has[POSITIVE] & ~has[MEAN], has[MEAN]])
            once = np.where(unrecorded, other, once)
        return np.where(self.by_direction, np.stack([~only_mean, ~only_mean, only_mean]), once)

    @cached_property
    def each_once(self) -> Mask:
        """For counting specimens: each once, but a knee in each direction in which it was loaded."""
        seen = set(filter(None, self.columns["observed_directions"]))
        loaded = np.stack([self.has("observed_directions", *(it for it in seen if each in it)) for each in DIRECTIONS])
        loaded[MEAN] &= ~loaded[POSITIVE] & ~loaded[NEGATIVE]
        return np.where(self.has("shape", "knee") & loaded.any(0), loaded, self.larger_peak)
