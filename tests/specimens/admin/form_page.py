"""Reads the specimen form as a browser without scripts would, and posts it."""

from urllib.parse import urlencode

from selectolax.lexbor import LexborHTMLParser

ADD = "/admin/specimens/specimen/add/"


def change_url(specimen):
    return f"/admin/specimens/specimen/{specimen.pk}/change/"


def submit(client, url, fields):
    """Encoded as a browser does it; the client's own way, multipart, is slow with 700 fields."""
    return client.post(url, urlencode(fields, doseq=True), "application/x-www-form-urlencoded")


def _value(element):
    return element.attrs.get("value") or ""


def _sent_by(control):
    if control.tag == "textarea":
        return [control.text().replace("\n", "\r\n")]
    if control.tag == "select":
        return list(map(_value, control.css("option[selected]"))) or [""]
    if control.attrs["type"] == "checkbox":
        return [_value(control) or "on"] * ("checked" in control.attrs)
    return [_value(control)]


class FormPage:
    def __init__(self, client, url, response=None):
        self.client, self.url = client, url
        self.response = response or client.get(url)
        self.html = self.response.content.decode()
        self._page = LexborHTMLParser(self.html)
        self.data = {}
        for control in self._find(":is(input, select, textarea)"):
            self.data.setdefault(control.attrs.get("name"), []).extend(_sent_by(control))

    def _find(self, selector, attribute=None):
        found = self._page.css(f"#specimen_form {selector}")
        return {each.attrs.get(attribute) for each in found} if attribute else found

    ids = property(lambda self: self._find("[id]", "id"))
    labelled = property(lambda self: self._find("label", "for"))
    invalid = property(lambda self: self._find("[aria-invalid]", "name"))

    @property
    def options(self):
        return {each.attrs["name"]: list(map(_value, each.css("option"))) for each in self._find("select")}

    def __getitem__(self, name):
        return self.data[name][0]

    def row(self, table, **keys):
        """The prefix of the first row with these values."""
        prefixes = (f"{table}-{index}-" for index in range(int(self[f"{table}-TOTAL_FORMS"])))
        return next(prefix for prefix in prefixes if all(self[prefix + key] == text for key, text in keys.items()))

    def post(self, typed=(), *, button="_save", without=(), to=None):
        data = {name: value for name, value in (self.data | dict(typed)).items() if name not in without}
        return submit(self.client, to or self.url, data | {button: ""})

    def refused(self, typed=(), **options):
        response = self.post(typed, **options)
        assert response.status_code != 302
        return FormPage(self.client, self.url, response)
