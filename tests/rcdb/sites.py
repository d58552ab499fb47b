"""Real sites for tests: a home folder, a database, and `rcdb` run on them in processes of its own."""

import http.client
import json
import os
import re
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.launching import PROGRAM, launch
from tests.support import PASSWORD, ROOT

WRITE_LOCK = int.from_bytes(b"rcdb")


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(what)
    return found


def wait_until(condition, seconds=180):
    start = time.monotonic()
    while not (result := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, "gave up waiting"
        time.sleep(min(0.02 + waited / 10, 0.2))  # asking often would slow what is waited for
    return result


class Site:
    def __init__(self, home, database_url=None):
        self.home, self.database_url = home, database_url
        self.program = PROGRAM
        self.environment = {"RCDB_HOME": str(home), "DATABASE_URL": database_url or ""}

    def start(self, *arguments, environment=None, **options):
        environment = {**os.environ, **self.environment, **(environment or {})}
        environment.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # the browser tests set it
        return launch([*self.program, *map(str, arguments)], environment, **options)

    def run(self, *arguments, succeeds=True, **environment):
        process = self.start(*arguments, environment=environment, cwd=self.home.parent)
        stdout, stderr = process.communicate(timeout=300)
        assert (process.returncode == 0) == succeeds, stderr
        assert "Traceback" not in stderr
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)

    def python(self, code):
        """What the code prints, run inside the site."""
        return self.run("shell", "--no-imports", "-c", code).stdout

    @contextmanager
    def serve(self, *arguments, command="serve", port=("--port", 0), **environment):
        output = self.home.with_suffix(".output")
        output.write_text("")
        process = self.start(command, *port, *arguments, environment=environment, output=output, cwd=output.parent)
        server = Server(process, output)
        try:
            wait_until(lambda: "rcdb is at" in server.output or process.poll() is not None)
            address = re.search(r"rcdb is at http://(.+):(\d+)/", server.output)
            assert address, server.output
            server.host, server.port = address[1], int(address[2])
            yield server
        finally:
            process.terminate()
            process.wait(60)

    def connect(self):
        """Straight to the database, in autocommit."""
        if not self.database_url:
            return closing(sqlite3.connect(self.home / "rcdb.sqlite3", isolation_level=None, timeout=60))
        import psycopg

        return closing(psycopg.connect(self.database_url, autocommit=True))

    @contextmanager
    def writing(self):
        """Hold the write lock, as a long import does. Nothing is committed."""
        with self.connect() as database:
            if self.database_url:
                database.execute("BEGIN")
                database.execute(f"SELECT pg_advisory_xact_lock({WRITE_LOCK})")
            else:
                database.execute("BEGIN IMMEDIATE")
            yield database

    def query(self, sql):
        with self.connect() as database:
            return database.execute(sql).fetchall()

    def column(self, sql):
        return [value for (value,) in self.query(sql)]

    def revisions(self, id):
        """The record as it stood at each."""
        rows = self.column(
            f"SELECT CAST(record AS text) FROM specimens_revision WHERE specimen_id = '{id}' ORDER BY number"
        )
        return list(map(json.loads, rows))

    @property
    def log(self):
        return (self.home / "rcdb.log").read_text(encoding="utf-8")


class Server:
    def __init__(self, process, output):
        self.process, self._output = process, output
        self.host = self.port = None

    @property
    def output(self):
        return self._output.read_text(encoding="utf-8")

    def visitor(self, token=None, **headers):
        if token:
            headers["Authorization"] = f"Token {token}"
        return Visitor(lambda: http.client.HTTPConnection(self.host, self.port, timeout=300), headers)


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    def json(self):
        return json.loads(self.content)


class Visitor:
    """Keeps cookies, and follows no redirect."""

    def __init__(self, connect, headers):
        self.connect, self.headers, self.cookies = connect, headers, SimpleCookie()

    def send(self, method, path, body=None, headers=None):
        cookies = "; ".join(f"{name}={cookie.coded_value}" for name, cookie in self.cookies.items())
        with closing(self.connect()) as connection:
            connection.request(method, path, body, {"Cookie": cookies, **self.headers, **(headers or {})})
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return Answer(response.status, response.headers, response.read())

    def get(self, path):
        return self.send("GET", path)

    def send_json(self, method, path, data):
        return self.send(method, path, json.dumps(data), {"Content-Type": "application/json"})

    def post(self, path, fields, files=None):
        """A form. `files` maps a field to a file name and its bytes."""
        if "Authorization" not in self.headers:
            if "csrftoken" not in self.cookies:
                self.get(path)
            fields = {"csrfmiddlewaretoken": self.cookies["csrftoken"].value, **fields}
        if not files:
            return self.send("POST", path, urlencode(fields), {"Content-Type": "application/x-www-form-urlencoded"})
        uploads = {field: SimpleUploadedFile(*file) for field, file in files.items()}
        return self.send(
            "POST", path, encode_multipart(BOUNDARY, fields | uploads), {"Content-Type": MULTIPART_CONTENT}
        )

    def sign_in(self, name="admin", password=PASSWORD):
        return self.post("/accounts/login/", {"username": name, "password": password})


def copy_sources(folder, *, compiled=False):
    """What a clone holds, less its tests."""
    left_out = shutil.ignore_patterns("*.mo", *["__pycache__"] * (not compiled))
    for name in ("rcdb", "specimens", "evaluation", "templates", "static", "locale", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=left_out)
    for path in ROOT.iterdir():
        if path.is_file() and path.name != ".git":
            shutil.copy(path, folder)
    return folder
