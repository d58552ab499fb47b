import os
import secrets
import shutil
from urllib.parse import urlsplit

import pytest
from django.db import connection

from tests.rcdb.sites import Site, require
from tests.support import PASSWORD


@pytest.fixture(scope="session")
def new_site(tmp_path_factory):
    """new_site() has nothing in it, and is on the database that the suite is running on. `like` is a site to copy."""
    databases = []

    def server_url():
        return require(os.environ.get("TEST_POSTGRES_URL"), "no PostgreSQL server: run under .ci/with-postgres")

    def administer(statement):
        with Site(None, server_url()).connect() as server:
            server.execute(statement)

    def make(vendor=connection.vendor, like=None):
        home, url = tmp_path_factory.mktemp("site") / "研究室 data", None
        if like:
            shutil.copytree(like.home, home)
        if vendor == "postgresql":
            name = f"rcdb_{secrets.token_hex(6)}"
            template = urlsplit(like.database_url).path[1:] if like else "template0"
            administer(f"CREATE DATABASE {name} TEMPLATE {template}")
            databases.append(name)
            url = urlsplit(server_url())._replace(path=name).geturl()
        return Site(home, url)

    yield make
    for name in databases:
        administer(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def migrated(new_site, request):
    """To copy with `new_site(like=migrated)`, where making the tables is not what is tested."""
    if connection.vendor == "sqlite":
        return request.getfixturevalue("migrated_sqlite")
    site = new_site()
    site.run("migrate", "--skip-checks")
    return site


@pytest.fixture(scope="session")
def _site_with_an_admin(new_site, migrated):
    site = new_site(like=migrated)
    site.run("adduser", "admin", "--role", "admin", RCDB_PASSWORD=PASSWORD)
    site.token = site.run("token", "admin").stdout.strip()
    return site


@pytest.fixture
def site(new_site, _site_with_an_admin):
    """A real site with one account, "admin", whose API token is `site.token`."""
    site = new_site(like=_site_with_an_admin)
    site.token = _site_with_an_admin.token
    return site
