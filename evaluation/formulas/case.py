"""One specimen under one loading direction: resolves symbols by name and keeps the working of each."""

import inspect
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache, wraps
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

from evaluation.formulas.quantity import BOTH_KINDS
from evaluation.formulas.results import Basis, Step
from evaluation.formulas.working import Working
from specimens.text import Text

T = TypeVar("T")
Item = TypeVar("Item")
P = ParamSpec("P")

# Everything is computed in N and mm; these are the other units that a value is shown in.
UNIT_FACTORS = {"kN": 1e-3, "kN/mm": 1e-3, "kN·m": 1e-6, "%": 100.0}

SMALLEST = 1e-9  # products of smaller numbers would underflow
TOO_SMALL = Text(
    "An entered value, {value:g}, is too small to calculate with.", "入力値 {value:g} は小さすぎて計算できません。"
)

PROBLEMS = "problems"  # the key under which `reading` leaves a row's impossible values, by field
ON_DIRECTION, ON_END = 1, 2  # what a value can depend on besides the record

SYMBOLS: dict[str, dict[str, Callable[["Case"], Any]]] = {kind: {} for kind in BOTH_KINDS}


class NoValue(Exception):
    """An ordinary reason for having no value."""

    def bare(self) -> Self:
        """To keep: without its traceback, or that of the error that it was raised in place of."""
        self.__context__ = self.__cause__ = None
        return self.with_traceback(None)

    def again(self) -> Self:
        """A copy to raise. The kept one would gather tracebacks, which hold whole cases in reference cycles."""
        copy = type(self).__new__(type(self), *self.args)
        copy.__dict__ = self.__dict__
        return copy


class Missing(NoValue):
    def __init__(self, *paths: str) -> None:
        super().__init__(*paths)
        self.paths = tuple(dict.fromkeys(paths))


class NotApplicable(NoValue):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason.en)
        self.reason = reason


class NotReached(NoValue):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason.en)
        self.reason = reason


