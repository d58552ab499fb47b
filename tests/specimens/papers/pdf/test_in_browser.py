"""A paper from its PDF to its review. Its specimens are the made-up ones of series-joints.csv."""

import io

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from evaluation.results.curve_summaries import curves_of
from specimens.models import Specimen
from specimens.papers.pdf.places import places_of
from specimens.papers.saving import save_reference
from specimens.vocabulary.layout import find_row
from tests.browsers import expect_once_shown
from tests.evaluation.pages.sheet.browsing import cell, printed, put, save, settle, stored, texts
from tests.specimens.papers.pdf.drawing import Page, one_table, pdf, upload

pytestmark = pytest.mark.usefixtures("no_plotly")

ENVELOPE = [(0.25, 24), (1, 52), (2, 62), (3.03, 65.2), (4, 58), (5, 46), (-1, -50), (-3, -61), (-5, -52)]
TICKS = [(-4, 0), (4, 0), (0, -60), (0, 60)]
SLOW = 30_000  # a page is parsed by a new process, on a machine that may be busy


def on_figure(x, y):
    return 300 + 30 * x, 250 - 1.5 * y


def paper():
    """The PDF, and the boxes of its two tables."""
    rows = printed("series-joints.csv")
    specimens = [
        [first or "^", second or "<", *("<" if text == "〃" else text for text in rest)]
        for first, second, *rest in rows[1:24]
    ]
    first, second = Page().text(220, 72, rows[0][0]), Page()
    boxes = [first.table(70, 80, [55, 85, 80, 80, 80, 80], specimens)]
    boxes.append(first.table(70, 490, [70, 70, 110, 110], [row[:4] for row in rows[26:]], rules="level"))
    second.line(on_figure(-6, 0), on_figure(6, 0)).line(on_figure(0, -80), on_figure(0, 80))
    for x, y in TICKS:
        across, down = on_figure(x, y)
        second.line((across - 2, down), (across + 2, down)).line((across, down - 2), (across, down + 2))
        second.text(across + 3, down + 10, str(x or y))
    second.line(*(on_figure(*point) for point in sorted([(0, 0), *ENVELOPE])), state="1 w")
    return pdf(first, second), boxes


def on_screen(page, number, x, y):
    sheet = page.locator(f'.paper-page[data-page="{number}"] svg').bounding_box()
    return sheet["x"] + x * sheet["width"] / 595, sheet["y"] + y * sheet["width"] / 595


def drag(page, number, box):
    page.mouse.move(*on_screen(page, number, *box[:2]))
    page.mouse.down()
    page.mouse.move(*on_screen(page, number, *box[2:]), steps=2)
    page.mouse.up()


def click_figure(page, across, down):
    """At shares of its width and height, to a whole pixel as a mouse does."""
    canvas = page.locator("#trace-canvas").bounding_box()
    page.mouse.click(round(canvas["x"] + across * canvas["width"]), round(canvas["y"] + down * canvas["height"]))


def calibrate(page, share_of):
    expect_once_shown(page.locator("#trace-canvas"), SLOW).to_be_visible()
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.select_option("[name=x_unit]", "%")
    page.select_option("[name=y_unit]", "kN")
    for x, y in TICKS:
        click_figure(page, *share_of(x, y))
        page.keyboard.type(str(x or y))


def save_curve(page, name):
    page.locator("[data-action=save]").click()
    page.wait_for_url("**/#curves")
    return curves_of(Specimen.objects.get(name=name))[0].summary.envelopes


def marked(page):
    mark = page.locator("#paper-pages rect.place")
    expect(mark).to_be_in_viewport()
    return [float(mark.get_attribute(name)) for name in ("x", "y", "width", "height")]


