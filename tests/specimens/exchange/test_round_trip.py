import pytest
from django.db import transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from specimens import hooks
from specimens.models import Revision, Specimen
from specimens.record.dictionary import REFERENCE_ITEMS, SPECIMEN_ITEMS, TABLES
from specimens.record.stored import records_of
from specimens.record.validation import check_record
from specimens.saving import save_record
from tests.specimens.exchange.helpers import exported, load, stored
from tests.support import FIXTURES

pytestmark = pytest.mark.django_db

AWKWARD = [
    *("=SUM(1)", "+1", "-300", "@a", "'=x", "'", '="004"', "＝1", "--", "004", "1-2", "2-Jan", "1e3", "1,25", "TRUE"),
    *(
        "NA",
        "#N/A",
        "a;b\tc",
        'say "a", b',
        "line\nbreak",
        "_x000D_",
        "<b>&amp;",
        "髙 ① ㎜ ² 𠮷",
        "a\u2028b",
        "※ 1",
        "BCJ002",
    ),
]
SIZES = ["D13", "φ7.1", "#3", "U 6.4", "grade", "1", "a. b"]
FORMS = [
    ("json", {}),
    ("csv", {}),
    ("csv", {"unknown": None, "for_excel": True}),
    ("xlsx", {}),
    ("xlsx", {"unknown": None, "labels": True}),
]


def any_value(random, name, item, kind, texts):
    if name == "quantity":
        return random.choice(sorted(hooks.quantities(kind)))
    match item.type:
        case "number":
            return random.choice([random.random(), 5 / 12, 1e-7, 300, 1250.5, *([-0.02, 0] * (item.bounds == "any"))])
        case "integer":
            return random.randrange(1, 3000)
        case "yes_no":
            return random.random() < 0.5
        case "choice":
            return random.choice(list(item.choices_for(kind)) or [None])
        case "choices":
            return random.sample(list(item.choices), 2)
        case "bar_size":
            return random.choice(SIZES)
    return random.choice(texts)


def any_object(random, items, kind, texts, required=()):
    share = random.choice([0, 0.3, 0.8])
    names = [n for n, item in items.items() if item.applies_to(kind) and (n in required or random.random() < share)]
    values = {name: any_value(random, name, items[name], kind, texts) for name in names}
    return {name: value for name, value in values.items() if items[name].method_of in (None, *values)}


def add_grades(random, values, texts):
    graded = [name for name in values if name not in TABLES and random.random() < 0.1]
    values["grades"] = {n: {"grade": random.choice("ABCD"), "note": random.choice([None, *texts])} for n in graded}


def any_record(random, number, texts):
    """Any field of any table, less whatever validation objects to."""
    kind = random.choice(["joint", "wall_beam"])
    record = any_object(random, {n: i for n, i in SPECIMEN_ITEMS.items() if "link" not in i.type}, kind, texts)
    record |= {"kind": kind, "name": texts[number]}
    for name, count in (("reference", 1), ("related_references", 2)):
        papers = [
            any_object(random, REFERENCE_ITEMS, None, texts, ["title"]) | {"number": f"0{number}{count}{n}"}
            for n in range(random.randint(0, count))
        ]
        if papers:
            record[name] = papers if count > 1 else papers[0]
    add_grades(random, record, texts)
    for table in TABLES.values():
        count = random.randint(0, 3) if table.applies_to(kind) else 0
        record[table.name] = [any_object(random, table.items, kind, texts, table.required) for _ in range(count)]
        for row in record[table.name]:
            add_grades(random, row, texts)
    for _round in range(20):
        if not (problems := check_record(record)[1]):
            return record
        for problem in problems:
            if problem.table:
                record[problem.table][problem.row] = None
            else:
                for name in (problem.field, "axial_min", "axial_max"):
                    record.pop(name, None)
                    record["grades"].pop(name, None)
        record |= {name: [row for row in record[name] if row is not None] for name in TABLES}
    raise AssertionError(problems)


@pytest.mark.usefixtures("without_evaluation")
@pytest.mark.parametrize(("format", "options"), FORMS)
@settings(max_examples=5, phases=[Phase.generate])  # a seed does not shrink
@given(random=st.randoms(use_true_random=True), text=st.text(st.characters(exclude_categories=["C"]), max_size=20))
def test_export_then_import_gives_the_same_records(format, options, random, text):
    texts = [*random.sample(AWKWARD, 12), f"{text}x"]
    with transaction.atomic():
        for number in range(3):
            save_record(any_record(random, number, texts), user=None)
        original, content = stored(), exported(format, **options)
        assert load(content).count("unchanged") == 3
        transaction.set_rollback(True)
    with transaction.atomic():
        load(content)
        for record, expected in zip(stored().values(), original.values(), strict=True):
            assert record == expected
        transaction.set_rollback(True)


@pytest.mark.usefixtures("without_evaluation")
@pytest.mark.parametrize("format", ["json", "csv", "xlsx"])
def test_the_examples_come_back_with_their_ids_and_their_rows_in_order(format):
    with transaction.atomic():
        load([{"id": "BCJ040", "kind": "joint", "name": "first"}])
        for name in ("joints.json", "wall-beams.json"):
            load((FIXTURES / name).read_bytes())
        original, content = list(records_of(Specimen.objects.all())), exported(format)
        transaction.set_rollback(True)
    load(content)
    assert list(records_of(Specimen.objects.all())) == original


@pytest.mark.parametrize("format", ["json", "csv", "xlsx"])
def test_an_unchanged_export_of_approved_records_makes_no_revision(store, account, format):
    store({"kind": "joint", "name": "A", "shape": "knee", "concretes": [{"part": "all", "strength": 30}]})
    store({"kind": "wall_beam", "name": "髙①", "walls": [{"role": "hanging"}]})
    Specimen.objects.update(status="approved")
    content = exported(format, calculated=True, encoding="cp932" if format == "csv" else "utf-8")
    assert load(content, account("contributor", "someone else")).count("unchanged") == 2
    assert Revision.objects.count() == 2
