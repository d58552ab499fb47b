"""Faults, against the real server on loopback."""

import io
import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from PIL import Image

from tests.rcdb.sites import wait_until
from tests.support import example

SPECIMENS = "/api/v1/specimens/"
CLIENTS = 20


def at_once(task):
    start = threading.Barrier(CLIENTS)

    def run(client):
        start.wait()
        return task(client)

    with ThreadPoolExecutor(CLIENTS) as pool:
        return list(pool.map(run, range(CLIENTS)))


@pytest.mark.parametrize("workers", [1, 2])
def test_twenty_clients_saving_at_once_lose_nothing(site, workers):
    with site.serve("--workers", workers) as server:

        def send(method, path, data, **headers):
            return server.visitor(site.token, **headers).send_json(method, SPECIMENS + path, data)

        paper = {"authors": "Synthetic", "title": "One paper that all of them cite", "year": 2020}
        created = at_once(lambda n: send("POST", "", example("wall-both-1", name=f"W{n}", reference=paper)))
        assert [answer.status for answer in created] == [201] * CLIENTS
        ids = {answer.json()["id"]: f"W{n}" for n, answer in enumerate(created)}
        assert sorted(ids) == [f"WB{serial:03d}" for serial in range(1, CLIENTS + 1)]
        assert dict(site.query("SELECT id, name FROM specimens_specimen")) == ids
        assert site.column("SELECT count(*) FROM specimens_reference") == [1]
        assert site.column("SELECT count(DISTINCT specimen_id) FROM evaluation_evaluationdetail") == [CLIENTS]

        changed = at_once(lambda n: send("PATCH", "WB001/", {"organisation": f"Lab {n}"}))
        assert sorted(answer.json()["version"] for answer in changed) == list(range(2, CLIENTS + 2))
        kept = [record["organisation"] for record in site.revisions("WB001")[1:]]
        assert sorted(kept) == sorted(f"Lab {n}" for n in range(CLIENTS))

        guarded = at_once(lambda n: send("PATCH", "WB002/", {"organisation": f"Lab {n}"}, **{"If-Match": '"1"'}))
        assert sorted(answer.status for answer in guarded) == [200] + [412] * (CLIENTS - 1)

        namesakes = at_once(lambda n: send("POST", "", {"kind": "joint", "name": "J", "origin": "synthetic"}))
        assert sorted(answer.status for answer in namesakes) == [201] + [400] * (CLIENTS - 1)
    assert "ERROR" not in site.log


def test_while_a_long_job_writes_pages_are_read_and_a_save_is_asked_to_wait(site):
    record = {"kind": "joint", "name": "J", "origin": "synthetic"}
    with site.serve(RCDB_BUSY_SECONDS="1") as server, ThreadPoolExecutor() as pool:
        script, browser = server.visitor(site.token), server.visitor(**{"Accept-Language": "ja"})
        browser.sign_in()
        with site.writing():
            assert (browser.get("/").status, script.get(SPECIMENS).status, script.get("/health/").status) == (200,) * 3
            asked = pool.submit(script.send_json, "POST", SPECIMENS, record)
            page, refused = browser.post("/accounts/token/", {}), asked.result()
        assert (refused.status, refused.headers["Retry-After"]) == (503, "30")
        assert refused.json()["detail"].startswith("The database is busy.")
        assert (page.status, "データベースは処理中です" in page.text) == (503, True)
        assert script.send_json("POST", SPECIMENS, record).json()["id"] == "BCJ001"
    assert "Traceback" not in site.log


