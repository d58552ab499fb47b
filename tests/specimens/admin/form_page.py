"""Reads the specimen form as a browser without scripts would, and posts it."""

import re
from html.parser import HTMLParser

ADD = "/admin/specimens/specimen/add/"


def change_url(specimen):
    return f"/admin/specimens/specimen/{specimen.pk}/change/"


class FormPage(HTMLParser):
    def __init__(self, client, url, response=None):
        super().__init__()
        self.client, self.url = client, url
        self.response = response or client.get(url)
        self.html = self.response.content.decode()
        self.data, self.options, self.ids, self.labelled, self.invalid = {}, {}, set(), set(), set()
        self._open = None
        if form := re.search(r'<form id="specimen_form".*?</form>', self.html, re.S):
            self.feed(re.sub("<template>.*?</template>", "", form[0], flags=re.S))

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, value = attrs.get("name"), attrs.get("value", "")
        self.ids.add(attrs.get("id"))
        if "aria-invalid" in attrs:
            self.invalid.add(name)
        if tag == "label":
            self.labelled.add(attrs.get("for"))
        elif tag == "input" and attrs["type"] == "checkbox":
            self.data.setdefault(name, []).extend([value or "on"] * ("checked" in attrs))
        elif tag == "input":
            self.data.setdefault(name, []).append(value)
        elif tag in ("select", "textarea"):
            self._open, self.data[name] = (tag, name), [""]
        elif tag == "option":
            self.options.setdefault(self._open[1], []).append(value)
            if "selected" in attrs:
                self.data[self._open[1]] = [value]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.data[self._open[1]] = [data.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None

    def __getitem__(self, name):
        return self.data[name][0]

    def row(self, table, **keys):
        """The prefix of the first row with these values."""
        prefixes = (f"{table}-{index}-" for index in range(int(self[f"{table}-TOTAL_FORMS"])))
        return next(prefix for prefix in prefixes if all(self[prefix + key] == text for key, text in keys.items()))

    def post(self, typed=(), *, button="_save", without=(), to=None):
        data = {name: value for name, value in (self.data | dict(typed)).items() if name not in without}
        return self.client.post(to or self.url, data | {button: ""})

    def refused(self, typed=(), **options):
        response = self.post(typed, **options)
        assert response.status_code != 302
        return FormPage(self.client, self.url, response)
