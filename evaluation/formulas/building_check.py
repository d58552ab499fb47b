"""The shear check of an existing building's joint, line by line as on form 9a (様式9a).

Unlike the specimens' formulas, these work in the form's own units: mm, N/mm² and kN. It numbers no equations.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from evaluation.formulas.case import NotApplicable, parameters
from evaluation.formulas.joints import aij1999
from evaluation.formulas.joints.aij1999 import HIGH_STRENGTH, SHAPE_FACTORS
from evaluation.formulas.results import Outcome, Result
from specimens.text import Text

REQUIRED_MARGIN = 1.3
DEFAULTS: dict[str, tuple[float, Text]] = {
    "transverse_beams": (0, Text("Transverse beams are unknown: φ = 0.85.", "直交梁が不明のため φ = 0.85 とした。")),
    "eccentricity": (0, Text("The eccentricity is unknown: e = 0.", "偏心距離が不明のため e = 0 とした。")),
}
NO_DEMAND = Text("T1 + T2 − Qc is not positive.", "T1 + T2 − Qc が正になりません。")
NO_FACTOR = Text(
    "The members are too deep for this span and storey height.", "スパン・階高に対して部材せいが大きすぎます。"
)
OVERHANG = Text(
    "The beam overhangs the column, which bj does not allow for.",
    "梁が柱幅からはみ出していますが、bj はこれを考慮していません。",
)
OUT_OF_RANGE = Text("The inputs are too extreme to compute with.", "入力値が極端なため計算できません。")


class Line(NamedTuple):
    """A calculated line. Its function's parameters name the check's fields and earlier lines."""

    function: Callable[..., float]
    label: Text
    equation: str  # plain text, as on the form
    unit: str
    id: str | None  # its public quantity id, if it has one


LINES: dict[str, Line] = {}


def line(en: str, ja: str, equation: str, unit: str = "", id: str | None = None) -> Callable[[Any], Any]:
    def register(function: Callable[..., float]) -> Callable[..., float]:
        LINES[function.__name__] = Line(function, Text(en, ja), equation, unit, id)
        return function

    return register


@line("Shape factor", "形状係数", "κ")
def kappa(shape: str) -> float:
    """Form 9a: κ of a cruciform, exterior, tee or knee joint. A positive ratio."""
    return SHAPE_FACTORS[shape]


@line("Transverse beam factor", "直交梁による補正係数", "φ")
def phi(transverse_beams: int) -> float:
    """Form 9a: φ, 1.0 with two transverse beams and else 0.85. A positive ratio."""
    return aij1999.phi(transverse_beams == 2)


@line("Basic strength", "せん断強度の基準値", "Fj = 0.8 σB^0.7", "N/mm²")
def Fj(concrete_strength: float) -> float:
    """Form 9a: Fj = 0.8 σB^0.7. A magnitude in N/mm², from N/mm²."""
    return aij1999.Fj(concrete_strength)


@line("Width ratio", "幅の比", "p = bg/bc")
def p(beam_width: float, column_width: float) -> float:
    """Form 9a: p = bg/bc. A positive ratio."""
    return beam_width / column_width


@line("Effective width", "有効幅", "bj = min{(bg + bc)/2, bg + Dc/4}", "mm", "check.width")
def bj(beam_width: float, column_width: float, column_depth: float) -> float:
    """Form 9a: bj = min{(bg + bc)/2, bg + Dc/4}. A magnitude in mm, from mm."""
    return min((beam_width + column_width) / 2, beam_width + column_depth / 4)


@line("Depth factor", "有効せいの係数", "α")
def alpha(shape: str) -> float:
    """Form 9a: α, 1.0 for a cruciform joint and else 0.75. A positive ratio."""
    return 1.0 if shape == "cruciform" else 0.75


@line("Effective depth", "有効せい", "Dj = α Dc", "mm", "check.depth")
def Dj(alpha: float, column_depth: float) -> float:
    """Form 9a: Dj = α Dc. A magnitude in mm, from mm."""
    return alpha * column_depth


@line("Shear strength", "せん断耐力", "Qju = κ φ Fj bj Dj", "kN", "check.strength")
def Qju(kappa: float, phi: float, Fj: float, bj: float, Dj: float) -> float:
    """Form 9a: Qju = κ φ Fj bj Dj. A magnitude in kN, from N/mm² and mm."""
    return kappa * phi * Fj * bj * Dj / 1000


@line("Mean stress", "平均せん断応力度", "Kju = Qju/(bc Dc)", "N/mm²")
def Kju(Qju: float, column_width: float, column_depth: float) -> float:
    """Form 9a: Kju = Qju/(bc Dc). A magnitude in N/mm², from kN and mm."""
    return 1000 * Qju / (column_width * column_depth)


@line("Short side", "短辺", "B = min(bc, Dc)", "mm")
def B(column_width: float, column_depth: float) -> float:
    """Form 9a: B = min(bc, Dc). A magnitude in mm, from mm."""
    return min(column_width, column_depth)


@line("Long side", "長辺", "D = max(bc, Dc)", "mm")
def D(column_width: float, column_depth: float) -> float:
    """Form 9a: D = max(bc, Dc). A magnitude in mm, from mm."""
    return max(column_width, column_depth)


@line("Eccentricity ratio", "偏心率", "e1 = e/B")
def e1(eccentricity: float, B: float) -> float:
    """Form 9a: e1 = e/B. A positive ratio, from a distance e without a sign."""
    return eccentricity / B


@line("Hoop ratio", "補強筋比", "pjt = as/(B x)", "%")
def pjt(hoop_area: float, B: float, hoop_spacing: float) -> float:
    """Form 9a: pjt = as/(B x). A magnitude in %, from mm² and mm."""
    return 100 * hoop_area / (B * hoop_spacing)


@line("Torsional stress", "純ねじり強度（応力度）", "Kjt0 = 0.25 √σB + 0.45 pjt σjy", "N/mm²")
def Kjt0(concrete_strength: float, pjt: float, hoop_yield_strength: float) -> float:
    """Form 9a: Kjt0 = 0.25 √σB + 0.45 pjt σjy. A magnitude in N/mm², from N/mm² and pjt in per cent."""
    return 0.25 * math.sqrt(concrete_strength) + 0.45 * pjt / 100 * hoop_yield_strength  # pjt as a plain ratio


@line("Torsional strength", "純ねじり耐力", "Mj0 = Kjt0 B² D", "kN·m")
def Mj0(Kjt0: float, B: float, D: float) -> float:
    """Form 9a: Mj0 = Kjt0 B² D. A magnitude in kN·m, from N/mm² and mm."""
    return Kjt0 * B**2 * D / 1e6


@line("Torsion factor", "ねじれによる低減率", "βjt = {1 + (e1 Kju/Kjt0)²}^−0.5", id="check.torsion_factor")
def beta_jt(e1: float, Kju: float, Kjt0: float) -> float:
    """Form 9a: βjt = {1 + (e1 Kju/Kjt0)²}^−0.5. A positive ratio, at most 1."""
    return 1 / math.hypot(1, e1 * Kju / Kjt0)


@line("Strength with torsion", "ねじれを考慮した耐力", "Qjut = βjt Qju", "kN")
def Qjut(beta_jt: float, Qju: float) -> float:
    """Form 9a: Qjut = βjt Qju. A magnitude in kN, from kN."""
    return beta_jt * Qju


@line("Column depth over span", "柱せいとスパンの比", "r = Dc/L")
def r(column_depth: float, span: float) -> float:
    """Form 9a: r = Dc/L. A positive ratio."""
    return column_depth / span


@line("Beam depth over height", "梁せいと階高の比", "q = Dg/h")
def q(beam_depth: float, storey_height: float) -> float:
    """Form 9a: q = Dg/h. A positive ratio."""
    return beam_depth / storey_height


@line("Storey shear ratio", "上下階のせん断力比", "Z = {N(N+1) − i(i+1)}/{N(N+1) − i(i−1)}")
def Z(storeys: int, level: int) -> float:
    """Form 9a: Z = {N(N+1) − i(i+1)}/{N(N+1) − i(i−1)}. A positive ratio, or 0 at the roof."""
    total = storeys * (storeys + 1)
    return (total - level * (level + 1)) / (total - level * (level - 1))


@line("Joint shear", "接合部のせん断力", "Qj = T1 + T2 − Qc", "kN", "check.demand")
def Qj(top_tension: float, bottom_tension: float, upper_column_shear: float) -> float:
    """Form 9a: Qj = T1 + T2 − Qc. A magnitude in kN, from magnitudes in kN."""
    if (demand := top_tension + bottom_tension - upper_column_shear) <= 0:
        raise NotApplicable(NO_DEMAND)
    return demand


@line("Margin", "せん断余裕度", "Sj = Qjut/Qj", id="check.margin")
def Sj(Qjut: float, Qj: float) -> float:
    """Form 9a: Sj = Qjut/Qj. A positive ratio."""
    return Qjut / Qj


@line("Verdict", "判定", "Sj > 1.3", id="check.passes")
def passes(Sj: float) -> float:
    """Form 9a: 1 if Sj > 1.3, and else 0."""
    return float(Sj > REQUIRED_MARGIN)


@line("Conversion factor", "柱せん断力への換算係数", "fj = 0.8 q/{0.5 (1 + Z)(1 − r) − 0.8 Z q}")
def fj(q: float, Z: float, r: float) -> float:
    """Form 9a: fj = 0.8 q/{0.5 (1 + Z)(1 − r) − 0.8 Z q}. A positive ratio."""
    if (divisor := 0.5 * (1 + Z) * (1 - r) - 0.8 * Z * q) <= 0:
        raise NotApplicable(NO_FACTOR)
    return 0.8 * q / divisor


@line("Column shear at joint failure", "接合部破壊時の柱せん断力", "Qcju = fj Qjut", "kN", "check.column_shear")
def Qcju(fj: float, Qjut: float) -> float:
    """Form 9a: Qcju = fj Qjut. A magnitude in kN, from kN."""
    return fj * Qjut


@line("Ductility index", "接合部で決まる F 値", "Fju = √(8.3 Sj − 5.3), 1.0–3.2", id="check.ductility")
def Fju(Sj: float) -> float:
    """Form 9a: Fju = √(8.3 Sj − 5.3), within 1.0–3.2. A positive ratio."""
    return min(math.sqrt(max(8.3 * Sj - 5.3, 1.0)), 3.2)


@line("Corrected F of the column below", "下階柱の修正 F 値", "min(Fju, F)", id="check.corrected_f")
def corrected_f(Fju: float, mechanism_f: float) -> float:
    """Form 9a: min(Fju, F), with the column's own F at mechanism. A positive ratio."""
    return min(Fju, mechanism_f)


