"""Chromium profiles that outlive a test, emptied after each.

A new profile is a new process, which compiles Plotly and Playwright's own scripts again: longer than most tests take.
"""

from contextlib import contextmanager

from playwright.sync_api import expect

expect.set_options(timeout=30_000)  # a busy machine is no failure

# Every tab of a profile shares one process, and that keeps what it has compiled.
ARGUMENTS = ["--renderer-process-limit=1", "--js-flags=--no-flush-bytecode,--no-turbofan"]


def expect_once_shown(locator, timeout=None):
    """`expect` describes the whole page each time that it finds no element, which on a form takes half a second."""
    locator.wait_for(timeout=timeout)
    return expect(locator)


def uncached(application):
    """The next test has another picture at the same address. Static files are public, and stay cached."""

    def answer(environ, start_response):
        def start(status, headers, *others):
            headers = [(name, "no-cache" if value.startswith("private, max-age") else value) for name, value in headers]
            return start_response(status, headers, *others)

        return application(environ, start)

    return answer


class Profile:
    def __init__(self, browser, url, language):
        self.errors = []
        self.context = browser.new_context(base_url=url, locale=language, viewport={"width": 1366, "height": 900})
        self._keeper = self.context.new_page()  # the process ends with its last tab
        self._keeper.goto("/static/css/tokens.css")
        self.context.on("console", self._note)
        self.context.on("weberror", lambda failure: self.errors.append(str(failure.error)))

    def _note(self, message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            self.errors.append(message.text)

    def empty(self):
        for page in self.context.pages:
            if page != self._keeper:
                page.close()
        self.context.set_offline(False)
        self.context.clear_permissions()
        self.context.clear_cookies()
        self._keeper.evaluate("localStorage.clear()")


class Profiles:
    def __init__(self, browser, url):
        self._browser, self._url, self._idle = browser, url, {}

    @contextmanager
    def borrow(self, language, *, throwaway=False):
        """A script error or a CSP violation meanwhile fails the test."""
        idle = [] if throwaway else self._idle.setdefault(language, [])
        profile = idle.pop() if idle else Profile(self._browser, self._url, language)
        try:
            yield profile.context
        finally:
            if throwaway:
                profile.context.close()
            else:
                profile.empty()
                idle.append(profile)
            errors, profile.errors = profile.errors, []
        assert not errors, errors
