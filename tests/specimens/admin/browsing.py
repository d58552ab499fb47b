"""Steps that the browser tests of the specimen form share."""

from specimens.models import Specimen
from specimens.record.stored import record_of


def row(page, table, *keys):
    """The first row that the form offered with these keys."""
    return page.locator(f'#id_{table} .row:has([name$=OFFERED][value="{".".join(keys)}"])').first


def field(scope, name):
    return scope.locator(f"[name$='-{name}']")


def save(page):
    with page.expect_navigation():
        page.click("[name=_save]")


def stored(name):
    return record_of(Specimen.objects.get(name=name))


def sign_in(page, name, password):
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    page.click("main button[type=submit]")