class Impossible(Exception):
    """An entered value cannot be true. Unlike NoValue, nothing falls back on a default after it."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.en)
        self.reason = reason


class Common:
    """What the cases of one record share. A value is kept here unless finding it asked for the direction."""

    def __init__(self, steps: bool = True) -> None:
        self.steps = steps
        self.depends = 0  # what the value now being found has asked for so far
        self.known: dict[Hashable, Working] = {}
        self.known_by_end: dict[bool | None, dict[Hashable, Working]] = {None: {}, True: {}, False: {}}


class Case:
    """`direction` says which test rows are read, and may be `mean`; `loading` is always positive or negative.

    `top_tension` is set only while one end of a wall beam fixed at both ends is looked at.
    """

    def __init__(
        self,
        record: Mapping[str, Any],
        direction: str = "positive",
        curves: Any = None,
        loading: str | None = None,
        top_tension: bool | None = None,
        common: Common | None = None,
    ) -> None:
        self.record = record
        self.curves = curves
        self.working = Working()
        self._direction = direction
        self._loading = loading or direction
        self._top_tension = top_tension
        self._common = common or Common()
        self.keeps_steps = self._common.steps
        self._symbols = SYMBOLS[record["kind"]]
        self._known: dict[Hashable, Working] = {}
        self._known_at_end = self._common.known_by_end[top_tension]
        self._ends: dict[bool, Case] = {}

    @property
    def direction(self) -> str:
        self._common.depends |= ON_DIRECTION
        return self._direction

    @property
    def loading(self) -> str:
        self._common.depends |= ON_DIRECTION
        return self._loading

    @property
    def top_tension(self) -> bool | None:
        self._common.depends |= ON_END
        return self._top_tension

    def get(self, name: str) -> Any:
        """A symbol, or a quantity by its id, in N and mm. Raises NoValue."""
        return self._use(self._known.get(name) or self._find(name, self._symbols[name]))

    def find(self, name: str) -> Working:
        """A symbol's own working, whose `value` is what `get` would return or raise."""
        return self._known.get(name) or self._find(name, self._symbols[name])

    def need(self, *names: str) -> list[Any]:
        """Several symbols; if fields are missing, those of all of them are named."""
        return self.each(self.get, names)

    def gather(self, *readers: Callable[[], Any]) -> list[Any]:
        """Call every reader; if fields are missing, those of all of them are named."""
        return self.each(lambda read: read(), readers)

    def each(self, read: Callable[[Item], T], items: Iterable[Item]) -> list[T]:
        """`read` for every item. Not applicable outranks missing, since entering more would not help."""
        values = []
        missing: list[str] = []
        for item in items:
            try:
                values.append(read(item))
            except Missing as error:
                missing += error.paths
        if missing:
            raise Missing(*missing)
        return values

    def attempt(self, read: Callable[[], T]) -> T | None:
        """None, and nothing added to the working, where `read` has no value."""
        value, working = self.trace(read)
        if isinstance(value, NoValue):
            return None
        self.working.absorb(working)
        return value

    def call(self, function: Callable[..., T], needs: tuple[str, ...] = ()) -> T:
        """Call a function with the symbols that its parameters name; a parameter `case` receives this case.

        The symbols in `needs` must have values too, and add to the working, but are not passed.
        """
        names = parameters(function)
        values = []
        missing: tuple[str, ...] = ()
        for name in names + needs:  # `each`, written out: most of an evaluation passes through here
            try:
                values.append(self if name == "case" else self.get(name))
            except Missing as error:
                missing += error.paths
        if missing:
            raise Missing(*missing)
        return function(*values[: len(names)])

    def once(self, key: Hashable, compute: Callable[["Case"], T]) -> T:
        """Compute on first use, and give every user the same working."""
        return self._use(self._known.get(key) or self._find(key, compute))

    def _use(self, found: Working) -> Any:
        self.working.parts.append(found)
        if found.remarks:
            self.working.remarks.update(found.remarks)
        self._common.depends |= found.depends
        if isinstance(found.value, NoValue):
            raise found.value.again()
        return found.value

    def _find(self, key: Hashable, compute: Callable[["Case"], Any]) -> Working:
        common = self._common
        found = common.known.get(key) or self._known_at_end.get(key)
        if found is None:
            outer, outer_depends = self.working, common.depends
            found = self.working = Working(key)
            common.depends = 0
            try:
                found.value = compute(self)
            except NoValue as error:
                found.value = error.bare()
            finally:
                found.depends = common.depends
                self.working, common.depends = outer, outer_depends
            if not found.depends & ON_DIRECTION:
                (self._known_at_end if found.depends else common.known)[key] = found
        self._known[key] = found
        return found

    def trace(self, read: Callable[[], T]) -> tuple[T | NoValue, Working]:
        """What `read` returns or raises, with a working of its own."""
        outer, self.working = self.working, Working()
        try:
            return read(), self.working
        except NoValue as error:
            return error.bare(), self.working
        finally:
            self.working = outer

    def end(self, top_tension: bool) -> "Case":
        if top_tension not in self._ends:
            self._ends[top_tension] = Case(
                self.record, self._direction, self.curves, self._loading, top_tension, self._common
            )
        return self._ends[top_tension]

    def read(self, row: Mapping[str, Any] | None, field: str, path: str = "") -> Any:
        """A field of the row at `path`, or of the record itself. Raises Missing."""
        value = self.read_optional(row, field)
        if value is None:
            raise Missing(f"{path}.{field}" if path else field)
        return value

    def read_all(self, row: Mapping[str, Any] | None, fields: Iterable[str], path: str) -> list[Any]:
        return self.each(lambda field: self.read(row, field, path), fields)

    def read_optional(self, row: Mapping[str, Any] | None, field: str) -> Any:
        """None if unknown. Reading through the case is what counts a value's reliability grade."""
        if row is None:
            return None
        if (value := row.get(field)) is None:
            if PROBLEMS in row and field in row[PROBLEMS]:
                raise Impossible(row[PROBLEMS][field])
            return None
        if type(value) is float and 0 < abs(value) < SMALLEST:
            raise NotApplicable(TOO_SMALL.format(value=value))
        if (grades := row.get("grades")) and (graded := grades.get(field)):
            self.working.remark("grade", graded.get("grade") or "")
        return value

    def read_or_assume(self, row: Mapping[str, Any] | None, field: str, default: T, assumption: Text) -> T:
        value = self.read_optional(row, field)
        if value is None:
            self.assume(assumption)
            return default
        return value

    def assume(self, assumption: Text) -> None:
        self.working.remark("assumption", assumption)

    def flag(self, warning: Text) -> None:
        self.working.remark("flag", warning)

    def based_on(self, basis: Basis) -> None:
        self.working.remark("basis", basis)

    def show(self, symbol: str, value: float, unit: str = "", label: Text | None = None, equation: str = "") -> float:
        """Add a value in N and mm to the working, to be shown in `unit`, and return it unchanged."""
        if self.keeps_steps:
            self.working.parts.append(Step(symbol, value * UNIT_FACTORS.get(unit, 1.0), unit, label, equation))
        return value


@cache
def parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def shared(reader: Callable[Concatenate[Case, P], T]) -> Callable[Concatenate[Case, P], T]:
    """Run a reader once per case and arguments; its assumptions and steps reach every caller."""

    @wraps(reader)
    def read(case: Case, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return case.once((reader, args, *kwargs.items()), lambda case: reader(case, *args, **kwargs))

    return read