UNITS = {entry.id: entry.unit for entry in LINES.values() if entry.id}


def evaluate_lines(check: Mapping[str, Any]) -> dict[str, Result]:
    """Every line of a validated check, by its name in LINES."""
    direction = check["direction"]
    known: dict[str, Result] = {}

    def field(name: str) -> Result:
        value = check.get(name)
        if value is not None:
            return Result(name, direction, Outcome.VALUE, value, flags=_flags(check, name))
        if name in DEFAULTS:
            return Result(name, direction, Outcome.VALUE, DEFAULTS[name][0], assumptions=(DEFAULTS[name][1],))
        return Result(name, direction, Outcome.MISSING_INPUT, missing=(name,))

    for name, entry in LINES.items():
        function, inputs = entry.function, [known.get(key) or field(key) for key in parameters(entry.function)]
        if name == "beta_jt" and not check.get("eccentricity"):  # no torsion, so the hoops need not be known
            function, inputs = (lambda _eccentricity: 1.0), [field("eccentricity")]
        known[name] = replace(_apply(entry.id or name, direction, function, inputs), unit=entry.unit)
    return known


def evaluate_check(check: Mapping[str, Any]) -> list[Result]:
    """The `check.*` quantities."""
    return [result for result in evaluate_lines(check).values() if result.quantity in UNITS]


