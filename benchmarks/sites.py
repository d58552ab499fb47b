"""A checkout's site, driven from outside as users drive it, so that two checkouts can be measured alike. Linux only."""

import csv
import http.client
import io
import os
import re
import subprocess
import sys
import tarfile
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from support import CACHE, ROOT, SIZES, USER, peak_megabytes

sys.path.insert(0, str(ROOT))
settings.configure()  # for the encoding of uploads
from tests.rcdb.sites import PASSWORD, Visitor  # noqa: E402

RELEASE = "2147539"  # 0.1.0

_GENERATE = """
import json
from evaluation.demo import synthetic_records
print(json.dumps(list(synthetic_records({size}))))
"""
_UNKNOWN = """
from specimens.dictionary import locate
print(*(path for path in {header} if path != "id" and not locate(path)))
"""


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float  # of all its processes
    largest: float  # MB: the peak of its largest process
    together: float  # MB: the peak of all its processes, with shared pages counted once


def released_checkout() -> Path:
    folder = CACHE / RELEASE
    return folder if folder.exists() else unpack(RELEASE, folder)


def unpack(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def synthetic_table(size: int, release: Path, scratch: Path) -> Path:
    """A wide CSV of the release's synthetic specimens, which both checkouts can read. It is made once."""
    if not (table := CACHE / f"synthetic-{size}.csv").exists() and size > SIZES[0]:
        _repeat(synthetic_table(SIZES[0], release, scratch), size, table)
    elif not table.exists():
        print(f"Making {table}", file=sys.stderr)
        CACHE.mkdir(parents=True, exist_ok=True)
        records, exported = scratch / "records.json", scratch / "exported.csv"
        old, new = Site(release, scratch / "generating"), Site(ROOT, scratch / "exporting")
        records.write_text(old.python(_GENERATE.format(size=size)), encoding="utf-8")
        new.output("import_specimens", records)
        new.output("export_specimens", "--output", exported)
        with exported.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = csv.reader(file)
        unknown = old.python(_UNKNOWN.format(header=header)).split()  # fields added since; they are empty
        kept = [n for n, name in enumerate(header) if name not in unknown or any(row[n].strip("-") for row in rows)]
        with table.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows([row[n] for n in kept] for row in [header, *rows])
    return table


def _repeat(table: Path, size: int, target: Path) -> None:
    """Renamed copies, since making up ten times as many specimens takes longer than measuring them."""
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with target.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for number, row in zip(range(size), cycle(rows)):
            writer.writerow(row | {"id": "", "name": f"{row['name']} copy {number // len(rows)}"})


class Site:
    def __init__(self, checkout: Path, home: Path, postgres_url: str | None = None) -> None:
        self.checkout, self.home = checkout, home
        # The demo's setting makes synthetic specimens count in the analysis pages. It is for SQLite only.
        database = {"DATABASE_URL": _new_database(postgres_url)} if postgres_url else {"RCDB_DEMO": "1"}
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        self.environment = (
            inherited | {"RCDB_HOME": str(home), "RCDB_PASSWORD": PASSWORD, "DATABASE_URL": ""} | database
        )

    def _start(self, arguments: tuple[object, ...], **streams: object) -> subprocess.Popen[str]:
        command = [sys.executable, self.checkout / "manage.py", *map(str, arguments)]
        return subprocess.Popen(command, env=self.environment, cwd=self.checkout, encoding="utf-8", **streams)

    def output(self, *arguments: object) -> str:
        process = self._start(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        printed, complaints = process.communicate()
        if process.returncode:
            sys.exit(f"{arguments[0]} failed in {self.checkout}:\n{complaints[-2000:]}")
        return printed

    def python(self, code: str) -> str:
        return self.output("shell", "--no-imports", "-c", code)

    def add_user(self) -> str:
        """Gives its API token."""
        self.output("adduser", USER, "--role", "admin")
        return self.output("token", USER).strip()

    def cost_of(self, *arguments: object) -> Cost:
        """Of a whole command, with the interpreter's start."""
        start, together, has_ended = time.perf_counter(), [0.0], threading.Event()
        process = self._start(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        def watch() -> None:
            while not has_ended.wait(0.2):
                together.append(_megabytes_of_tree(process.pid))

        threading.Thread(target=watch).start()
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        has_ended.set()
        if process.returncode:
            sys.exit(f"{arguments[0]} failed in {self.checkout}")
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, max(together))

    @contextmanager
    def serving(self) -> Iterator["Server"]:
        start, log = time.perf_counter(), self.home.with_suffix(".output")
        with log.open("w") as output:
            process = self._start(("serve", "--port", 0), stdout=output, stderr=output)
        try:
            while not (address := re.search(r"rcdb is at http://(.+):(\d+)/", log.read_text(encoding="utf-8"))):
                if process.poll() is not None:
                    sys.exit(f"The server of {self.checkout} did not start:\n{log.read_text(encoding='utf-8')}")
                time.sleep(0.02)
            server = Server(process.pid, address[1], int(address[2]))
            server.visitor().get("/accounts/login/")
            server.seconds_to_first_page = time.perf_counter() - start
            yield server
        finally:
            process.terminate()
            process.wait()


class Server:
    def __init__(self, pid: int, host: str, port: int) -> None:
        self.pid, self._connect = pid, partial(http.client.HTTPConnection, host, port, timeout=3600)
        self.seconds_to_first_page = 0.0

    def visitor(self, token: str | None = None) -> Visitor:
        return Visitor(self._connect, {"Authorization": f"Token {token}"} if token else {})

    def signed_in(self) -> Visitor:
        visitor = self.visitor()
        visitor.sign_in(USER)
        return visitor

    def processor_seconds(self) -> float:
        return time.clock_gettime(~self.pid << 3 | 2)  # Linux's clock of another process's CPU time

    def wait_until_idle(self) -> None:
        before = -1.0
        while (now := self.processor_seconds()) - before > 0.0002:
            before = now
            time.sleep(0.005)

    @property
    def megabytes(self) -> float:
        return peak_megabytes(self.pid)


def _new_database(server_url: str) -> str:
    import psycopg

    name = f"benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
    return f"{server_url.rpartition('/')[0]}/{name}"


def _megabytes_of_tree(pid: int) -> float:
    total = 0.0
    with suppress(OSError, TypeError):  # it has just ended
        total += int(re.search(r"^Pss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.M)[1]) / 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_megabytes_of_tree(int(child)) for child in children.read_text().split())
    return total
