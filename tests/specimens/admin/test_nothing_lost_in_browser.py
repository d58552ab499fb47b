import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from specimens.models import Specimen
from specimens.record.stored import record_of
from specimens.vocabulary.choices import EVENTS, STEEL_ROLES, WALL_BEAM
from specimens.vocabulary.layout import MEMBERS_BY_SHAPE
from tests.browsers import expect_once_shown
from tests.specimens.admin.browsing import save, sign_in, stored
from tests.specimens.admin.form_page import ADD, change_url
from tests.support import PASSWORD, example

pytestmark = pytest.mark.usefixtures("no_plotly")

LANDING = "/admin/specimens/"  # offers every unsaved input of the account


def start_typing(page, *, show_all=False):
    page.goto(ADD)
    page.fill("#id_name", "J1")
    page.fill("#id_remarks", "一行目\n二行目")
    if show_all:
        page.check("#show-all")
    else:  # only those typed in, since all items take twice as long to lay out on every later page
        page.locator("#id_damping, #id_scale").evaluate_all("parts => parts.forEach(Entry.uncover)")
    page.click("#id_damping .add-row")
    page.fill("#id_damping-0-drift", "１／５０")


def assert_typing_is_there_and_saves(page):
    expect(page.locator("#id_damping-0-drift")).to_have_value("１／５０")
    assert not Specimen.objects.exists()
    save(page)
    assert (stored("J1")["remarks"], stored("J1")["damping"]) == ("一行目\n二行目", [{"drift": 0.02}])
    page.goto(LANDING)
    expect(page.locator(".unsaved")).to_have_count(0)


def test_two_tabs(page_as, store):
    specimen = store(example("exterior-1"))
    first = page_as("contributor")
    second = first.context.new_page()
    for tab in (first, second):
        tab.goto(change_url(specimen))
    first.fill("#id_members-0-width", "310")
    save(first)
    second.fill("#id_members-0-depth", "26 cm")
    expect(second.locator("#panel")).to_contain_text("Someone has changed this record")
    save(second)

    expect(second.locator("#conflict tbody tr > *")).to_have_text(
        ["Members › lower column › Width b", "300", "310", "as stored"]
    )
    expect(second.locator("#id_members-0-depth")).to_have_value("26 cm")
    assert record_of(specimen)["members"][0]["depth"] == 250
    save(second)
    assert record_of(specimen)["members"][0] == {"role": "lower_column", "width": 310, "depth": 260, "span": 875}


@pytest.mark.parametrize("cause", ["session expired", "cookies cleared"])
def test_an_expired_login(page_as, cause):
    page = page_as("contributor")
    start_typing(page)
    Session.objects.all().delete() if cause == "session expired" else page.context.clear_cookies()
    page.fill("#id_scale", "1/2")
    expect_once_shown(page.locator("#signed-out")).to_be_visible()
    save(page)
    sign_in(page, "contributor", PASSWORD)
    expect_once_shown(page.locator(".notice", has_text="Your input is back")).to_be_visible()
    assert_typing_is_there_and_saves(page)


def test_signing_in_again_in_another_tab(page_as):
    page = page_as("contributor")
    start_typing(page)
    Session.objects.all().delete()
    other = page.context.new_page()
    other.goto("/accounts/login/")
    with other.expect_navigation():
        sign_in(other, "contributor", PASSWORD)
    assert_typing_is_there_and_saves(page)


def test_a_closed_tab_comes_back_for_its_own_account_only(page_as, account):
    page = page_as("contributor")
    context = page.context
    start_typing(page)
    with page.expect_event("close"):
        page.on("dialog", lambda warning: warning.accept())
        page.close(run_before_unload=True)

    page = context.new_page()
    for name, offers in ((account("contributor", "another").username, 0), ("contributor", 1)):
        context.clear_cookies()
        page.goto(LANDING)
        with page.expect_navigation():
            sign_in(page, name, PASSWORD)
        expect(page.locator(".unsaved")).to_have_count(offers)
    page.click(".unsaved .restore")
    assert_typing_is_there_and_saves(page)


def test_a_save_that_never_reaches_the_server(page_as):
    page = page_as("contributor")
    start_typing(page)
    page.context.set_offline(True)
    page.fill("#id_scale", "1/2")
    expect_once_shown(page.locator("#unreachable")).to_be_visible()
    with page.expect_event("framenavigated"):
        page.click("[name=_save]")
    page.context.set_offline(False)
    page.goto(ADD, wait_until="commit")
    expect_once_shown(page.locator(".notice", has_text="Your input is back")).to_be_visible()
    assert_typing_is_there_and_saves(page)


def test_the_language_switch(page_as):
    page = page_as("contributor")
    start_typing(page, show_all=True)
    page.click("#language-switch button")
    expect(page.locator("[name=_save]")).to_have_text("保存")
    assert_typing_is_there_and_saves(page)
    page.goto(ADD)
    expect(page.locator(".unsaved")).to_have_count(0)


def test_the_largest_plausible_form(page_as, store):
    graded = {"grades": {name: {"grade": "B", "note": "図-2"} for name in ("position", "count", "size")}}
    record = example(
        "cruciform-1",
        steels=[
            {"role": role, "size": size, "yield_strength": 380}
            for role, choice in STEEL_ROLES.items()
            if choice.kind != WALL_BEAM
            for size in ("D6", "D10", "D13", "D16")
        ],
        bars=[
            {"member": role, "position": 20 + 13 * layer, "count": 2, "size": "D13", **graded}
            for role in MEMBERS_BY_SHAPE["cruciform"]
            for layer in range(20)
        ],
        damping=[{"drift": cycle / 1000, "damping_ratio": 0.1} for cycle in range(1, 61)],
        events=[
            {"event": event, "direction": direction, "load": 80, "remarks": "備考" * 500}
            for event, choice in EVENTS.items()
            if choice.kind != WALL_BEAM
            for direction in ("positive", "negative", "mean")
        ],
    )
    before = record_of(specimen := store(record))
    page = page_as("contributor")
    page.set_default_timeout(120_000)
    page.goto(change_url(specimen))
    assert page.evaluate("[...new FormData(Entry.form)].length") > 2000  # Django's own limit is 1,000
    page.fill("#id_damping-59-damping_ratio", "25%")
    assert page.text_content("#id_damping .reading") == "= 0.25"
    save(page)
    before["damping"][59]["damping_ratio"] = 0.25
    assert record_of(specimen) == before
