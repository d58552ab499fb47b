"""Formulas as an engineer calls them: plain functions, values as papers print them, and readable results."""

import copy
import inspect
import re
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest

from evaluation.formulas import SYMBOL_INDEX, Outcome, evaluate, evaluate_frame
from evaluation.formulas.building_check import LINES
from evaluation.formulas.case import Case
from evaluation.formulas.joints import four_segments
from evaluation.formulas.joints.aij1999 import Fj
from evaluation.formulas.joints.tsuda import Qwy
from evaluation.formulas.reading import OWN_FIELDS, ROW_FIELDS
from evaluation.formulas.released import DUMMIES
from evaluation.formulas.walls import arakawa
from specimens.record.dictionary import SPECIMEN_ITEMS, TABLES
from specimens.vocabulary.errors import RecordError
from tests.evaluation.formulas.records import changed, examples, joint, peak, result, value, wall_beam
from tests.support import ROOT


def test_a_formula_is_called_with_its_numbers_alone_or_as_released():
    assert Fj(30) == Fj(30, None) == Fj(sigma_B=30, guideline_range=None) == pytest.approx(8.6512, abs=1e-4)
    numbers = (300, 500, 400, 350, 200_000, 0.5)
    assert Qwy(*numbers) == Qwy(None, *numbers) == pytest.approx(105_000 / 0.5463025)


def test_only_released_functions_still_accept_a_dummy():
    for symbols in SYMBOL_INDEX.values():
        for symbol in symbols.values():
            function = getattr(import_module(f"evaluation.formulas.{symbol.module}"), symbol.name)
            assert None not in [hint for name, hint in function.__annotations__.items() if name != "return"]
            if f"{symbol.module}.{symbol.name}" not in DUMMIES:
                assert not hasattr(function, "__wrapped__")


def test_every_design_formula_documents_its_unit_and_sign():
    for symbols in SYMBOL_INDEX.values():
        for symbol in symbols.values():
            if symbol.quantity and not symbol.quantity.startswith("parameter."):
                function = getattr(import_module(f"evaluation.formulas.{symbol.module}"), symbol.name)
                said = " ".join((inspect.getdoc(function) or "").split())
                assert (f"magnitude in {symbol.unit}" if symbol.unit else "positive ratio") in said, symbol.name


def test_every_line_of_the_building_check_documents_its_unit_and_sign():
    for name, line in LINES.items():
        if name != "passes":  # a verdict
            said = inspect.getdoc(line.function) or ""
            assert (f"magnitude in {line.unit}," if line.unit else "positive ratio") in said, name


def test_values_are_read_as_the_form_reads_them_and_the_record_is_left_alone():
    typed = changed(joint(sigma_B="240 kgf/cm2", axial_force="12.5 tf"), "members", "right_beam", width="３０ cm")
    typed = changed(typed, "hoops", "joint", size="2-A50", legs="-") | {"shape": "十字形", "transverse_beams": "0"}
    before = copy.deepcopy(typed)
    plain = evaluate(joint(sigma_B=23.53596, axial_force=122.583125))
    assert [found.value for found in evaluate(typed)] == pytest.approx([found.value for found in plain])
    assert typed == before
    assert evaluate(joint(sigma_B=np.int64(25), transverse_beams=np.int64(0))) == evaluate(joint())
    assert "varies" in result(joint(axial_force="-300~400"), "joint.cracking.aij1999").reason.en


@pytest.mark.parametrize(
    ("record", "path", "spoilt", "sound"),
    [
        (joint(sigma_B=-30), "concretes.all.strength", "joint.stress.aij1999", "frame.yield.approx"),
        (joint(axial_force="much"), "axial_force", "joint.cracking.aij1999", "joint.shear.aij1999"),
        (changed(joint(), "bars", 4, position=700), "bars.right_beam.2.position", "joint.margin", "joint.shear.ec8"),
        (
            changed(joint(), "steels", "beam_main", young_modulus=0),
            "steels.beam_main.A200.young_modulus",
            "frame.yield.section",
            "frame.yield.approx",
        ),
        (joint() | {"shape": "round"}, "shape", "parameter.concrete_strength", None),
        (
            changed(wall_beam(), "walls", "spandrel", height=float("nan")),
            "walls.spandrel.height",
            "wall.flexure.rc2018",
            None,
        ),
    ],
)
def test_an_impossible_value_is_named_and_never_replaced_by_a_default(record, path, spoilt, sound):
    assert Outcome.FAILED not in {found.outcome for found in evaluate(record)}
    assert result(record, spoilt).reason.en.startswith(f"{path}: ")
    assert sound is None or value(record, sound) == value(joint(), sound)


