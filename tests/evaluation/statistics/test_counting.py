"""Which points count, in which group and population, as accuracy/ reports them."""

import json

import pytest

from evaluation.formulas import REGISTRY
from evaluation.models import Evaluation
from evaluation.statistics.comparisons import COMPARISONS
from evaluation.statistics.groups import GROUPS
from evaluation.statistics.published import PUBLISHED, PUBLISHED_SHARES
from evaluation.statistics.shares import LABELS
from specimens.models import Reference, Specimen
from tests.evaluation.statistics.records import REPORTED, events, joint, modes, whole
from tests.support import outside

pytestmark = pytest.mark.django_db


@pytest.fixture
def accuracy(api_as):
    client = api_as("viewer")

    def get(*queries, status=200):
        response = client.get("/api/v1/accuracy/?" + "&".join(queries))
        assert response.status_code == status, response.json()
        return response.json()

    return get


def left_out(answer):
    return {each["reason"]: each["records"] for each in answer["left_out"]}


def by_group(answer, statistic="mean"):
    return {each["group"]: each[statistic] for each in answer["groups"] if each["n"]}


def test_a_joint_counts_once_in_the_direction_of_its_larger_peak(store, accuracy):
    store(joint("A", ratios={"positive": 1.0, "negative": -1.2}))
    store(joint("B", ratios={"mean": 0.9}))
    store(joint("C", ratios={"positive": 1.5, "mean": 1.4}))
    store(joint("no result"))
    answer = accuracy(REPORTED)
    assert [answer[name] for name in ("n", "min", "mean", "max", "sd")] == pytest.approx([3, 0.9, 1.2, 1.5, 0.3])
    assert (answer["records"], answer["not_approved"], answer["share_below_one"]) == (3, 3, pytest.approx(1 / 3))
    assert left_out(answer) == {"test.joint_stress.reported.missing_input": 1}


def test_the_load_decides_the_direction_before_the_reported_stress(store, accuracy):
    record = joint("A", ratios={"positive": 1.3, "negative": 1.1})
    record["events"][0]["load"], record["events"][1]["load"] = 100, -101
    store(record)
    assert accuracy(REPORTED)["mean"] == pytest.approx(1.1)


def test_a_value_recorded_only_in_the_other_direction_still_counts_once(store, accuracy):
    record = joint("A", ratios={"positive": 1.3})
    record["events"] += events("peak", negative=120)
    store(record)
    assert (accuracy(REPORTED)["n"], accuracy(REPORTED)["mean"]) == (1, pytest.approx(1.3))


def test_a_knee_counts_closing_and_opening_by_its_positive_sense(store, accuracy):
    store(joint("A", "knee", {"positive": 1.5, "negative": 1.0}, positive_sense="top_tension"))
    store(joint("B", "knee", {"positive": 0.8, "negative": 1.3}, positive_sense="bottom_tension"))
    store(joint("mean", "knee", {"mean": 2.0}, positive_sense="top_tension"))
    answer = accuracy(REPORTED)
    assert (answer["n"], answer["records"]) == (5, 3)
    expected = {"knee_closing": 1.4, "knee_opening": 0.9, "knee_other": 2.0}
    assert {key: by_group(answer)[key] for key in expected} == pytest.approx(expected)
    assert accuracy(REPORTED, "group=knee_opening")["n"] == 2


def test_a_mode_filter_holds_for_the_direction_that_counts(store, accuracy):
    failures = modes(positive="J", negative="B")
    store(joint("knee", "knee", {"positive": 1.5, "negative": 1.0}, positive_sense="top_tension", failures=failures))
    store(joint("cross", ratios={"positive": 1.1, "negative": 1.2}, failures=failures))
    answer = accuracy(REPORTED, "failure=J")
    assert (answer["n"], answer["mean"], left_out(answer)) == (1, pytest.approx(1.5), {"direction": 1})


def test_wall_beams_count_by_direction_and_shear_failures_once(store, accuracy):
    peaks = events("peak", positive=100, negative=-150)
    store(whole("wall-both-1", "flexure", events=peaks, failures=modes(positive="flexure")))
    store(whole("wall-both-1", "mean", events=events("peak", mean=120), failures=modes(mean="flexure")))
    store(whole("wall-both-1", "shear", events=peaks, failures=modes(negative="shear")))
    store(whole("wall-both-1", "unknown", events=peaks, failures=[]))
    flexure, shear = (f"test=test.peak&formula=wall.{id}" for id in ("flexure.rc2018", "shear.commentary_equivalent"))
    answer = accuracy(flexure)
    assert (answer["n"], answer["records"], left_out(answer)) == (3, 2, {"unknown_mode": 1, "mode": 1})
    assert answer["max"] / answer["min"] == pytest.approx(1.5)
    assert accuracy(shear)["n"] == 1
    assert accuracy(flexure, "failure=shear")["mean"] == pytest.approx(answer["max"])
    assert accuracy(flexure, "population=all")["n"] == 2 + 1 + 1 + 2


