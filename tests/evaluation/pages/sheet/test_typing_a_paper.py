"""The sheet in a browser."""

import copy
import json
import re

import pytest
from playwright.sync_api import expect

from specimens.models import LabelAnswer, Reference, Specimen
from specimens.papers.saving import save_reference
from specimens.record.validation import clean_record
from specimens.saving import save_record
from specimens.vocabulary.layout import flatten
from tests.browsers import expect_once_shown
from tests.evaluation.pages.sheet.browsing import (
    cell,
    compose,
    paste,
    press,
    printed,
    put,
    save,
    settle,
    stored,
    texts,
    write,
    write_across,
)
from tests.support import FIXTURES

JOINTS = json.loads((FIXTURES / "series-joints.json").read_text(encoding="utf-8"))
PAPER = {"number": "7", "title": "架空の接合部実験"}
# The sheet's row for each line of the printed table.
ROWS = """name origin shape concrete_strength column_section column_bars column_dt column_hoops storey_height
axial_ratio beam_section beam_top_bars beam_bottom_bars beam_dt beam_stirrups beam_load_point span anchorage
anchorage_length joint_hoops peak_load peak_drift failure_mode""".split()  # noqa: SIM905


def values(record):
    flat = flatten(clean_record(record))
    flat = {path: f"{value:.4g}" if isinstance(value, float) else value for path, value in flat.items()}
    return {
        path: value for path, value in flat.items() if ".reliability" not in path and path not in ("id", "reference")
    }


def assert_the_four_joints_are_stored():
    for expected in JOINTS:
        assert values(stored(expected["name"])) == values(expected)


@pytest.fixture
def series(store):
    return [store(record | {"reference": PAPER}) for record in JOINTS]


def test_four_joints_are_typed_as_printed_in_few_cells_without_a_mouse(page_as):
    page = page_as("contributor", "ja")
    page.goto("/admin/")
    page.locator("a.start").first.press("Enter")
    expect(page.locator("#cell-editor")).to_be_focused()
    press(page, "Alt+a")
    write(page, "origin")
    press(page, "Enter")
    expect(page.locator("#cell-editor")).to_be_focused()
    press(page, "Control+Home")

    table = printed("series-joints.csv")
    lines = dict(zip(ROWS, (line[2:] for line in table[1:]), strict=False))
    keys = page.locator("#specimens [data-key]").evaluate_all("rows => rows.map((row) => row.dataset.key)")
    typed = []
    for column in range(4):
        typed.append([])
        for key in keys:
            wanted = next(text for text in lines.get(key, ["-"] * 4)[column::-1] if text != "〃").removeprefix("-")
            if page.input_value("#cell-editor") != wanted:
                write(page, wanted) if wanted else press(page, "Delete")
                typed[-1].append(key)
            press(page, "Enter")
    settle(page)
    press(page, "Enter")  # no fifth name: on to the steels, whose sizes are there already
    steels = {line[0]: line[1:4] for line in table[-3:]}
    for size in page.locator("#steels td[data-column='0']").all_text_contents()[:-1]:
        grade, yield_strength, tensile_strength = steels.pop(size)
        write_across(page, grade, "", yield_strength, tensile_strength)
        typed.append([grade, yield_strength, tensile_strength])
    settle(page)

    assert steels == {}
    assert sum(map(len, typed)) <= 75
    differing = ["concrete_strength", "beam_top_bars", "beam_bottom_bars", "axial_ratio"]
    assert typed[1] == ["name", *differing, "peak_load", "peak_drift", "failure_mode"]
    marked = page.locator("#specimens tr:has(.differs[data-column='1'])")
    assert marked.evaluate_all("rows => rows.map((row) => row.dataset.key)") == differing
    assert all(
        float(text.split("/")[0]) > 0 for text in page.locator("[data-figure=flexure_ratio] td").all_text_contents()[:4]
    )
    expect_once_shown(page.locator("#sheet-panel .elevation svg")).to_be_visible()
    save(page, "warning")  # that they have no paper
    assert_the_four_joints_are_stored()


