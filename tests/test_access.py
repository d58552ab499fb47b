"""Every route, with every role and with none.

A new route fails here until READERS says who may open it. What is allowed is written out, not read from the code.
"""

import io
import re
from contextlib import contextmanager
from http.cookies import SimpleCookie
from types import SimpleNamespace

import pytest
from django.contrib.contenttypes.models import ContentType
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.urls import get_resolver
from PIL import Image

from evaluation.building_check.sheets import save_sheet
from evaluation.research.stored import save_formula
from evaluation.research.validation import clean_formula
from evaluation.snapshots.making import make_snapshot
from specimens.models import Specimen, Tracing
from specimens.papers.pdf import process
from specimens.review.comments import add_comment
from specimens.review.workflow import take
from specimens.saving import delete_specimen
from tests.specimens.admin.form_page import FormPage, submit
from tests.specimens.attachments.figures import traced
from tests.specimens.papers.pdf import drawing

pytestmark = pytest.mark.walks

# The author is the contributor who entered the record; the visitor is nobody, at a site in public mode.
ACTORS = ("nobody", "visitor", "viewer", "contributor", "author", "reviewer", "admin")


def from_(actor):
    return set(ACTORS[ACTORS.index(actor) :])


OWNER = {"author"}
# Who may open a route, for a record that is a draft. The first pattern that matches decides.
READERS = [
    (r"accounts/(login|logout|first|demo)/|language/|health/|admin/login/", from_("nobody")),
    (r"accounts/(password|token)/", from_("viewer")),
    (r"admin/auth/user/.*/delete/|admin/autocomplete/|admin/specimens/reference/.*/delete/", set()),  # it is cited
    (r"admin/auth/.*", from_("admin")),
    (r"admin/specimens/specimen/<object_id>/(change/|delete/|)", from_("author")),
    (r"admin/.*|entry/live/|sheet/.*|checks/new/|exchange/upload/", from_("contributor")),
    (r"exchange/<token>/.*", OWNER),
    (r"(api/v1/check-sheets/<id>|checks/<pk>)/.*", OWNER | {"admin"}),
    (r"specimens/<id>/files/(<number>/(columns|remove|recover)/)?", from_("author")),
    (r"specimens/<id>/trace/", from_("author")),
    (r"review/submit/|specimens/<id>/(review/\w+|restore|delete|recover)/", from_("contributor")),
    (r"api/v1/specimens/<id>/(submit|withdraw|approve|return|reopen)/", from_("contributor")),
    (r"(api/v1/)?specimens/<id>/.*|review/|checks/|exchange/.*|analysis/views/.*", from_("viewer")),
    (r"api/v1/(|docs/|schema/|references/.*|check-sheets/)", from_("viewer")),
    (r"formulas/(editor/.*|fit/|user\.<name>/withdraw/)|api/v1/fit/", from_("viewer")),
    (r"|specimens/|analysis/.*|formulas/.*", from_("visitor")),
    (r"(api/v1/)?snapshots/<name>/.*", from_("viewer")),  # it holds drafts
    (r"help/.*|(api/v1/)?snapshots/", from_("visitor")),
    (r"api/v1/(specimens/|specimens\.\w+|results\.csv|accuracy/|prediction/|fields/|formulas/.*)", from_("visitor")),
]
PUBLIC_ONCE_APPROVED = r"(api/v1/)?specimens/<id>/(files/<number>/(\w+\.csv)?)?|api/v1/specimens/<id>/files/"
LEADING_TO_SIGN_IN = {"accounts/first/", "admin/login/"}
CHANGE = "/admin/specimens/specimen/BCJ001/change/"
SECRET_NAME, SECRET_COMMENT = "unapproved-specimen", "a remark between colleagues"


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        text = re.sub(r"\(\?P<\w+>(\w+)[^)]*\)", r"\1", str(pattern.pattern))  # the first of a regex's choices
        text = prefix + re.sub(r"<\w+:", "<", re.sub(r"[\^$]|\\Z|\\", "", text))
        yield from routes(pattern.url_patterns, text) if hasattr(pattern, "url_patterns") else [text]


def picture():
    file = io.BytesIO()
    Image.new("RGB", (4, 4)).save(file, "PNG")
    return {"kind": "photograph", "file": SimpleUploadedFile("cracks.png", file.getvalue())}