def test_groups_by_anchorage_and_concrete_strength(store, accuracy):
    for name, anchorage, strength, ratio in [
        ("A", "bent", 60, 1),
        ("B", "hook_180", 61, 2),
        ("C", "mechanical", 30, 4),
    ]:
        members = [{"role": "right_beam", "anchorage": anchorage}]
        store(joint(name, "exterior", {"positive": ratio}, strength, members=members))
    answer = accuracy(REPORTED)
    assert by_group(answer) == pytest.approx(
        {
            "joints": 7 / 3,
            "exterior": 7 / 3,
            "exterior-fc60": 2.5,
            "exterior-conventional": 1.5,
            "exterior-conventional-fc60": 1,
            "exterior-mechanical": 4,
            "exterior-mechanical-fc60": 4,
        }
    )
    assert answer["outside_formula_range"] == 2


def test_the_default_population_and_how_to_change_it(store, accuracy):
    store(whole("cruciform-1", "J", failures=modes(positive="J")))
    store(whole("cruciform-1", "BJ", failures=modes(positive="BJ")))
    store(whole("cruciform-1", "slab", failures=modes(positive="J"), slab=True))
    peak = "test=test.joint_stress.peak&formula=joint.stress.aij1999"
    assert left_out(accuracy(peak)) == {"study_set": 1, "mode": 1}
    queries = (
        "",
        "failure=BJ",
        "failure=J,BJ",
        "study_set=no",
        "study_set=yes,no",
        "population=study_set",
        "population=all",
    )
    assert [accuracy(peak, query)["n"] for query in queries] == [1, 1, 2, 1, 2, 2, 3]
    assert accuracy(peak, "group=cruciform")["published"] == {
        **{"table": "8.5.6", "n": 64, "mean": 1.22, "min": 0.8, "max": 1.72, "sd": 0.2, "share_below_one": 0.11}
    }


def test_flexure_needs_a_margin_above_one_and_the_joint_moment_must_come_first(store, accuracy):
    # Concrete this weak leaves the joint far weaker than the beams, and this strong far stronger.
    for strength in (12, 150):
        concretes = [{"part": part, "strength": strength if part == "joint" else 30} for part in ("joint", "all")]
        store(whole("cruciform-1", f"σB {strength}", concretes=concretes, failures=modes(positive="BJ")))
    flexure = "test=test.peak&formula=frame.flexure.approx"
    assert left_out(accuracy(flexure)) == {"margin": 1}
    assert accuracy(flexure, "search=150")["n"] == 1

    for name, value in (("low", 1), ("high", 10_000)):
        reported = [{"quantity": "frame.joint_moment.kusuhara", "direction": "mean", "value": value}]
        store(whole("exterior-1", name, reported=reported))
    answer = accuracy("test=test.peak&formula=frame.joint_moment.kusuhara&shape=exterior")
    assert (answer["n"], left_out(answer)) == (1, {"flexure": 1})
    assert answer["mean"] > 10


def test_origins_are_never_pooled(store, accuracy, settings):
    store(joint("A", ratios={"positive": 1}))
    store(joint("A", ratios={"positive": 2}, origin="synthetic"))
    assert [accuracy(REPORTED, query)["mean"] for query in ("", "origin=synthetic")] == pytest.approx([1, 2])
    assert "never pool" in accuracy(REPORTED, "origin=experiment,synthetic", status=400)["origin"][0]
    settings.RCDB_DEMO = True
    assert accuracy(REPORTED)["mean"] == pytest.approx(2)


def test_a_grade_counts_only_on_the_inputs_that_the_comparison_uses(store, accuracy):
    graded = {"strength": {"grade": "C"}}
    store(joint("used", ratios={"positive": 1}, concretes=[{"part": "all", "strength": 30, "grades": graded}]))
    store(joint("unused", ratios={"positive": 2}, scale=0.5, grades={"scale": {"grade": "D"}}))
    answer = accuracy(REPORTED, "grade=B")
    assert (answer["mean"], left_out(answer)) == (pytest.approx(2), {"grade": 1})
    assert accuracy(REPORTED, "grade=C")["n"] == 2


def test_formulas_can_be_held_to_the_same_specimens(store, accuracy):
    for source in ("cruciform-1", "exterior-1"):
        store(whole(source, source, events=events("peak", "joint_shear", positive=500)))
    aij = "test=test.joint_shear.reported&formula=joint.shear.aij1999"
    assert accuracy(aij)["n"] == 2
    answer = accuracy(aij, "common=joint.shear.aij1999_full_depth")
    assert (by_group(answer, "n")["exterior"], answer["n"], left_out(answer)) == (1, 1, {"common": 1})


