"""What joints and wall beams share in being made up."""

from collections.abc import Callable, Collection
from itertools import islice
from random import Random

from evaluation.formulas import evaluate
from evaluation.warnings.ranges import QUANTITIES, RANGES, range_group
from specimens.vocabulary.layout import Record, Row

SIGNS = {"positive": 1, "negative": -1}
Values = dict[tuple[str, str], float]  # by quantity and direction


def calculated(record: Record, quantities: Collection[str]) -> Values:
    results = evaluate(record, only=quantities, steps=False)
    return {(result.quantity, result.direction): result.value for result in results if result.value is not None}


def scatter(random: Random, mean: float, spread: float) -> float:
    """A factor about the mean, never more than two spreads away."""
    return mean * (1 + max(-2.0, min(2.0, random.gauss(0, 1))) * spread)


def event(name: str, direction: str, load: float, drift: float, **more: object) -> Row:
    sign = SIGNS[direction]
    return {
        "event": name,
        "direction": direction,
        "load": round(sign * load, 1),
        "drift": round(sign * drift, 5),
        **more,
    }


def concrete(random: Random, strength: float) -> Row:
    row: Row = {"part": "all", "strength": round(strength, 1)}
    if random.random() < 0.5:
        modulus = 33500 * (23 / 24) ** 2 * (strength / 60) ** (1 / 3) * scatter(random, 1, 0.05)
        row |= {"young_modulus": round(modulus, -2), "young_method": "jis_a1149"}
        row |= {"tensile_strength": round(0.42 * strength**0.5, 2), "tensile_method": "calculated"}
    if random.random() < 0.7:
        row["grades"] = {"strength": {"grade": "A"}}
    return row


def steel(role: str, size: str, yield_strength: float) -> Row:
    strengths = {"yield_strength": round(yield_strength), "tensile_strength": round(yield_strength + 160)}
    return {"role": role, "size": size, "yield_method": "yield_point", **strengths}


def fitting_series(size: int, design: Callable[[], Callable[[], Record]]) -> list[Record]:
    """Variations of one design within the sources' ranges. A design with too few of them is dropped for another."""
    while True:
        vary = design()
        series = list(islice(filter(_is_within_ranges, (vary() for _ in range(size + 2))), size))
        if len(series) == size:
            return series


def _is_within_ranges(record: Record) -> bool:
    values = calculated(record, QUANTITIES)
    return all(
        low <= values.get((quantity, direction), low) <= high
        for direction in SIGNS
        for quantity, (low, high) in RANGES[range_group(record, direction) or ""].items()
    )
