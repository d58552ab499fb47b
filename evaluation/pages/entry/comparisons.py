"""The few calculated values that show a slip soonest, each set beside its test value."""

from collections.abc import Sequence
from typing import NamedTuple

from evaluation.formulas import REGISTRY, Outcome, Quantity, Result
from specimens.text import Text
from specimens.vocabulary.choices import DIRECTIONS, JOINT, WALL_BEAM

# A test value, and the formulas set against it.
MAIN = {
    JOINT: {
        "test.peak": ("frame.flexure.section", "frame.flexure.approx", "frame.joint_moment.kusuhara"),
        "test.joint_stress.peak": ("joint.stress.aij1999",),
        "test.joint_shear.peak": ("joint.shear.aij1999",),
        "test.joint_stress.reported": ("joint.stress.aij1999",),
        "test.yield": ("frame.yield.section",),
        "test.joint_stress.cracking": ("joint.cracking.aij1999",),
    },
    WALL_BEAM: {
        "test.peak": (
            "wall.flexure.commentary_plastic",
            "wall.flexure.bare",
            "wall.shear.commentary_divided",
            "wall.shear.bare",
        ),
        "test.cracking.flexural": ("wall.cracking.flexural",),
        "test.cracking.shear": ("wall.cracking.shear",),
        "test.stiffness": ("wall.stiffness.energy",),
    },
}


class Cell(NamedTuple):
    value: float | None
    ratio: float | None  # test over calculation


class Line(NamedTuple):
    quantity: Quantity
    cells: list[Cell]  # by direction
    notes: list[int]  # numbers of the notes that it rests on


class Comparisons(NamedTuple):
    directions: list[Text]
    groups: list[list[Line]]  # a test value, then its formulas
    notes: list[Text]  # assumptions, and ranges left
    missing: list[str]  # paths of the fields that the formulas still need


def main_quantities(kind: str) -> set[str]:
    return {id for test, formulas in MAIN[kind].items() for id in (test, *formulas)}


def main_comparisons(kind: str, results: Sequence[Result]) -> Comparisons:
    found = {(result.quantity, result.direction): result for result in results}
    directions = list(dict.fromkeys(result.direction for result in results))
    notes: dict[Text, int] = {}
    missing: dict[str, None] = {}

    def line(id: str, test: str | None = None) -> Line:
        cells, numbers = [], set()
        for direction in directions:
            result = found[id, direction]
            measured = found[test, direction].value if test else None
            cells.append(Cell(result.value, measured / result.value if measured and result.value else None))
            if result.outcome == Outcome.VALUE:
                numbers |= {notes.setdefault(text, len(notes) + 1) for text in (*result.flags, *result.assumptions)}
        return Line(REGISTRY[id], cells, sorted(numbers))

    groups = []
    for test, formulas in MAIN[kind].items():
        for id in formulas:
            missing |= dict.fromkeys(path for direction in directions for path in found[id, direction].missing)
        computed = [id for id in formulas if any(found[id, direction].value is not None for direction in directions)]
        if computed or any(found[test, direction].value is not None for direction in directions):
            groups.append([line(test), *(line(id, test) for id in computed)])
    # A paper's own calculation is nothing that a student can be asked to find.
    needed = [path for path in missing if not path.startswith("reported.")]
    return Comparisons([DIRECTIONS[direction].label for direction in directions], groups, list(notes), needed)
