"""The paper's notation in the full form, and what the form keeps out of sight."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from specimens.models import Specimen
from tests.browsers import expect_once_shown
from tests.specimens.admin.browsing import field, row, save, stored
from tests.specimens.admin.form_page import ADD, FormPage, change_url
from tests.support import example

pytestmark = pytest.mark.usefixtures("no_plotly")


def values(record, table, *names, **keys):
    rows = [each for each in record[table] if keys.items() <= each.items()]
    return [tuple(each.get(name) for name in names) for each in rows]


def test_a_joint_is_typed_as_its_paper_prints_it(page_as):
    page = page_as("contributor", "ja")
    page.goto(ADD)
    page.fill("#id_name", "A1")
    page.select_option("#id_shape", "cruciform")
    page.fill("#id_concretes-0-strength", "30")
    page.fill("#id_printed-storey_height", "1400")
    page.fill("#id_printed-span", "2.7 m")
    field(row(page, "members", "lower_column"), "width").fill("２４０×３４０")
    beam = row(page, "members", "right_beam")
    field(beam, "width").fill("240x300")
    field(beam, "anchorage_length").fill("15db")
    expect(field(beam, "depth")).to_have_value("300")
    expect(field(row(page, "members", "left_beam"), "same_as")).to_have_value("right_beam")

    page.focus("#id_printed-column_bars")
    for text in ("16-D13", "30", "4+2-D16", "3-D16", "35/70", "2-D6×3組"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")  # from the last of the lines, past the rows that they fill
    expect(field(row(page, "hoops", "joint"), "sets")).to_have_value("3")
    expect(beam.locator(".reading")).to_have_text("= 240 mm")
    expect(page.locator("#id_bars-1-position ~ .grade")).to_have_text("C")

    # A correction by hand stays, though a later depth moves the other member's bars.
    page.fill("#id_bars-1-position", "95")
    expect(page.locator("#id_printed-column_bars")).to_have_value("")
    field(beam, "depth").fill("320")
    page.fill("#id_printed-axial_ratio", "0.1")
    field(row(page, "events", "peak", "positive"), "load").fill("＋６５。２／ー６１。０")
    with page.expect_navigation():
        page.keyboard.press("Control+s")

    record = stored("A1")
    assert values(record, "members", "role", "same_as", "width", "depth", "span") == [
        ("lower_column", None, 240, 340, 700),
        ("upper_column", "lower_column", None, None, None),
        ("right_beam", None, 240, 320, 1350),
        ("left_beam", "right_beam", None, None, None),
    ]
    assert values(record, "bars", "position", "count", member="lower_column") == [
        (30, 5), (95, 2), (170, 2), (240, 2), (310, 5)
    ]  # fmt: skip
    assert sorted(values(record, "bars", "position", "count", member="right_beam")) == [(35, 4), (70, 2), (285, 3)]
    assert values(record, "members", "anchorage_length", role="right_beam") == [(15 * 16,)]
    assert values(record, "hoops", "size", "legs", "sets") == [("D6", 2, 3)]
    assert record["axial_force"] == pytest.approx(0.1 * 240 * 340 * 30 / 1000)
    assert values(record, "events", "direction", "load") == [("positive", 65.2), ("negative", -61)]


def test_what_is_out_of_sight_keeps_its_values_and_shows_its_errors(page_as, store):
    specimen = store(example("exterior-1", organisation="A lab", damping=[{"drift": 0.01, "damping_ratio": 0.1}]))
    page = page_as("contributor")
    page.goto(change_url(specimen))
    expect(page.locator("#id_organisation")).to_be_visible()
    expect(page.locator("#id_damping-0-drift")).to_be_visible()
    expect(page.locator("#id_scale")).to_be_hidden()
    expect(page.locator("#id_history")).to_be_hidden()

    page.keyboard.press("Alt+a")
    for control in ("#id_history", "#id_members-0-cover_width", "#id_concretes-0-young_method", "#id_datasets"):
        expect(page.locator(control)).to_be_visible()
    page.fill("#id_scale", "half")
    page.select_option("#id_concretes-0-tensile_method", index=1)
    page.keyboard.press("Alt+a")
    expect(page.locator("#id_history")).to_be_hidden()
    for _before_and_after_the_refusal in range(2):
        for control in ("#id_scale", "#id_concretes-0-tensile_method"):
            expect(page.locator(control)).to_be_visible()
            expect(page.locator(control)).to_have_attribute("aria-invalid", "true")
        save(page)
    expect(page.locator("#id_history")).to_be_hidden()

    expect(page.locator("#summary")).not_to_contain_text("201-1")
    expect(page.locator("[data-field=scale] .item-number")).to_be_hidden()
    page.check("#item-numbers")
    expect(page.locator("[data-field=scale] .item-number")).to_be_visible()
    expect(page.locator("#panel .errors")).to_contain_text("Scale (201-1)")


def test_item_numbers_switched_on_while_the_panel_is_being_fetched_reach_it(page_as, store):
    page = page_as("contributor", throwaway=True)
    page.clock.install()
    page.goto(change_url(store(example("exterior-1"))))
    expect(page.locator("#panel")).to_have_attribute("aria-busy", "false")
    held = []
    page.route(f"**{reverse('entry-live')}", lambda route: held.append((route, route.fetch())), times=1)
    page.fill("#id_axial_force", "much")
    while not held:
        page.wait_for_timeout(20)
    page.check("#item-numbers")
    page.clock.run_for(1000)  # past the pause after which it would ask again
    route, without_numbers = held[0]
    route.fulfill(response=without_numbers)
    expect_once_shown(page.locator("#panel .errors")).to_contain_text("(301-5")


def test_shorthand_replaces_what_a_duplicate_holds(client_as, store):
    record = example("exterior-1")
    record["bars"][-1]["grades"] = {"count": {"grade": "B"}, "position": {"grade": "B"}}
    page = FormPage(client_as("contributor"), f"{ADD}?duplicate={store(record).pk}")
    last = f"bars-{len(record['bars']) - 1}-"
    typed = {"name": "next", last + "size": "5-D13", page.row("hoops", member="joint") + "size": "なし"}
    assert page.post(typed | {"axial_force": "なし"}).status_code == 302
    saved = stored("next")
    assert (saved["bars"][-1]["count"], saved["bars"][-1]["size"]) == (5, "D13")
    assert saved["bars"][-1]["grades"] == {"position": {"grade": "B"}}
    assert (saved["hoops"], saved["axial_force"]) == ([{"member": "joint", "sets": 0}], 0)


def test_a_wall_beam_takes_the_notation(client_as):
    page = FormPage(client_as("contributor"), f"{ADD}?kind=wall_beam")
    typed = {"name": "W", "members-0-width": "200×300", "walls-0-thickness": "80×350", "bars-0-size": "9-D10"}
    typed |= {
        "walls-0-vertical_size": "D4@150ダブル",
        "wall_bars-0-size": "D4@150千鳥",
        "wall_bars-0-nearest": "50~200",
    }
    typed |= {"wall_bars-1-size": "2-D6@100", "events-0-drift": "1/50/-1/100"}
    typed |= {"printed-beam_top_bars": "3-D13(SD345)", "printed-beam_bottom_bars": "2-D13", "printed-beam_dt": "38"}
    assert page.post(typed).status_code == 302
    record = stored("W")
    assert values(record, "walls", "thickness", "height", "vertical_spacing", "vertical_layout") == [
        (80, 350, 150, "double")
    ]
    assert values(record, "wall_bars", "count", "size", "layout", "nearest", "farthest") == [
        (None, "D4", "staggered", 50, 200),
        (2, "D6", None, None, None),
    ]
    assert values(record, "bars", "position", "count", "size") == [(38, 3, "D13"), (262, 2, "D13")]
    assert record["steels"] == [{"role": "beam_main", "size": "D13", "grade": "SD345"}]
    assert values(record, "events", "drift") == [(0.02,), (-0.01,)]


@pytest.mark.parametrize(
    ("typed", "at", "words"),
    [
        ({"printed-beam_top_bars": "4-D13"}, "printed-beam_bottom_bars", "fill it all"),
        ({"printed-column_bars": "10-D13", "printed-column_dt": "30"}, "printed-column_bars", "where the bars lie"),
        (
            {"printed-beam_top_bars": "4+2-D13", "printed-beam_bottom_bars": "-", "printed-beam_dt": "30"},
            "printed-beam_dt",
            "two layers and one distance",
        ),
        ({"printed-span": "1400", "shape": "exterior"}, "printed-span", "twice that"),
        ({"printed-axial_ratio": "0.1"}, "printed-axial_ratio", "needs the column"),
        ({"bars-0-size": "4+2-D13"}, "bars-0-size", "one size in one layer"),
        ({"members-0-anchorage_length": "15db"}, "members-0-anchorage_length", "needs the bars"),
        ({"events-0-load": "なし"}, "events-0-load", "なし"),
    ],
)
def test_notation_that_is_unclear_is_refused_and_kept(client_as, typed, at, words):
    page = FormPage(client_as("contributor"), ADD).refused({"name": "J", **typed})
    [error] = page.response.context["errors"]
    assert (error.input, words in error.message) == (at, True)
    assert all(page[name] == text for name, text in typed.items())
    assert not Specimen.objects.exists()