def test_the_grid_works_like_a_spreadsheet(page_as):
    page = page_as("contributor", "ja")
    page.goto("/sheet/")
    write_across(page, "A", "B", "C")
    compose(page, "ｔ", "と", "ト形")
    assert texts(page, "shape") == ["", "", ""]  # the IME's Enter neither commits nor moves
    press(page, "Enter")
    assert texts(page, "shape") == ["ト形"] * 3  # as if the copies had been made afterwards

    write_across(page, "30", "31", "〃")
    assert texts(page, "concrete_strength") == ["30", "31", "31"]
    press(page, "ArrowUp", "F2", "ArrowLeft", "5", "Enter", "ArrowUp")
    assert texts(page, "concrete_strength") == ["350", "31", "31"]
    press(page, "Control+Shift+ArrowRight", "Control+r")
    assert texts(page, "concrete_strength") == ["350"] * 3
    press(page, "Control+z", "Control+z")
    assert texts(page, "concrete_strength") == ["30", "31", "31"]
    press(page, "Control+y", "9", "Escape")
    assert texts(page, "concrete_strength") == ["350", "31", "31"]

    compose(page, "あ", "")  # taken back
    expect(page.locator("#cell-editor")).to_have_value("350")

    # An ambiguous cell asks, blocks the save, and is answered from the keyboard.
    put(page, "span", 0, "1400")
    save(page, "error")
    expect_once_shown(page.locator("#guide.question button").first).to_be_visible()
    press(page, "Alt+1")
    settle(page)
    expect(page.locator("#specimens .question")).to_have_count(0)
    assert not Specimen.objects.exists()

    # Nothing is lost to the language switch or a closed tab, not even a cell that is still being typed.
    page.click("#language-switch button")
    expect(cell(page, "shape", 2)).to_have_text("ト形")
    cell(page, "axial_force", 2).click()
    page.keyboard.type("250")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/admin/")
    page.click(".unsaved .restore")
    expect(cell(page, "axial_force", 2)).to_have_text("250")

    # The paper is made from its citation, and the input goes along.
    page.click("#choose-paper")
    paste(page, [["@article{a, author={Example, A.}, title={Invented joints}, year={2020}}"]])
    expect(page.locator("[name=new_reference-title]")).to_have_value("Invented joints")
    page.press("[name=new_reference-title]", "Enter")
    assert not Reference.objects.exists()
    page.click("#new-reference .primary")
    expect(page.locator("h1")).to_contain_text("Invented joints")
    expect(cell(page, "axial_force", 2)).to_have_text("250")
    save(page)
    assert [each.name for each in Reference.objects.get().specimens.order_by("pk")] == ["A", "B", "C"]
    page.goto("/admin/")
    expect(page.locator(".unsaved")).to_have_count(0)


def test_a_paper_stays_chosen_when_a_later_answer_arrives(page_as):
    for number, title in (("12", "Knee joints"), ("13", "Kinked bars")):
        save_reference({"number": number, "authors": "Invented", "title": title}, user=None)
    page = page_as("contributor")
    page.goto("/sheet/")
    page.click("#choose-paper")
    found, held = page.locator("#paper-dialog .found button:not(.new)"), []
    expect(found).to_have_count(2)
    page.route("**/*?q=kn", lambda route: held.append(route))
    page.keyboard.insert_text("kn")
    found.filter(has_text="Knee").focus()
    while not held:
        page.wait_for_timeout(10)
    held[0].continue_()
    expect(found).to_have_count(1)
    press(page, "Enter")
    expect(page.locator("h1")).to_contain_text("Knee joints")


def test_pasted_tables_are_matched_by_their_labels(page_as):
    page = page_as("contributor", "ja")
    page.goto("/sheet/?kind=wall_beam")
    paste(page, printed("series-joints.csv"))
    expect(cell(page, "name", 3)).to_have_text("E1")  # on the joints' sheet
    save(page, "warning")  # that they have no paper
    assert_the_four_joints_are_stored()

    block = [["試験体", "A3", "A2"], ["こんくり", "33", ""]]
    paste(page, block)
    page.fill(".label-question input", "σB")
    expect(page.locator(".label-question .found button").first).to_contain_text("コンクリート圧縮強度")
    press(page, "Enter")
    page.click("#paste-dialog .primary")
    page.check("[name=blanks][value=same]")
    page.click("#paste-dialog .primary")
    expect(cell(page, "concrete_strength", 1)).to_have_text("33")
    assert LabelAnswer.known("joint") == {"こんくり": "concrete_strength"}

    # Word keeps the merge, and the label is known now.
    paste(page, html="<table><tr><td>試験体<td>A1<td>E1<tr><td><p>こんくり</p><td colspan=2>27.5<sup>*1</sup></table>")
    expect(page.locator("#sheet-notice")).to_contain_text("こんくり →")
    assert texts(page, "concrete_strength") == ["27.5", "33", "33", "27.5"]

    cell(page, "column_dt", 1).click()
    paste(page, [["30", "32"], ["D6@40", '"']])
    expect(cell(page, "column_hoops", 2)).to_have_text("D6@40")
    assert texts(page, "column_dt") == ["24", "30", "32", "24"]