def test_references_weigh_equally_and_the_ratio_s_parameter_is_found(store, accuracy):
    for name, number, strength in (("A", "1", 20), ("B", "1", 30), ("C", "1", 40), ("D", "2", 50)):
        store(
            joint(
                name, ratios={"positive": strength / 20}, strength=strength, reference={"number": number, "title": "T"}
            )
        )
    answer = accuracy(REPORTED)
    assert (answer["mean"], answer["by_reference"]["mean"]) == pytest.approx((1.75, 2.0))
    first = answer["dependence"][0]
    assert (first["parameter"], first["slope"], first["r"]) == (
        "parameter.concrete_strength",
        *map(pytest.approx, (0.05, 1)),
    )


def test_the_order_in_which_papers_were_stored_changes_no_digit(store, accuracy):
    papers = {"experiment": "abcdefg", "synthetic": "hijklmn"}
    for number in papers["experiment"] + papers["synthetic"][::-1]:
        Reference.objects.create(number=number)
    for origin, numbers in papers.items():
        for place, number in enumerate(numbers):
            store(joint("A", ratios={"positive": 1 + place / 7}, reference={"number": number}, origin=origin))
    in_order, in_reverse = (accuracy(REPORTED, f"origin={origin}")["by_reference"] for origin in papers)
    assert in_order["references"] == 7
    assert in_order == in_reverse


def test_results_of_another_version_and_deleted_records_never_count(store, accuracy):
    for name in "ABC":
        store(joint(name, ratios={"positive": 1}))
    Evaluation.objects.filter(pk="BCJ001").update(version="old", packed_values=b"other layout")
    Evaluation.objects.filter(pk="BCJ002").delete()
    assert (accuracy(REPORTED)["n"], left_out(accuracy(REPORTED))) == (1, {"stale": 2})
    Specimen.objects.update(deleted_at="2020-01-01T00:00Z")
    answer = accuracy(REPORTED)
    assert [answer[name] for name in ("n", "mean", "sd", "left_out")] == [0, None, None, []]


def test_analyses_against_tests_give_the_hybrid_joint_paper_s_table_2(store, accuracy):
    def peak(name, load, **more):
        steel = {"construction": "rc_column_steel_beam", "events": events("peak", positive=load)}
        return store(joint(name, **steel, **more))

    for name, test, monotonic, cyclic in (("No2", 286, 294, 286), ("No3", 337, 316, 333), ("No5", 353, 387, 352)):
        tested = peak(name, test)
        for history, load in (("monotonic", monotonic), ("cyclic", cyclic)):
            peak(f"{name} {history}", load, origin="analysis", history=history, analysis_of=tested.pk)
    peak("unlinked", 300, origin="analysis")
    answer = accuracy("test=test.peak&formula=analysis")
    assert (answer["n"], left_out(answer)) == (6, {"unlinked": 1})
    found = {each["history"]: [each[name] for name in ("min", "mean", "max")] for each in answer["groups"]}
    assert found["monotonic"] == pytest.approx([0.94, (1.03 + 0.94 + 1.10) / 3, 1.10], abs=0.005)
    assert found["cyclic"] == pytest.approx([0.99, (1.00 + 0.99 + 1.00) / 3, 1.00], abs=0.005)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("", "test"),
        ("test=test.peak", "formula"),
        ("test=test.peak&formula=joint.shear.aij1999", "formula"),
        ("test=joint.margin&formula=joint.shear.aij1999", "test"),
        ("test=test.yield&formula=analysis", "test"),
        (f"{REPORTED}&group=slit", "group"),
        (f"{REPORTED}&population=some", "population"),
        (f"{REPORTED}&common=wall.shear.bare", "common"),
        (f"{REPORTED}&formula=joint.margin", "formula"),
        (f"{REPORTED}&shap=tee", "shap"),
    ],
)
def test_a_bad_parameter_is_named(accuracy, query, name):
    assert name in accuracy(query, status=400)


def test_every_published_figure_has_its_comparison_and_group():
    assert len(PUBLISHED) == 80
    assert [key for key in PUBLISHED if key[1] not in REGISTRY or key[2] not in GROUPS] == []
    assert [key for key in PUBLISHED if key[0] in REGISTRY and key[:2] not in COMPARISONS] == []


def test_every_published_share_has_its_question_and_group():
    assert [key for key in PUBLISHED_SHARES if key[0] not in LABELS or key[1] not in GROUPS] == []


def test_salem_s_98_published_tests(store, accuracy, client_as):
    for record in json.loads(outside("salem-2022/records.json").read_text(encoding="utf-8")):
        store(record)
    for shape, expected in {"cruciform": (39, 0.977, 0.281), "exterior": (59, 0.907, 0.224)}.items():
        answer = accuracy(REPORTED, f"shape={shape}")
        assert (answer["n"], round(answer["mean"], 3), round(answer["sd"], 3)) == expected
        page = client_as("viewer").get(f"/analysis/scatter/?shape={shape}")
        assert page.context["own"]["test"] == "test.joint_stress.reported"
        assert all(f'<td class="num">{value}</td>' in page.text for value in expected)
    answer = accuracy(REPORTED)
    assert round(answer["factor_5_percent_lognormal"], 3) == 0.561
    assert "known for 98 of the 98 points" in answer["cautions"][0]["description"]
