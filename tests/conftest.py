import atexit
import gc
import os
import shutil
from contextlib import ExitStack
from importlib import import_module
from unittest import mock
from uuid import uuid4

import pytest
from _pytest import runner
from django.contrib import auth
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.staticfiles import handlers
from django.core.servers.basehttp import WSGIRequestHandler
from django.db import connection
from django.db.models.signals import post_migrate
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from rest_framework.authtoken.models import Token
from rest_framework.test import APIClient

from evaluation.results import store as results
from rcdb import assets
from rcdb.operations.locks import file_lock
from rcdb.stack import with_room
from specimens.permissions import ROLES, set_role
from specimens.saving import save_record
from tests import browsers
from tests.rcdb.sites import Site
from tests.support import FIXTURES, PASSWORD

# The headless shell is the same engine, and opens a page several times as fast.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")

atexit.register(gc.freeze)  # or Python walks every object on its way out

# The live server answers as the real one does: at once, and with static files that the browser may keep.
WSGIRequestHandler.disable_nagle_algorithm = True
handlers.StaticFilesHandler = browsers.uncached
# Roles use none of Django's permissions, which would be made again each time that a test empties the database.
post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Files that start browsers or servers go first, so that no long one is left to run alone at the end."""

    def files_using(*fixtures):
        return {item.path for item in items if set(fixtures) & set(item.fixturenames)}

    slow = files_using("browser", "new_site") | {item.path for item in items if item.get_closest_marker("walks")}
    waiting = files_using("django_db_setup", "migrated")  # two at the start would both wait for one migration
    items.sort(key=lambda item: (item.path not in slow, item.path in slow & waiting))
    import_module("rcdb.urls")
    import_module("scipy.optimize")
    gc.freeze()  # or every full collection would walk all that has been imported
    gc.set_threshold(8_000, 100, 100)  # young garbage while it is in the processor's cache, and the rest seldom


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    return with_room(runner.pytest_runtest_protocol, item, nextitem)


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory, worker_id):
    """An empty site, made once for all workers."""
    own = tmp_path_factory.getbasetemp()
    site = Site((own if worker_id == "master" else own.parent) / "migrated")
    with file_lock(site.home.with_suffix(".lock")):
        if not site.home.exists():
            site.run("migrate", "--skip-checks")
    return site


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_modify_db_settings, request):
    """On SQLite, the suite's own database starts as a copy of that site's."""
    if connection.vendor != "sqlite":
        return request.config.getvalue("reuse_db")
    home = request.getfixturevalue("migrated_sqlite").home
    shutil.copy(home / "rcdb.sqlite3", connection.settings_dict["TEST"]["NAME"])
    return True


@pytest.fixture(scope="session", autouse=True)
def _evaluate_the_same_values_once():
    """Hundreds of tests save the same few examples. No formula reads a name or a reference."""
    evaluate, known = results.evaluate_with_symbols, {}

    def evaluate_once(record, curves):
        if curves:
            return evaluate(record, curves)
        key = repr(record | {"name": None, "reference": None})
        if key not in known:
            known[key] = evaluate(record, curves)
        return known[key]

    with mock.patch.object(results, "evaluate_with_symbols", evaluate_once):
        yield


@pytest.fixture(autouse=True)
def _isolated(settings, request, tmp_path_factory):
    if "tmp_path" in request.fixturenames:
        home = request.getfixturevalue("tmp_path")
    else:  # most tests store no file, and need no folder made and removed
        home = tmp_path_factory.getbasetemp() / "homes" / uuid4().hex
    settings.MEDIA_ROOT = home / "files"
    yield
    translation.deactivate()  # a request leaves its language active


@pytest.fixture
def account(db):
    """account("reviewer") is that role's user; a second argument names another one."""

    def get(role, name=None):
        user = User.objects.filter(username=name or role).first()
        if user is None:
            user = User.objects.create_user(name or role, password=PASSWORD)
            set_role(user, ROLES[role])
        return user

    return get


@pytest.fixture
def client_as(account, settings):
    def get(role, name=None):
        """Only the session: `force_login` also does all that follows a sign-in, which is slow."""
        user, session, client = account(role, name), SessionStore(), Client()
        session[auth.SESSION_KEY], session[auth.HASH_SESSION_KEY] = str(user.pk), user.get_session_auth_hash()
        session[auth.BACKEND_SESSION_KEY] = "django.contrib.auth.backends.ModelBackend"
        session.create()
        client.cookies[settings.SESSION_COOKIE_NAME] = session.session_key
        return client

    return get


@pytest.fixture
def api_as(account):
    def get(role, name=None):
        client = APIClient()
        client.default_format = "json"
        client.credentials(HTTP_AUTHORIZATION=f"Token {Token.objects.get_or_create(user=account(role, name))[0].key}")
        return client

    return get


@pytest.fixture
def store(account):
    """store(record) saves it as the contributor and gives the specimen."""
    return lambda record, user=None: save_record(record, user=user or account("contributor")).specimen


@pytest.fixture(scope="session")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    # Playwright keeps an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=browsers.ARGUMENTS)


@pytest.fixture(scope="session")
def profiles(browser, live_server):
    return browsers.Profiles(browser, live_server.url)


@pytest.fixture
def no_plotly(settings):
    """For tests that pass by a specimen's page, and look at no figure."""
    settings.STATICFILES_DIRS = [settings.STATICFILES_DIRS[0], ("plotly", FIXTURES / "no-plotly")]
    assets._version.cache_clear()  # the browser must not take one for the other
    yield
    assets._version.cache_clear()


@pytest.fixture
def page_as(profiles, live_server, client_as):
    """page_as("reviewer", "ja") is a signed-in browser page. Setting its clock needs a `throwaway` profile."""

    def get(role, language="en", name=None, *, throwaway=False):
        context = borrowed.enter_context(profiles.borrow(language, throwaway=throwaway))
        if role:
            cookies = client_as(role, name).cookies.values()
            context.add_cookies([{"name": each.key, "value": each.value, "url": live_server.url} for each in cookies])
        return context.new_page()

    with ExitStack() as borrowed:
        yield get
