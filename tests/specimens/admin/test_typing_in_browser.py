import pytest
from playwright.sync_api import expect

from specimens.models import Reference, Specimen
from specimens.papers.saving import save_reference
from specimens.review.comments import add_comment
from tests.browsers import expect_once_shown
from tests.specimens.admin.browsing import field, row, save, stored
from tests.specimens.admin.form_page import ADD, change_url
from tests.support import example

pytestmark = pytest.mark.usefixtures("no_plotly")


def test_a_joint_is_entered_from_the_keyboard_alone(page_as):
    save_reference({"number": "12", "authors": "Invented", "title": "Knee joints"}, user=None)
    page = page_as("contributor")
    page.goto(ADD)
    expect(page.locator("#id_name")).to_be_focused()

    def keys(*steps):
        """Text is typed, and a list is keys to press."""
        for step in steps:
            page.keyboard.type(step) if isinstance(step, str) else [page.keyboard.press(key) for key in step]

    enter, section = ["Enter"], ["Alt+PageDown"]
    keys("K-1", enter, "knee")
    expect(page.locator("#suggestions li").first).to_contain_text("Knee joints")
    keys(["ArrowDown", "Enter"], enter * 2, "k", section, "30", ["Alt+g", "b"], "Fig. 2", enter)
    expect(page.locator("#id_concretes-0-strength")).to_be_focused()
    keys(section, "300", ["ArrowDown"], "200", enter, "350", ["ArrowUp"], "320")
    keys(section, enter * 5, "40", enter, "3", enter, "d13", ["Alt+Enter"], "280")
    keys(section * 3, "98")
    assert not Specimen.objects.exists()
    with page.expect_navigation():
        keys(["Control+s"])

    record = stored("K-1")
    assert (record["shape"], record["reference"]["number"]) == ("knee", "12")
    grades = {"strength": {"grade": "B", "note": "Fig. 2"}}
    assert record["concretes"] == [{"part": "all", "strength": 30, "grades": grades}]
    assert record["members"] == [
        {"role": "lower_column", "width": 300, "depth": 320},
        {"role": "right_beam", "width": 200, "depth": 350},
    ]
    assert record["bars"] == [
        {"member": "lower_column", "position": 40, "count": 3, "size": "D13"},
        {"member": "lower_column", "position": 280},
    ]
    assert record["events"] == [{"event": "peak", "direction": "positive", "load": 98}]
    expect(page.locator("#id_events-0-load")).to_be_focused()
    expect(page.locator("#field-help")).to_contain_text("is saved")


def test_a_suggestion_stays_chosen_when_a_later_answer_arrives(page_as):
    for number, title in (("12", "Knee joints"), ("13", "Kinked bars")):
        save_reference({"number": number, "authors": "Invented", "title": title}, user=None)
    page = page_as("contributor")
    page.goto(ADD)
    page.fill("#id_reference", "k")
    suggestions, held = page.locator("#suggestions [data-number]"), []
    expect(suggestions).to_have_count(2)
    page.route("**/*?q=kn", lambda route: held.append(route))
    page.keyboard.type("n")
    while page.locator("[data-number='12']").get_attribute("aria-selected") != "true" or not held:
        page.keyboard.press("ArrowDown")
    held[0].continue_()
    expect(suggestions).to_have_count(1)
    page.keyboard.press("Enter")
    assert page.input_value("#id_reference") == "12"


def test_full_width_input_through_an_ime_is_converted_and_its_enter_does_nothing(page_as):
    page = page_as("contributor", "ja")
    page.goto(ADD)
    page.fill("#id_name", "Ｊ１")
    strength = page.locator("#id_concretes-0-strength")
    strength.focus()
    ime = page.context.new_cdp_session(page)
    ime.send("Input.imeSetComposition", {"text": "２４０", "selectionStart": 3, "selectionEnd": 3})
    # With its character, this Enter makes the browser submit a form that does not guard against it.
    enter = {"key": "Enter", "code": "Enter", "windowsVirtualKeyCode": 229, "text": "\r"}
    ime.send("Input.dispatchKeyEvent", {"type": "keyDown", **enter})
    ime.send("Input.insertText", {"text": "２４０ｋｇｆ／ｃｍ２"})
    ime.send("Input.dispatchKeyEvent", {"type": "keyUp", **enter})

    expect_once_shown(page.locator(".reading")).to_have_text("= 23.536 N/mm²")
    expect(strength).to_be_focused()
    assert not Specimen.objects.exists()
    save(page)
    assert stored("Ｊ１")["concretes"][0]["strength"] == 23.53596


def test_the_form_follows_shape_construction_and_origin_but_hides_nothing_typed(page_as):
    page = page_as("contributor")
    page.goto(ADD)
    page.fill("#id_name", "J1")
    left_beam, beam_bars = row(page, "members", "left_beam"), row(page, "bars", "right_beam")
    expect(row(page, "bars", "left_beam")).to_be_hidden()
    field(left_beam, "depth").fill("300")
    expect(row(page, "bars", "left_beam")).to_be_visible()
    page.select_option("#id_shape", "knee")
    expect(row(page, "members", "upper_column")).to_be_hidden()
    expect(left_beam).to_contain_text("A joint of this shape does not have this member.")

    expect(page.locator("#id_end_plate_width")).to_be_hidden()
    expect(page.locator("#id_analysis_program")).to_be_hidden()
    page.select_option("#id_construction", "rc_column_steel_beam")
    page.select_option("#id_origin", "analysis")
    page.fill("#id_end_plate_width", "200")
    page.fill("#id_analysis_program", "FEM 1")
    expect(beam_bars).to_be_hidden()

    save(page)
    page.click("#summary a")
    expect(field(left_beam, "role")).to_be_focused()
    field(left_beam, "DELETE").check()
    save(page)
    record = stored("J1")
    assert (record["end_plate_width"], record["analysis_program"], "members" in record) == (200, "FEM 1", False)


