import json

import pytest

from specimens.exchange.reading.draft_mapping import draft_mapping
from specimens.exchange.reading.guessing import guess_field, likely_header
from specimens.exchange.reading.mapping import MappingError, read_mapping
from specimens.models import Reference
from specimens.tabular.tables import read_grids
from specimens.vocabulary.layout import flatten
from tests.specimens.exchange.helpers import errors, load, preview, stored, warnings
from tests.support import ROOT, outside

pytestmark = pytest.mark.django_db

TABLE = """1990 年度の実験
試験体,型,σB,b,b,Pmax,R,メモ
No.1,内柱,240,30,25,10,50,
No.2,外柱,30 MPa,30,25,不明,,要確認
"""
MAPPING = {
    "columns": {
        "試験体": "name",
        "型": {"field": "shape", "values": {"内柱": "cruciform", "外柱": "ト形"}},
        "σB": {"field": "concretes.all.strength", "unit": "kgf/cm²"},
        "b [D]": {"field": "members.lower_column.width", "unit": "cm"},
        "b [E]": {"field": "members.right_beam.width", "unit": "cm"},
        "pmax": {"field": "events.peak.positive.load", "unit": "tf", "values": {"不明": None}},
        "R": {"field": "events.peak.positive.drift", "unit": "1/x"},
    },
    "constants": {
        "kind": "joint",
        "reference.authors": "Example",
        "events.peak.positive.load_kind": "beam",
        "members.upper_column.same_as": "lower_column",
    },
}


def test_units_values_and_constants_are_applied():
    assert "column H (メモ): The mapping does not mention this column" in warnings(preview(TABLE, mapping=MAPPING))
    load(TABLE, mapping=MAPPING)
    first, second = stored().values()
    assert first == {
        **{"id": "BCJ001", "kind": "joint", "name": "No.1", "origin": "experiment", "construction": "rc"},
        "reference": {"number": "1", "authors": "Example"},
        "shape": "cruciform",
        "concretes.all.strength": pytest.approx(23.53596),
        "members.lower_column.width": 300,
        "members.right_beam.width": 250,
        "members.upper_column.same_as": "lower_column",
        "events.peak.positive.load": 98.0665,
        "events.peak.positive.drift": 0.02,
        "events.peak.positive.load_kind": "beam",
    }
    assert (second["shape"], second["concretes.all.strength"]) == ("exterior", 30)
    assert not any(path.startswith("events") for path in second)


def test_a_column_that_the_file_lacks_is_an_error():
    [error] = errors(preview(TABLE.replace("Pmax", "Pmax1"), mapping=MAPPING))
    assert "no column “pmax”" in error


def test_every_fault_of_a_mapping_is_listed():
    faulty = {
        "colums": {},
        "columns": {
            "a": "nmae",
            "b": {"field": "axial_force", "unit": "mm"},
            "c": {"field": "shape", "values": {"x": "round"}},
            "d": "kind",
        },
        "constants": {"kind": "joint", "scale": None},
    }
    with pytest.raises(MappingError) as refusal:
        read_mapping(faulty)
    assert [problem.partition(":")[0] for problem in refusal.value.problems] == [
        "colums",
        "a",
        "b",
        "c",
        "scale",
        "kind",
    ]


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("試験体名称", ("name", None)),
        ("圧縮強度（kgf/cm²）", ("concretes.all.strength", "kgf/cm2")),
        ("Fc", ("concretes.all.design_strength", None)),
        ("fc_psi", ("concretes.all.strength", "psi")),
        ("下柱 せい [cm]", ("members.lower_column.depth", "cm")),
        ("Right beam width", ("members.right_beam.width", None)),
        ("腰壁 壁板厚さ", ("walls.spandrel.thickness", None)),
        ("幅", None),
        ("Ec (×10^4 N/mm2)", ("concretes.all.young_modulus", "×10^4 N/mm2")),
        ("fc (mm)", None),
        ("N", ("axial_force", None)),
        ("Hc [mm]", None),
    ],
)
def test_a_header_is_guessed_only_where_it_is_clear(header, expected):
    guess = guess_field(header)
    assert (guess and (str(guess[0]), guess[1])) == expected


def test_repeated_names_are_numbered_only_on_request_and_never_merged():
    table = "kind,name,scale\njoint,A,1\njoint,A,0.5\njoint,A (2),0.25\n"
    assert preview(table).has_repeated_names
    load(table, number_repeats=True)
    assert {record["name"]: record["scale"] for record in stored().values()} == {"A": 1, "A (3)": 0.5, "A (2)": 0.25}
    assert load(table, number_repeats=True).count("unchanged") == 3


def guessed_mapping(data):
    [grid] = read_grids(data)
    return draft_mapping(likely_header(grid))


def assert_stored_as_published(left_out=()):
    published = json.loads(outside("salem-2022/records.json").read_text(encoding="utf-8"))
    for record, expected in zip(stored().values(), map(flatten, published), strict=True):
        assert record["name"].partition(" (")[0] == expected["name"].partition(" (")[0]
        paths = expected.keys() - {"name", "reference", *left_out}
        assert {path: record[path] for path in paths} == {path: expected[path] for path in paths}


def test_salems_table_with_teams(without_evaluation):
    data = outside("salem-2022/with-teams.csv").read_bytes()
    mapping = guessed_mapping(data)
    mapping["columns"]["joint_type"]["values"] = {"interior": "cruciform"}
    places = [error.partition(":")[0] for error in errors(preview(data, mapping=mapping))]
    assert places == ["row 3, column C (specimen) [1-S]", "row 8, column C (specimen) [JC]"]
    mapping["repeated_names"] = "number"
    load(data, mapping=mapping)
    assert_stored_as_published()
    assert Reference.objects.count() == 18
    assert Reference.objects.get(authors="Chen & Chen").year == 1999
    assert load(data, mapping=mapping).count("unchanged") == 98


def test_salems_workbook_as_published(without_evaluation):
    data = outside("salem-2022/as-published.xlsx").read_bytes()
    mapping = guessed_mapping(data) | {"repeated_names": "number"}
    mapping["columns"] |= {
        "P": "axial_force",
        "bd": "members.right_beam.depth",
        "ch": "members.lower_column.depth",
        "cw": "members.lower_column.width",
        "V": "events.peak.positive.joint_stress",
    }
    load(data, mapping=mapping)
    assert_stored_as_published(left_out=["shape"])


def test_the_mapping_in_the_manual_works():
    manual = (ROOT / "docs" / "exchange.md").read_text(encoding="utf-8")
    mapping = json.loads(manual.split("```json")[1].split("```")[0])
    load("Specimen,Team,fc,Type,Memo\nA,Example & Sample (1999),100,?,x\n", mapping=mapping)
    [record] = stored().values()
    assert record["reference"] == {"number": "1", "authors": "Example & Sample", "year": 1999}
    assert record["concretes.all.strength"] == 9.80665