@pytest.fixture
def site(account, store, client_as, settings, tmp_path, monkeypatch):
    """BCJ001 with two curves, a removed picture and a comment; BCJ002, a draft; BCJ003, deleted."""
    settings.RCDB_HOME = tmp_path
    monkeypatch.setattr(process, "_cache_root", lambda: tmp_path.parent / "papers")  # the PDF is read once for all
    author, client = account("contributor", "the-author"), client_as("contributor", "the-author")
    peak = {"event": "peak", "direction": "positive", "joint_stress": 8}
    record = {"kind": "joint", "shape": "cruciform", "concretes": [{"part": "all", "strength": 30}], "events": [peak]}
    specimen = store(record | {"name": "first", "reference": {"number": "1", "title": "T"}}, author)
    store(record | {"name": SECRET_NAME, "reference": "1"}, author)
    delete_specimen(store(record | {"name": "deleted"}, author), user=author)
    files = "/api/v1/specimens/BCJ001/files/"
    curve = SimpleUploadedFile("curve.csv", b"drift (%),load (kN)\n0,0\n0.5,40\n1,60\n2,70\n3,50\n")
    numbers = [client.post(files, data).json()["id"] for data in ({"kind": "curve", "file": curve}, picture())]
    client.delete(f"{files}{numbers[1]}/")
    client.post("/specimens/BCJ001/trace/", traced())
    client.post("/api/v1/references/1/paper/", drawing.upload(drawing.one_table()))
    table = SimpleUploadedFile("a.csv", b"kind,name\njoint,imported\n")
    mapping = SimpleUploadedFile("map.json", b'{"columns": {"kind": "kind", "name": "name"}}')
    upload = client.post("/exchange/upload/", {"file": table, "mapping": mapping})
    own = {"id": "user.own", "name": "Own", "kind": "joint", "expression": "sigma_B", "compared_with": ["test.peak"]}
    save_formula(clean_formula(own), user=account("reviewer", "the-checker"))
    make_snapshot({"name": "frozen", "filters": {}}, user=account("reviewer", "the-checker"))
    return SimpleNamespace(
        specimen=specimen,
        author=author,
        file=numbers[0],
        removed_file=numbers[1],
        traced_file=Tracing.objects.get().attachment_id,
        comment=add_comment(specimen, "name", SECRET_COMMENT, user=account("reviewer", "the-checker")),
        sheet=save_sheet({"name": "S"}, user=author).pk,
        token=upload.url.split("/")[-2],
    )


def address(route, site):
    values = {"id": "BCJ001", "object_id": "BCJ001", "number": site.file, "pk": site.sheet, "token": site.token}
    values["content_type_id"] = ContentType.objects.get_for_model(Specimen).pk
    for part, more in {
        "formulas/": {"id": "joint.margin", "name": "own"},
        "help/": {"name": "student", "path": "images/scatter.en.png"},
        "snapshots/": {"name": "frozen"},
        "check-sheets/": {"id": site.sheet},
        "references/": {"number": "1"},
        "reference/": {"object_id": site.specimen.reference_id},
        "user/": {"object_id": site.author.pk},
        ">/figure/": {"number": site.traced_file},
        ">/recover/": {"number": site.removed_file},
    }.items():
        values |= more if part in route else {}
    return "/" + re.sub(r"<(\w+)>", lambda match: str(values[match[1]]), route)


@pytest.fixture
def client_of(client_as, settings):
    def get(actor):
        settings.RCDB_PUBLIC = actor == "visitor"
        if actor in ("nobody", "visitor"):
            return Client()
        return client_as("contributor", "the-author") if actor == "author" else client_as(actor)

    return get


def set_status(site, status, account):
    if status != "draft":
        take("submit", site.specimen, user=site.author)
    if status == "approved":
        take("approve", site.specimen, user=account("reviewer", "the-checker"))
    site.specimen.refresh_from_db()


def is_refusal(response):
    return response.status_code in (401, 403, 404) or "/login/" in response.get("Location", "")


@contextmanager
def undone():
    """Yields a list that receives each table written to. Nothing written lasts."""
    tables = []

    def watch(execute, sql, *arguments):
        if found := re.match(r'(?:INSERT|UPDATE|DELETE)[^"]*"(\w+)"', sql):
            tables.append(found[1])
        return execute(sql, *arguments)

    with transaction.atomic():
        with connection.execute_wrapper(watch):
            yield tables
        transaction.set_rollback(True)


def test_who_may_open_each_route(site, client_of, subtests):
    for actor in ACTORS:
        with subtests.test(actor), undone():
            client, wrong = client_of(actor), []
            for route in routes():
                readers = next(readers for pattern, readers in READERS if re.fullmatch(pattern, route))
                response = client.get(address(route, site))
                # A route that takes only POST has nothing to show; admin redirects lead to a page that is walked too.
                if response.status_code == 405 or (
                    route.startswith("admin/") and response.status_code == 302 and not is_refusal(response)
                ):
                    continue
                if response.status_code >= 500 or is_refusal(response) == (actor in readers):
                    wrong.append((route, response.status_code))
            assert [entry for entry in wrong if entry[0] not in LEADING_TO_SIGN_IN] == []


