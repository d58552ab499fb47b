"""A test finds nothing that the last one left in the browser."""

import pytest

pytestmark = pytest.mark.django_db(transaction=True)
STATE = "[document.cookie, localStorage.length, sessionStorage.length, navigator.onLine]"


def test_a_profile_comes_back_empty(profiles):
    with profiles.borrow("en") as first:
        page = first.new_page()
        page.goto("/health/")
        page.evaluate("document.cookie = 'a=1'; localStorage.a = sessionStorage.a = 1")
        first.set_offline(True)
        assert page.evaluate(STATE) == ["a=1", 1, 1, False]
    assert page.is_closed()
    with profiles.borrow("en") as second:
        page = second.new_page()
        page.goto("/health/")
        assert (second, page.evaluate(STATE)) == (first, ["", 0, 0, True])


def test_a_script_error_fails_the_test(profiles):
    def fail():
        with profiles.borrow("en") as context, context.expect_event("weberror"):
            context.new_page().evaluate("setTimeout(() => { throw Error('broken') })")

    with pytest.raises(AssertionError, match="broken"):
        fail()