def test_a_file_that_cannot_be_written_leaves_no_half_record(site):
    picture = io.BytesIO()
    Image.new("L", (8, 8)).save(picture, "PNG")

    def state():
        tables = ("specimens_attachment", "specimens_revision")
        rows = [site.column(f"SELECT count(*) FROM {table}")[0] for table in tables]
        return *rows, len(list(site.home.glob("files/*/*")))

    with site.serve(RCDB_BUSY_SECONDS="1") as server:
        script = server.visitor(site.token)
        script.send_json("POST", SPECIMENS, {"kind": "joint", "name": "J", "origin": "synthetic"})

        def upload():
            files = {"file": ("cracks.png", picture.getvalue())}
            return script.post(f"{SPECIMENS}BCJ001/files/", {"kind": "photograph"}, files)

        (site.home / "files").write_text("a file where the folder belongs")
        refused = upload()
        assert "could not store the file" in refused.text
        assert state() == (0, 1, 0)

        (site.home / "files").unlink()
        with site.writing():  # now the file is written, but its row cannot be
            assert upload().status == 503
        assert state() == (0, 1, 0)

        assert upload().status == 201
        assert state() == (1, 2, 1)


def test_saves_that_wait_leave_threads_for_reading(site):
    with site.serve() as server, ThreadPoolExecutor(CLIENTS) as pool:
        with site.writing():
            connections = [server.visitor().connect() for _ in range(CLIENTS)]
            headers = {"Authorization": f"Token {site.token}", "Content-Type": "application/json"}
            for n, connection in enumerate(connections):
                connection.request("POST", SPECIMENS, json.dumps({"kind": "joint", "name": f"J{n}"}), headers)
            for path in ("/health/", SPECIMENS):
                assert pool.submit(server.visitor(site.token).get, path).result(timeout=45).status == 200
        assert [connection.getresponse().status for connection in connections] == [201] * CLIENTS


def test_an_import_goes_on_without_its_page_and_a_killed_one_is_reported_and_can_be_repeated(site):
    count = 61  # enough for a process of its own
    records = [example("cruciform-1", name=f"J{n}", reference={"title": "Synthetic"}) for n in range(count)]

    def stored():
        tables = ("specimens_specimen", "specimens_revision", "evaluation_evaluation", "specimens_reference")
        return [site.column(f"SELECT count(*) FROM {table}")[0] for table in tables]

    def stage():
        return browser.get("/exchange/progress/").json().get("stage")

    with site.serve() as server:
        browser = server.visitor(Accept="text/html")
        browser.sign_in()
        upload = browser.post("/exchange/upload/", {}, {"file": ("joints.json", json.dumps(records).encode())})
        preview = upload.headers["Location"]
        assert "Checking the file" in browser.get(preview).text
        wait_until(lambda: not stage())
        confirmation = {"stamp": re.search(r'name="stamp" value="(.+?)"', browser.get(preview).text)[1]}
        with site.writing():
            assert browser.post(f"{preview}confirm/", confirmation).status == 302
            wait_until(lambda: stage() == "waiting")
            assert "Importing the file" in browser.get(preview).text
            server.process.kill()
            server.process.wait(60)

    with site.serve() as server:
        browser.connect = server.visitor().connect
        assert (stage(), stored()) == (None, [0, 0, 0, 0])
        assert "The import was interrupted, and nothing was imported" in browser.get(preview).text
        browser.post(f"{preview}confirm/", confirmation)
        wait_until(lambda: not stage())
        assert stored() == [count, count, count, 1]
        assert "The import is complete" in browser.get(preview).text
    assert site.column("SELECT max(serial) FROM specimens_specimen") == [count]


def test_after_an_upgrade_the_site_answers_at_once_and_recalculates_behind_a_banner(site):
    (site.home / "one.json").write_text(json.dumps([example("cruciform-1")]))
    site.run("import_specimens", site.home / "one.json")
    with site.connect() as database:
        database.execute("UPDATE evaluation_evaluation SET version = 'older'")
    in_range = f"{SPECIMENS}?parameter.concrete_strength_min=1"
    with ExitStack() as held:
        held.enter_context(site.writing())  # so that the recalculation cannot end yet
        with site.serve() as server:
            script = server.visitor(site.token)
            assert (script.get("/health/").status, script.get(SPECIMENS).json()["count"]) == (200, 1)
            assert script.get(in_range).status == 503
            held.close()
            assert wait_until(lambda: script.get(in_range).json().get("count")) == 1
    assert "Traceback" not in site.log