def _flags(check: Mapping[str, Any], field: str) -> tuple[Text, ...]:
    if field == "concrete_strength" and check[field] > aij1999.HIGHEST_STRENGTH:
        return (HIGH_STRENGTH,)
    if field == "beam_width" and check[field] + 2 * (check.get("eccentricity") or 0) > (
        check.get("column_width") or math.inf
    ):
        return (OVERHANG,)
    return ()


def _apply(id: str, direction: str, function: Callable[..., float], inputs: list[Result]) -> Result:
    def gathered(part: str) -> tuple[Any, ...]:
        return tuple(dict.fromkeys(entry for result in inputs for entry in getattr(result, part)))

    reason = next((result.reason for result in inputs if result.reason), None)
    if reason is None and gathered("missing"):
        return Result(id, direction, Outcome.MISSING_INPUT, missing=gathered("missing"))
    try:
        value = math.nan if reason else function(*(result.value for result in inputs))
    except NotApplicable as error:
        value, reason = math.nan, error.reason
    except ArithmeticError:
        value = math.nan
    if not math.isfinite(value):
        return Result(id, direction, Outcome.NOT_APPLICABLE, reason=reason or OUT_OF_RANGE)
    return Result(id, direction, Outcome.VALUE, value, assumptions=gathered("assumptions"), flags=gathered("flags"))