def test_a_visitor_sees_approved_records_and_nothing_else(site, client_of, account):
    set_status(site, "approved", account)
    client, seen = client_of("visitor"), []
    comparison = {"test": "test.joint_stress.reported", "formula": "joint.stress.aij1999"}
    for route in routes():
        readers = next(readers for pattern, readers in READERS if re.fullmatch(pattern, route))
        response = client.get(
            address(route, site), comparison if re.search("scatter|ratio/|v1/accuracy", route) else {}
        )
        if "visitor" in readers or re.fullmatch(PUBLIC_ONCE_APPROVED, route):
            assert not is_refusal(response) or route in LEADING_TO_SIGN_IN, route
            seen.append(response.getvalue().decode(errors="replace"))
        else:
            assert is_refusal(response), route
    text = "".join(seen)
    assert "BCJ001" in text
    assert [
        word for word in (SECRET_NAME, "specimens/BCJ002", SECRET_COMMENT, "the-author", "the-checker") if word in text
    ] == []


def test_those_who_only_read_write_nothing_on_any_route(site, client_of, subtests):
    own_affairs = {"authtoken_token", "django_session", "axes_accesslog"}
    for actor in ("nobody", "visitor", "viewer"):
        with subtests.test(actor), undone():
            client = client_of(actor)
            cookies = dict(client.cookies)
            for route in routes():
                url = address(route, site)
                for method in ("post", "put", "patch", "delete"):
                    client.cookies = SimpleCookie(cookies)  # one of the routes signs out
                    with undone() as tables:
                        response = getattr(client, method)(url, {}, "application/json")
                    assert (response.status_code < 500, set(tables) - own_affairs) == (True, set()), (method, route)


def writes(site):
    """Each valid request that changes BCJ001, by what it takes to be allowed."""
    version = {"version": site.specimen.version}
    page, api = "/specimens/BCJ001", "/api/v1/specimens/BCJ001"
    record = {"kind": "joint", "name": "renamed"}

    def json(method, url, body=None):
        return lambda client: getattr(client, method)(url, body or {}, "application/json")

    def form(url, body=None):
        return lambda client: client.post(url, {**version, **(body() if callable(body) else body or {})})

    def step(name):
        return [
            json("post", f"{api}/{name}/", {"reason": "why"}),
            form(f"{page}/review/step/", {"step": name, "reason": "why"}),
        ]

    def import_file(client):
        upload = client.post("/exchange/upload/", {"file": SimpleUploadedFile("a.csv", b"id,name\nBCJ001,renamed\n")})
        if not is_refusal(upload):
            stamp = re.search(r'name="stamp" value="([^"]*)"', client.get(upload.url, follow=True).text)
            client.post(f"{upload.url}confirm/", {"stamp": stamp[1] if stamp else ""})

    return {
        "edit": [
            json("put", f"{api}/", record),
            json("patch", f"{api}/", record),
            json("delete", f"{api}/"),
            json("delete", f"{api}/files/{site.file}/"),
            lambda client: client.post(f"{api}/files/", picture()),
            lambda client: submit(client, CHANGE, site.form | {"name": "renamed", **version}),
            form("/admin/specimens/specimen/BCJ001/delete/"),
            form(f"{page}/delete/"),
            form(f"{page}/files/", picture),
            form(f"{page}/files/{site.file}/remove/"),
            form(f"{page}/files/{site.removed_file}/recover/"),
            form(f"{page}/trace/", traced),
            import_file,
        ],
        "submit": [*step("submit"), form("/review/submit/", {"chosen": f"BCJ001:{site.specimen.version}"})],
        "withdraw": step("withdraw"),
        "judge": [*step("approve"), *step("return")],
        "reopen": step("reopen"),
    }


ALLOWED = {
    "draft": {"edit": from_("author"), "submit": from_("author")},
    "submitted": {"edit": from_("reviewer"), "withdraw": from_("author"), "judge": from_("reviewer")},
    "approved": {"reopen": from_("reviewer")},
}


def wrongly_decided(site, status, client_of):
    wrong = []
    for actor in ACTORS:
        client = client_of(actor)
        for need, requests in writes(site).items():
            for number, send in enumerate(requests):
                with undone():
                    send(client)
                    is_changed = Specimen.with_deleted.filter(pk="BCJ001", version__gt=site.specimen.version).exists()
                if is_changed != (actor in ALLOWED[status].get(need, ())):
                    wrong.append((actor, need, number))
    return wrong


def test_form_api_and_import_allow_the_same_changes(site, client_of, account, subtests):
    site.form = FormPage(client_of("author"), CHANGE).data
    for status in ALLOWED:
        with subtests.test(status), undone():
            set_status(site, status, account)
            assert wrongly_decided(site, status, client_of) == []