def test_two_people_edit_one_paper_and_neither_loses_anything(page_as, series, account):
    page = page_as("contributor")
    page.goto("/sheet/?reference=7")
    theirs = stored("A1") | {"axial_force": 100, "concretes": [{"part": "all", "strength": 35}]}
    save_record(theirs, user=account("reviewer"), specimen=series[0])
    put(page, "concrete_strength", 0, "28")
    put(page, "failure_mode", 1, "J")
    page.click("#steels td:text-is('378')")
    page.keyboard.type("380\n")
    save(page, "error")
    expect(page.locator("#sheet-notice tr", has_text="Concrete strength")).to_contain_text("replaces theirs")
    assert flatten(stored("A2"))["failures.positive.observed"] == "BJ"

    save(page)
    first, second = flatten(stored("A1")), flatten(stored("A2"))
    assert (first["axial_force"], first["concretes.all.strength"], second["failures.positive.observed"]) == (
        100,
        28,
        "J",
    )
    assert {flatten(stored(each.name))["steels.beam_main.D13.yield_strength"] for each in series} == {380}


def test_what_the_full_form_holds_survives_the_sheet(page_as, store):
    unlike = copy.deepcopy(JOINTS[0])
    next(row for row in unlike["members"] if row["role"] == "upper_column")["width"] = 200
    stronger = copy.deepcopy(JOINTS[1])
    for steel in stronger["steels"]:
        steel["yield_strength"] += 10
    for record in (unlike, stronger):
        store(record | {"reference": PAPER})
    before = stored("A1")
    page = page_as("contributor")
    page.goto("/sheet/?reference=7")
    put(page, "column_section", 0, "1x1")
    cell(page, "column_section", 0).click()
    expect(cell(page, "column_section", 0)).to_have_text("※")
    expect(page.locator("#guide a")).to_have_attribute("href", re.compile("/BCJ001/change/"))

    # A steel that is listed by specimen follows a new name, and goes to a copy.
    put(page, "name", 1, "B")
    put(page, "name", 2, "C")
    save(page)
    assert stored("A1") == before
    assert [flatten(stored(name))["steels.beam_main.D13.yield_strength"] for name in "BC"] == [388, 388]
    assert "events" not in stored("C")

    cell(page, "peak_load", 1).click()
    press(page, "Alt+1")
    save(page)
    assert (texts(page, "peak_load"), texts(page, "peak_beam_load")[1]) == ([], "+79.4/-76.8")


def test_a_whole_paper_is_submitted_commented_on_returned_and_approved(page_as, series):
    def step(page, name, reason=""):
        page.click(f"[data-step={name}]")
        if reason:
            page.fill("#step-reason", reason)
        page.click("#step-dialog .primary")
        expect(page.locator("#step-dialog")).to_be_hidden()
        return set(Specimen.objects.values_list("status", flat=True))

    author, reviewer = page_as("contributor"), page_as("reviewer")
    author.goto("/sheet/?reference=7")
    assert step(author, "submit") == {"submitted"}
    put(author, "concrete_strength", 0, "99")
    expect(cell(author, "concrete_strength", 0)).to_have_text("29")

    reviewer.goto("/review/")
    reviewer.click("text=架空の接合部実験 >> nth=0")
    cell(reviewer, "concrete_strength", 1).click()
    press(reviewer, "Alt+c")
    reviewer.keyboard.type("<b>Table 2</b> says 32.5")
    press(reviewer, "Control+Enter")
    expect(cell(reviewer, "concrete_strength", 1)).to_contain_class("commented")
    assert series[1].comments.get().path == "concretes.all.strength"
    assert step(reviewer, "return", "See the comment") == {"returned"}

    author.reload()
    expect(author.locator("#sheet-notice")).to_contain_text("See the comment")
    put(author, "concrete_strength", 1, "32.5")
    expect(author.locator("#sheet-comments")).to_contain_text("<b>Table 2</b> says 32.5")
    author.click(".thread >> text=Resolve")
    expect(author.locator("#specimens .commented")).to_have_count(0)
    assert step(author, "submit") == {"submitted"}  # which saves first
    assert flatten(stored("A2"))["concretes.all.strength"] == 32.5

    reviewer.reload()
    assert step(reviewer, "approve") == {"approved"}