def test_a_record_needs_its_kind():
    with pytest.raises(RecordError, match="kind"):
        evaluate({"kind": "column"})


def test_the_fields_read_without_django_are_those_of_the_models():
    def facts(item):
        return item.type, item.unit, item.wall_unit, item.bounds, item.choices

    for items, declared in [
        (OWN_FIELDS, SPECIMEN_ITEMS),
        *((ROW_FIELDS[name], TABLES[name].items) for name in ROW_FIELDS),
    ]:
        assert {name: facts(item) for name, item in items.items()} == {name: facts(declared[name]) for name in items}


def test_every_field_that_a_formula_asks_for_is_read_without_django(monkeypatch):
    asked = set()
    read = Case.read_optional
    monkeypatch.setattr(Case, "read_optional", lambda case, row, field: asked.add(field) or read(case, row, field))
    for record in (*examples("joints"), *examples("wall-beams")):
        evaluate(record, steps=False)
    assert len(asked) > 30
    assert asked <= {*OWN_FIELDS, *(name for items in ROW_FIELDS.values() for name in items)}


def test_a_result_prints_in_one_line_with_its_unit():
    first, _ = evaluate(joint(sigma_B=64, transverse_beams=2), only="joint.shear.nzs3101")
    assert str(first) == repr(first) == "joint.shear.nzs3101 (positive): 1600 kN"
    assert str(result(joint(), "test.peak")) == "test.peak (positive): missing input: events.peak.positive.load"
    assert " N/mm² | out of range: σB is above 60" in str(result(joint(sigma_B=64), "joint.stress.aij1999"))


def test_a_frame_has_a_row_to_each_result():
    records = [joint(name="A", events=peak(90)), joint("knee", name="B")]
    frame = evaluate_frame(records, only=["test.peak", "joint.shear.ec8"]).set_index(
        ["specimen", "direction", "quantity"]
    )
    assert len(frame) == 8
    assert frame.loc[("A", "positive", "test.peak"), ["value", "unit"]].tolist() == [90, "kN"]
    knee = frame.loc[("B", "negative", "joint.shear.ec8")]
    assert (knee.standing, knee.reason) == ("restated", "Does not apply to knee joints.")
    assert evaluate_frame([]).empty


def test_the_docs_examples_run_as_written_and_without_django():
    page = (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8")
    (module,) = re.findall(r"```python\n(.*?)```", page, re.S)
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.S))
    script = f"""
import doctest, sys
exec({module!a})
found = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest({session!a}, {{}}, "formulas.md", None, 0))
assert found.attempted > 10 and not found.failed and "django" not in sys.modules
from evaluation.formulas import evaluate
assert evaluate({joint()!a}, only="joint.shear.example")[0].value == 700
"""
    subprocess.run([sys.executable, "-"], input=script, text=True, cwd=ROOT, check=True)


def test_the_mechanics_run_on_named_numbers():
    concrete = 0.053 * (2 / 3) ** 0.23 * 38 / 3.12
    found = arakawa.bare_shear(at=400, B=200, D=300, d=250, a=1000, ws=300, sigma_B=20)
    assert found == pytest.approx((concrete + 0.85 * 1.5**0.5) * 200 * 218.75)
    beams = four_segments.beams(Db=500, Dc=400, jt=400, Ty=280e3, EA=140e6, Thy=120e3, H=2500)
    columns = four_segments.columns(Db=500, Dc=400, hjc=300, Ty=400e3, EA=160e6, Tmy=200e3, N=0, L=4000)
    moment = four_segments.joint_moment(beams, columns, four_segments.panel_of(bb=300, bc=400, sigma_B=25))
    assert 2 * moment / 2500 == pytest.approx(1000 * value(joint(), "frame.joint_moment.kusuhara"))
