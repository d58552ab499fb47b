import pytest
from django.conf import settings
from playwright.sync_api import expect

from specimens.models import Specimen
from specimens.vocabulary.layout import find_row
from tests.support import PASSWORD, example

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("no_plotly")]

REVIEW = "/specimens/BCJ001/review/"
STRENGTH = "[id='value-concretes.all.strength']"


# Not by role: that works out the style of every element on the page.
def press(page, name):
    with page.expect_navigation():
        page.locator(f"button:text-is('{name}'):visible").click()


def follow(page, name):
    with page.expect_navigation():
        page.locator("main a[href]:visible", has_text=name).first.click()


def test_from_a_slip_to_approval_and_back(draft, store, set_strength, page_as):
    set_strength(draft, 377)
    sibling = example("cruciform-1", name="cruciform-2", reference="1")
    find_row(sibling, "members", "right_beam")["width"] = 250
    store(sibling)
    student, reviewer = page_as("contributor", "ja"), page_as("reviewer")

    student.goto("/specimens/BCJ001/")
    expect(student.locator("#warnings")).to_contain_text("377 kgf/cm² (= 37 N/mm²) ")
    press(student, "確認を依頼")
    press(student, "このまま確認を依頼")
    expect(student.locator("h1")).to_contain_text("確認待ち")

    reviewer.goto("/")
    follow(reviewer, "Waiting for review")
    follow(reviewer, "BCJ001")
    reviewer.get_by_label("Only the differences").check()
    expect(reviewer.locator(".line:visible mark")).to_have_text(["37", "250"])
    expect(reviewer.locator(".line:visible")).to_have_count(2)
    reviewer.fill("#reason", "One unit is wrong.")
    reviewer.locator(STRENGTH).get_by_role("button").click()
    reviewer.keyboard.type("Table 1 is in kgf/cm2.")
    press(reviewer, "Add the comment")
    expect(reviewer.locator(STRENGTH)).to_be_in_viewport()
    expect(reviewer.locator("#new-comment textarea")).to_have_value("")
    expect(reviewer.locator("#reason")).to_have_value("One unit is wrong.")
    press(reviewer, "Return to the author")

    student.goto("/")
    follow(student, "自分への差し戻し")
    expect(student.locator("table.queue")).to_contain_text("One unit is wrong.")
    follow(student, "BCJ001")
    expect(student.locator(".open-comments")).to_contain_text("Table 1 is in kgf/cm2.")
    follow(student, "圧縮強度")
    expect(student.locator(".review-bar")).to_contain_text("One unit is wrong.")
    expect(student.locator(":focus")).to_have_value("377")
    student.locator(":focus").fill("377 kgf/cm2")
    press(student, "保存")
    student.goto("/specimens/BCJ001/")
    follow(student, "返信・解決")
    expect(student.locator(".thread")).to_contain_text("377 N/mm² → 36.9711 N/mm²")
    student.get_by_label("返信を書く").fill("直しました。")
    press(student, "解決済みにする")
    press(student, "確認を依頼")
    press(student, "このまま確認を依頼")

    reviewer.goto(REVIEW)
    expect(reviewer.locator("#sent-back td")).to_have_text(["377 N/mm²", "36.9711 N/mm²"])
    press(reviewer, "Approve")
    assert Specimen.objects.get(pk="BCJ001").status == "approved"
    expect(reviewer.get_by_role("link", name="Edit")).to_have_count(0)
    reviewer.fill("#reason", "An erratum was published.")
    press(reviewer, "Reopen")
    student.goto("/review/")
    expect(student.locator("table.queue")).to_contain_text("An erratum was published.")


def test_a_record_changed_in_another_tab_is_shown_again_instead_of_approved(submitted, set_strength, page_as):
    page = page_as("reviewer", name="second")
    page.goto(REVIEW)
    page.fill("#reason", "Agrees with table 2.")
    set_strength(submitted, 40, "reviewer")
    press(page, "Approve")
    expect(page.locator("#missed td")).to_have_text(["37 N/mm²", "40 N/mm²"])
    expect(page.locator("#reason")).to_have_value("Agrees with table 2.")
    assert Specimen.objects.get().status == "submitted"
    press(page, "Approve")
    assert Specimen.objects.get().status == "approved"


def test_a_reason_outlives_an_expired_login(submitted, page_as):
    page = page_as("reviewer")
    page.goto(REVIEW)
    page.fill("#reason", "A long and careful reason.")
    page.context.clear_cookies(name=settings.SESSION_COOKIE_NAME)
    press(page, "Return to the author")
    page.fill("[name=username]", "reviewer")
    page.fill("[name=password]", PASSWORD)
    press(page, "Sign in")
    assert Specimen.objects.get().status == "submitted"
    press(page, "Return to the author")
    assert submitted.revisions.last().note == "A long and careful reason."


def test_restoring_deleting_recovering_and_submitting_from_the_list(draft, set_strength, page_as):
    set_strength(draft, 40)
    page = page_as("contributor")
    page.goto("/specimens/BCJ001/history/")
    press(page, "Restore the values of #1")
    expect(page.locator("#revision-3 td")).to_have_text(["40 N/mm²", "37 N/mm²"])
    page.goto("/specimens/BCJ001/")
    press(page, "Delete")
    assert not Specimen.objects.exists()
    press(page, "Recover")
    expect(page.locator(STRENGTH)).to_have_text("37")
    page.goto("/review/")
    page.check("#choose-all")
    press(page, "Submit the ticked records")
    expect(page.locator(".record-warnings")).to_contain_text("pt = 0.463 %")
    assert Specimen.objects.get().status == "draft"
    press(page, "Submit with these warnings")
    assert Specimen.objects.get().status == "submitted"
