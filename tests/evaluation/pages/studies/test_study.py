import csv
import io
import json

import pytest
from playwright.sync_api import expect

from evaluation.formulas.case import Case
from evaluation.pages.studies.cases import run_study
from evaluation.pages.studies.form import StudyForm
from specimens.models import Specimen
from specimens.record.validation import clean_record
from tests.browsers import expect_once_shown
from tests.support import ROOT, example

BASE = clean_record(json.loads((ROOT / "docs/examples/exterior-study.json").read_text(encoding="utf-8"))[0])
THE_PAPERS_CASES = {
    "concretes.all.strength": "24, 36, 48",
    "axial_ratio": "0, 0.1, 0.2",
    "bars.right_beam": "2-D16, 4-D16, 3-D22",
    "hoops.joint": "2-D6@100, 2-D6@50, 2-D10@50",
}


def query(inputs, formulas=("joint.shear.tsuda",)):
    data = {"formula": list(formulas)}
    for slot, (key, values) in enumerate(inputs.items(), start=1):
        data |= {f"input{slot}": key, f"values{slot}": values}
    return data


def study(inputs, record=BASE, formulas=("joint.shear.tsuda",)):
    form = StudyForm(record, query(inputs, formulas))
    assert form.is_valid(), form.errors
    return list(run_study(record, form.cleaned_data["variations"], formulas, "positive"))


def test_the_strut_governs_all_81_of_the_papers_cases():
    cases = study(THE_PAPERS_CASES)
    assert len(cases) == 81
    for case in cases:
        strut, hoops = Case(case.record).need("Qcc", "Qwy")
        assert strut < hoops
        assert case.results["joint.shear.tsuda"].value == pytest.approx(strut / 1000)


def test_the_cases_have_the_ratios_of_the_papers_table():
    cases = study(THE_PAPERS_CASES)
    hoop_ratios = [100 * Case(case.record).get("pw") for case in cases[:3]]
    assert hoop_ratios == pytest.approx([0.213, 0.427, 0.960], rel=0.015)  # the paper rounds the bars' areas
    assert cases[-1].record["axial_force"] == pytest.approx(0.2 * 300 * 300 * 48 / 1000)
    assert [(bar["count"], bar["size"]) for bar in cases[-1].record["bars"][4:]] == [(3, "D22")] * 2


def test_bars_keep_their_cover_when_a_depth_changes():
    (case,) = study({"members.lower_column.depth": "50 cm"}, clean_record(example("tee-1")), ["joint.margin"])
    assert [bar["position"] for bar in case.record["bars"][:3]] == [45, 250, 455]


def test_an_impossible_case_is_named_and_the_others_are_computed():
    fine, outside = study({"bars.right_beam.2.position": "350, 450"})
    assert fine.results["joint.shear.tsuda"].value > 0
    assert "outside its section" in outside.problem


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        ({}, "at least one input"),
        ({"axial_force": "500, 1,000"}, "not 1,000"),
        ({"bars.right_beam": "D16"}, "like 4-D16"),
        ({"concretes.all.strength": "0"}, "greater than 0"),
        ({"axial_force": "0", "axial_ratio": "0.1"}, "same value"),
        ({"axial_force": ",".join(map(str, range(251))), "concretes.all.strength": "24,36"}, "502 cases"),
    ],
)
def test_a_bad_study_is_refused_with_the_reason(inputs, reason):
    assert reason in StudyForm(BASE, query(inputs)).errors.as_text()


def test_the_csv_has_a_row_for_each_case_and_nothing_is_stored(store, client_as):
    store(BASE)
    answer = client_as("viewer").get(
        "/specimens/BCJ001/study.csv", query({"concretes.all.strength": "24, 36"}, ["joint.stress.aij1999"])
    )
    rows = list(csv.DictReader(io.StringIO(answer.getvalue().decode("utf-8-sig"))))
    assert [float(row["joint.stress.aij1999 (N/mm²)"]) for row in rows] == pytest.approx(
        [0.7 * 0.85 * 0.8 * strength**0.7 for strength in (24, 36)]
    )
    assert list(Specimen.objects.values_list("version", flat=True)) == [1]


def test_a_study_in_the_browser(store, page_as):
    store(BASE)
    page = page_as("viewer")
    page.goto("/specimens/BCJ001/")
    page.click("a.button:text-is('Parametric study')")
    expect_once_shown(page.locator("h2", has_text="9 cases")).to_be_visible()
    for slot, (key, values) in enumerate(THE_PAPERS_CASES.items(), start=1):
        page.select_option(f"[name=input{slot}]", key)
        page.fill(f"[name=values{slot}]", values)
    for id in ("aij1999", "teraoka", "ec8"):
        page.uncheck(f"[value='joint.shear.{id}']")
    page.click("button:text-is('Run the study')")
    expect_once_shown(page.locator("h2", has_text="81 cases")).to_be_visible()
    expect(page.locator(".plot .point")).to_have_count(4 * (81 + 3))


@pytest.mark.parametrize(("name", "count"), [("cruciform-1", 9), ("tee-1", 3), ("wall-both-1", 9)])
def test_the_page_opens_on_an_example_that_has_every_value(store, client_as, name, count):
    specimen, client = store(example(name)), client_as("viewer")
    page = client.get(f"/specimens/{specimen.pk}/study/")
    values = [tuple(values) for _inputs, values, _gaps in page.context["rows"]]
    assert (len(set(values)), any(None in each for each in values)) == (count, False)
    assert "Example with synthetic values" in page.text
    assert (
        len(client.get(f"/specimens/{specimen.pk}/study.csv?{page.context['query']}").getvalue().splitlines()) > count
    )


def test_a_bare_record_opens_on_an_empty_form(store, client_as):
    store({"kind": "joint", "name": "bare"})
    page = client_as("viewer").get("/specimens/BCJ001/study/")
    assert (page.status_code, page.context["form"].is_bound) == (200, False)


@pytest.mark.parametrize("name", ["cruciform-1", "wall-both-1"])
def test_no_two_inputs_share_a_label(name):
    labels = [each.label for each in StudyForm(clean_record(example(name))).inputs.values()]
    assert len(set(labels)) == len(labels)