def test_a_paper_from_its_pdf_to_its_review(page_as, account):
    save_reference({"number": "12", "title": "架空の実験"}, user=account("contributor"))
    data, boxes = paper()
    page = page_as("contributor", "ja")
    page.goto("/sheet/?reference=12&kind=joint")
    page.click("#paper-tab")
    with page.expect_file_chooser() as chooser:
        page.click("#paper-attach")
    chooser.value.set_files({"name": "論文.pdf", "mimeType": "application/pdf", "buffer": data})
    expect(page.locator("#paper-count")).to_have_text("/ 2", timeout=SLOW)

    drag(page, 1, [70, 600, 300, 700])
    expect_once_shown(page.locator("#paper-says.error"), SLOW).to_be_visible()
    for box in boxes:
        drag(page, 1, [box[0] + 1.5, box[1] + 1.5, box[2] - 1.5, box[3] - 1.5])
        expect_once_shown(page.locator("#capture"), SLOW).to_be_visible()
        if box is boxes[0]:
            page.locator("#capture").get_by_label("3, 3", exact=True).fill("十字型")  # all of a merged cell
        page.click("#capture-send")
        expect_once_shown(page.locator("#sheet-notice.success")).to_be_visible()
        page.evaluate("Sheet.tell('')")
    assert (texts(page, "name"), texts(page, "shape")[:3]) == (["A1", "A2", "A3", "E1"], ["十字型"] * 3)

    # A value that is typed over loses its place, and can be pointed at another.
    put(page, "concrete_strength", 2, "32")
    put(page, "concrete_strength", 3, "30.5")
    cell(page, "concrete_strength", 3).click()
    page.click("[data-tool=point]")
    page.mouse.click(*on_screen(page, 1, 490, 136))
    settle(page)
    save(page)
    assert find_row(stored("A3"), "events", "peak", "negative")["load"] == -85
    places = places_of(Specimen.objects.values_list("pk", flat=True))
    assert ["concretes.all.strength" in places[f"BCJ00{n}"] for n in (1, 2, 3, 4)] == [True, True, False, True]

    cell(page, "concrete_strength", 0).click()
    page.click("#paper-next")
    with page.expect_popup() as opened:
        page.click("#paper-trace")
    page = opened.value
    expect(page.locator("#paper-page")).to_have_value("2", timeout=SLOW)
    drag(page, 2, [100, 110, 500, 390])

    def share_of(x, y):
        across, down = on_figure(x, y)
        return (across - 100) / 400, (down - 110) / 280

    calibrate(page, share_of)
    for point in [*ENVELOPE, (3.5, 79)]:
        click_figure(page, *share_of(*point))
    expect_once_shown(page.locator("#traced-peaks .badge.bad")).to_be_visible()
    page.keyboard.press("Control+z")
    expect(page.locator("#traced-peaks .badge.good")).to_have_count(2)
    clicked = save_curve(page, "A1")
    assert (clicked["positive"].peak, clicked["negative"].peak) == pytest.approx((65.2, 61), rel=0.01)

    reviewer = page_as("reviewer")
    reviewer.goto("/specimens/BCJ002/review/")
    reviewer.locator('[id="value-events.peak.positive.load"] .shows-place').click()
    assert marked(reviewer) == [290, 400, 80, 16]  # A2's column, in the table's twenty-first row
    reviewer.locator('[id^="value-steels."][id$=".D13.yield_strength"] .shows-place').first.click()
    x, y, width, height = marked(reviewer)
    assert (x < 265 < x + width, y < 514 < y + height, height < 20) == (True, True, True)
    reviewer.goto("/specimens/BCJ001/")
    reviewer.get_by_role("link", name="The curve over its figure").first.click()
    expect(reviewer.locator("#traced-peaks .badge.good")).to_have_count(2)


@pytest.fixture
def joint(store):
    concretes = [{"part": "all", "strength": 30}]
    return store({"kind": "joint", "name": "A1", "reference": {"number": "12", "title": "T"}, "concretes": concretes})


def test_a_drawn_line_on_a_sideways_page_and_a_skewed_scan(page_as, client_as, joint):
    figure = Page("/Rotate 270").line(*(on_figure(*point) for point in sorted([(0, 0), *ENVELOPE])))
    client_as("contributor").post("/api/v1/references/12/paper/", upload(pdf(figure)))
    page = page_as("contributor")
    page.goto("/specimens/BCJ001/trace/")
    page.click("#paper-turn")
    drag(page, 1, [100, 110, 500, 390])
    calibrate(page, lambda x, y: ((on_figure(x, y)[0] - 100) / 400, (on_figure(x, y)[1] - 110) / 280))
    page.get_by_role("button", name="Line 1").click()
    drawn = save_curve(page, "A1")
    assert (drawn["positive"].peak, drawn["negative"].at) == pytest.approx((65.2, 0.03), rel=0.01)

    def pixel(x, y):
        return 600 + 90 * x - 0.2 * y, 400 - 4 * y - 6 * x

    scan, file = Image.new("L", (1200, 800), 240), io.BytesIO()
    ImageDraw.Draw(scan).line([pixel(*point) for point in sorted(ENVELOPE)], width=2)
    scan.save(file, "JPEG")
    page.goto("/specimens/BCJ001/trace/")
    page.set_input_files("#trace-file", {"name": "scan.jpg", "mimeType": "image/jpeg", "buffer": file.getvalue()})
    calibrate(page, lambda x, y: (pixel(x, y)[0] / 1200, pixel(x, y)[1] / 800))
    for x, y in ENVELOPE[:6]:
        click_figure(page, pixel(x, y)[0] / 1200, pixel(x, y)[1] / 800)
    scanned = save_curve(page, "A1")
    assert (list(scanned), scanned["positive"].peak) == (["positive"], pytest.approx(65.2, rel=0.01))


def test_a_value_of_the_full_form_is_pointed_at_its_place(page_as, client_as, joint):
    client_as("contributor").post("/api/v1/references/12/paper/", upload(one_table()))
    page = page_as("contributor")
    page.goto("/admin/specimens/specimen/BCJ001/change/")
    page.keyboard.press("Alt+v")
    page.click("[data-tool=point]")
    strength = page.locator("[name=concretes-0-strength]")
    for control, box in ((page.locator("#id_name"), [180, 100, 240, 116]), (strength, [180, 116, 240, 132])):
        control.click()
        drag(page, 1, box)
    page.fill("#id_name", "A2")
    with page.expect_navigation():
        page.click("[name=_continue]")
    (place,) = places_of(["BCJ001"])["BCJ001"].items()
    assert (place[0], place[1]["box"]) == ("concretes.all.strength", pytest.approx([180, 116, 240, 132], abs=1.2))
    strength.click()
    assert marked(page) == pytest.approx([180, 116, 60, 16], abs=2)
