from pathlib import Path

from tests.evaluation.statistics.records import REPORTED, joint, modes

NAME = "<b>A</b> & %{x}"


def drawn(page):
    page.wait_for_selector(".plot[data-drawn=yes]")


def centre(page, selector):
    element = page.locator(selector).first
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_from_the_filter_to_a_point_a_download_and_a_bar(store, page_as):
    paper = {"number": "7", "authors": "山田"}
    store(joint(NAME, ratios={"positive": 1.2}, failures=modes(positive="J"), reference=paper, origin="synthetic"))
    store(joint("strong", ratios={"positive": 1}, strength=80, origin="synthetic"))
    page = page_as("viewer")

    page.goto(f"/analysis/scatter/?{REPORTED}")
    page.click("#other-origins a")
    page.click("text=More filters")
    page.select_option("[data-new-range] select", "concretes.all.strength")
    page.fill("[name='concretes.all.strength_max']", "60")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.url.endswith(f"?{REPORTED}&origin=synthetic&concretes.all.strength_max=60")
    drawn(page)
    assert page.locator(".scatterlayer .point").count() == 1

    page.check("[data-monochrome]")
    page.wait_for_selector(".scatterlayer .point[style*='fill: rgb(0, 0, 0)']")
    with page.expect_download() as download:
        page.click("[data-download=svg]")
    picture = Path(download.value.path()).read_text(encoding="utf-8")
    assert ">Synthetic data</text>" in picture
    assert "(N/mm²)" in picture

    page.mouse.move(*(point := centre(page, ".scatterlayer .point")))
    assert f"BCJ001 {NAME}[7] 山田" in page.text_content(".hovertext")
    with page.expect_navigation():
        page.mouse.click(*point)
    assert page.url.endswith("/specimens/BCJ001/")

    page.goto("/analysis/histogram/?origin=synthetic")
    with page.expect_navigation():
        page.select_option("[data-sets=quantity]", "failure")
    drawn(page)
    page.mouse.move(*(bar := centre(page, ".barlayer .point")))
    page.wait_for_selector(".hovertext")
    with page.expect_navigation():
        page.mouse.click(*bar)
    assert page.locator("tbody td:first-child").all_text_contents() == ["BCJ001"]

    page.goto("/analysis/scatter/specimens/?origin=synthetic")
    page.click("th:has-text('Test/calculation') button")
    assert page.locator("tbody td:first-child").all_text_contents() == ["BCJ002", "BCJ001"]


def test_searching_a_parameter_excluding_a_point_and_picking_formulas(store, page_as):
    for name, ratio, strength in (("A", 1.0, 20), ("B", 1.2, 30), ("C", 3, 40)):
        store(joint(name, ratios={"positive": ratio}, strength=strength, scale=strength / 100))
    page = page_as("viewer")
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"/analysis/ratio/?{REPORTED}")

    page.click("#search-x")
    assert 3 < page.locator("[role=listbox] [role=option]").count() < 12
    page.keyboard.type("ＳＣＡＬＥ")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert "x=parameter.scale" in page.url
    drawn(page)
    for part in (".plot", ".key-numbers"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 768
    box = page.locator("#data td:last-child").first.bounding_box()
    assert box["x"] + box["width"] <= 1366 - 87

    page.check("#click-excludes")
    page.mouse.move(*(point := centre(page, ".scatterlayer .point:last-child")))
    assert "Test/calculation = 3.00" in page.text_content(".hovertext")
    with page.expect_navigation():
        page.mouse.click(*point)
    drawn(page)
    assert page.text_content(".key-numbers dd") == "1.10"
    assert "Excluded: BCJ003" in page.text_content(".legend")
    assert page.is_checked("#click-excludes")
    with page.expect_navigation():
        page.click(".chip:has-text('BCJ003')")
    assert page.text_content(".key-numbers dd") == "1.73"

    page.goto("/analysis/accuracy/")
    for place in (0, 1):
        page.locator(".picture input").nth(place).check()
    with page.expect_navigation():
        page.click("[data-compare]")
    assert page.locator(".picture tbody tr").count() == 2
    assert page.is_visible("#compared")


def test_a_click_made_as_the_pointer_arrives_takes_the_point_under_it(store, page_as):
    for name, ratio, strength in (("A", 1.0, 20), ("B", 2, 40)):
        store(joint(name, ratios={"positive": ratio}, strength=strength, scale=strength / 100))
    page = page_as("viewer")
    page.goto(f"/analysis/ratio/?{REPORTED}&x=parameter.scale")
    drawn(page)
    page.evaluate("""() => {
        window.clicked = [];
        document.addEventListener("specimen-click", (event) => { clicked.push(event.detail); event.preventDefault(); });
    }""")
    first, second = (centre(page, f".scatterlayer .point:{which}-child") for which in ("first", "last"))
    # Plotly looks under the pointer once in 50 ms: one press ends before it looks again, and the other just after.
    for milliseconds in (0, 70):
        page.wait_for_timeout(350)  # or it is a double click
        page.mouse.move(*first)
        page.mouse.click(*second, delay=milliseconds)
    assert page.evaluate("clicked") == ["BCJ002", "BCJ002"]