def test_the_panel_and_same_as_follow_the_typing_before_anything_is_saved(page_as, store):
    specimen = store(example("exterior-1"))
    page = page_as("contributor")
    page.goto(change_url(specimen))
    page.fill("#id_members-0-width", "33 cm")
    expect(page.locator("#id_members-2-width")).to_have_attribute("placeholder", "33 cm")
    expect(page.locator("#panel figure.section").first).to_contain_text("330")
    page.fill("#id_concretes-0-strength", "300")
    expect_once_shown(page.locator("#panel .warnings")).to_contain_text("Compressive strength")
    assert stored("exterior-1")["members"][0]["width"] == 300


def test_a_reference_is_added_and_corrected_in_place(page_as):
    page = page_as("contributor")
    page.goto(ADD)
    page.fill("#id_name", "J1")
    page.check("#show-all")
    page.click("#id_related_references")
    page.click("#suggestions .new")
    page.keyboard.insert_text("@article{a, author = {Invented}, year = {1989}}")
    expect(page.locator("[name=new_reference-year]")).to_have_value("1989")
    page.fill("[name=new_reference-authors]", "<b>Invented</b>")
    page.keyboard.press("Enter")
    expect(page.locator("[name=new_reference-title]")).to_be_focused()
    page.click("#new-reference .primary")
    expect_once_shown(page.locator(".citation span")).to_have_text("[1] <b>Invented</b> (1989)")
    expect(page.locator("[name=related_references]")).to_have_count(2)

    page.click(".citation button")
    expect(page.locator("[name=new_reference-year]")).to_have_value("1989")
    page.fill("[name=new_reference-year]", "H10")
    page.click("#new-reference .primary")
    expect_once_shown(page.locator("#new-reference .errorlist")).to_contain_text("H10")
    page.fill("[name=new_reference-year]", "1998")
    page.click("#new-reference .primary")
    expect_once_shown(page.locator(".citation span")).to_have_text("[1] <b>Invented</b> (1998)")
    save(page)
    assert list(Specimen.objects.get().related_references.all()) == [Reference.objects.get(year=1998)]


def test_pasted_layers_stay_with_their_member_and_a_misfit_pastes_nothing(page_as):
    page = page_as("contributor")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(ADD)
    page.fill("#id_name", "J1")

    def paste(text):
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.focus("#id_bars-0-position")
        page.keyboard.press("Control+v")

    paste("1\t2\tD13\t4\r\n")
    expect(page.locator("#field-help")).to_contain_text("Nothing was pasted")
    expect(page.locator("#id_bars-0-position")).to_have_value("")
    paste("".join(f"{position}\t2\tD16\r\n" for position in (40, 90, 140, 190, 240)))
    save(page)
    assert stored("J1")["bars"] == [
        {"member": "lower_column", "position": position, "count": 2, "size": "D16"}
        for position in (40, 90, 140, 190, 240)
    ]


def test_a_reviewers_comment_leads_to_its_value(page_as, store, account):
    specimen = store(example("exterior-1"))
    add_comment(specimen, "bars.right_beam.2.count", "<i>Three</i> in Fig. 2", user=account("reviewer"))
    page = page_as("contributor")
    page.goto(change_url(specimen))
    page.click(".open-comments a[data-path]")
    expect(page.locator("#id_bars-5-count")).to_be_focused()
    expect(page.locator(".row:focus-within .reviewer-comment")).to_have_text("Bars: <i>Three</i> in Fig. 2")


def test_the_form_fits_beside_a_pdf_in_both_languages(page_as):
    for language in ("ja", "en"):
        page = page_as("contributor", language)
        page.set_viewport_size({"width": 760, "height": 700})
        for kind in ("joint", "wall_beam"):
            page.goto(f"{ADD}?kind={kind}")
            overflowing = "all => all.filter(each => each.scrollWidth > each.clientWidth + 4).length"
            assert page.eval_on_selector_all("html, .cells", overflowing) == 0
        expect(page.locator("#panel")).to_be_hidden()
        page.keyboard.press("Alt+p")
        expect(page.locator("#panel")).to_be_visible()


def test_a_new_reference_keeps_the_number_that_was_typed(page_as):
    page = page_as("contributor")
    page.goto(ADD)
    page.locator("[name=reference]").press_sequentially("３２")
    page.click("#suggestions .new")
    expect(page.locator("[name=new_reference-number]")).to_have_value("32")


def test_a_missing_steel_gets_its_row_and_papers_units_come_back(page_as, store):
    record = example("wall-both-1", axial_force="2.5 tf")
    del record["steels"][3]
    page = page_as("contributor")
    page.goto(change_url(store(record)))
    expect(page.locator("#id_axial_force")).to_have_value("2.5 tf")
    page.click("#panel [data-missing='steels.wall_horizontal.D6.yield_strength']")
    page.keyboard.type("339")
    save(page)
    assert stored("wall-both-1")["steels"][-1] == {"role": "wall_horizontal", "size": "D6", "yield_strength": 339}
