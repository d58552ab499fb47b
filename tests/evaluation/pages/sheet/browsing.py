"""Using the sheet in a browser as a person does: by its keys and its clipboard."""

import csv

from specimens.models import Specimen
from specimens.record.stored import record_of
from tests.browsers import expect_once_shown
from tests.support import FIXTURES


def printed(name):
    with (FIXTURES / name).open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))


def cell(page, key, column):
    return page.locator(f'#specimens tr[data-key="{key}"] td[data-column="{column}"]')


def texts(page, key):
    """Of the specimens, without the column that would start the next one."""
    return page.locator(f'#specimens tr[data-key="{key}"] td').all_text_contents()[:-1]


def settle(page):
    assert page.evaluate("Live.settled()")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def compose(page, *stages):
    """An IME's keys: the first already belongs to it, and the Enter that accepts the last stage is its own too."""
    session = page.context.new_cdp_session(page)
    for text in stages:
        session.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Process", "windowsVirtualKeyCode": 229})
        session.send("Input.imeSetComposition", {"text": text, "selectionStart": len(text), "selectionEnd": len(text)})
    if stages[-1]:
        session.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
        session.send("Input.insertText", {"text": stages[-1]})
    session.detach()


def write(page, text):
    if text.isascii():
        page.keyboard.type(text)
    else:
        compose(page, "ｋ", text)


def write_across(page, *texts):
    for number, text in enumerate(texts, 1):
        write(page, text)
        press(page, "Tab" if number < len(texts) else "Enter")


def put(page, key, column, text):
    cell(page, key, column).click()
    write(page, text)
    press(page, "Enter")


def paste(page, rows=(), html=""):
    text = "".join("\t".join(row) + "\r\n" for row in rows)
    page.evaluate(
        """([text, html]) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          clipboardData.setData("text/html", html);
          const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
          document.activeElement.dispatchEvent(event);
        }""",
        [text, html],
    )


def save(page, expected="success"):
    page.evaluate("Sheet.tell('')")
    press(page, "Control+s")
    expect_once_shown(page.locator(f"#sheet-notice.{expected}")).to_be_visible()


def stored(name):
    return record_of(Specimen.objects.get(name=name))
