import hashlib
import json
import shutil
import sqlite3
import stat
import sys
import threading
import zipfile
from contextlib import closing

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import connection

from rcdb.operations import tables
from specimens.models import Specimen
from specimens.saving import save_record
from tests.rcdb.lab import CURVE
from tests.rcdb.sites import copy_sources
from tests.support import ROOT, example

# Through Django's own serialiser, not the backup's.
EVERY_ROW = """
import json
from django.apps import apps
from django.core.serializers import serialize
for model in apps.get_models(include_auto_created=True):
    if model._meta.app_label not in ("axes", "sessions"):
        for row in serialize("python", model._base_manager.all()):
            print(json.dumps(row, default=str, sort_keys=True))
"""


def files_of(site):
    root = site.home / "files"
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def contents_of(site):
    return sorted(site.python(EVERY_ROW).splitlines()), files_of(site)


@pytest.fixture(scope="module")
def lab(new_site, migrated):
    site = new_site(like=migrated)
    site.python("from tests.rcdb.lab import fill; fill()")
    site.archive = site.home.parent / "lab.zip"
    site.report = site.run("backup", site.archive).stderr
    site.contents = contents_of(site)
    return site


def test_a_backup_says_what_it_holds_and_is_private(lab):
    assert "specimens: 3, revisions: 10, accounts: 4, files: 1" in lab.report
    assert sys.platform == "win32" or stat.S_IMODE(lab.archive.stat().st_mode) == 0o600


@pytest.mark.parametrize("vendor", ["sqlite", "postgresql"])
def test_a_restore_brings_back_every_row_and_file_and_the_site_goes_on(lab, new_site, vendor):
    site = new_site(vendor)
    site.run("restore", lab.archive)
    assert contents_of(site) == lab.contents
    with site.serve() as server:
        student = server.visitor()
        assert student.sign_in("学生").status == 302
        student.headers["X-CSRFToken"] = student.cookies["csrftoken"].value
        added = student.send_json("POST", "/api/v1/specimens/", example("exterior-1", reference={"title": "New"}))
        assert added.json()["id"] == "BCJ003"  # the deleted BCJ002 keeps its id


def test_a_site_that_was_started_but_is_empty_takes_a_restore_and_keeps_files_it_has(lab, new_site, migrated):
    site = new_site(like=migrated)
    shutil.copytree(lab.home / "files", site.home / "files")
    (name, content), *_ = files_of(site).items()
    (site.home / "files" / name).write_bytes(b"something else")
    assert "differs from the backup's file" in site.run("restore", lab.archive, succeeds=False).stderr
    assert site.column("SELECT count(*) FROM auth_user") == [0]

    (site.home / "files" / name).write_bytes(content)
    site.run("restore", lab.archive)
    assert contents_of(site) == lab.contents


def test_a_lost_file_is_reported(lab, new_site):
    site = new_site(like=lab)
    shutil.rmtree(site.home / "files")
    assert "is missing from" in site.run("backup", "backup.zip").stderr


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_one_moment_and_makes_no_writer_wait(store, tmp_path, monkeypatch):
    store(example("cruciform-1"))
    dump_rows, saved = tables.dump_rows, []

    def save_another():
        saved.append(save_record(example("wall-both-1", name=f"W{len(saved)}"), user=None))
        connection.close()

    def dump_rows_while_others_save(model):
        if model._meta.model_name in ("user", "revision", "specimen"):
            writer = threading.Thread(target=save_another)
            writer.start()
            writer.join()
        return dump_rows(model)

    monkeypatch.setattr(tables, "dump_rows", dump_rows_while_others_save)
    call_command("backup", tmp_path / "busy.zip")
    assert len(saved) == 3
    with zipfile.ZipFile(tmp_path / "busy.zip") as archive:
        content = b"".join(archive.read(name) for name in archive.namelist())
    assert b'"BCJ001"' in content
    assert b'"WB00' not in content


@pytest.mark.django_db(transaction=True)
def test_a_backup_overwrites_nothing_and_leaves_nothing_when_it_fails(tmp_path, monkeypatch):
    (tmp_path / "old.zip").write_bytes(b"last year")
    with pytest.raises(CommandError, match="already exists"):
        call_command("backup", tmp_path / "old.zip")
    with pytest.raises(CommandError, match="no folder"):
        call_command("backup", tmp_path / "nowhere" / "new.zip")

    def disk_full(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(OSError, match="No space"):
        call_command("backup", tmp_path / "new.zip")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"old.zip": b"last year"}


@pytest.mark.django_db(transaction=True)
def test_a_site_in_use_is_not_overwritten(lab, account, settings):
    account("viewer")
    with pytest.raises(CommandError, match="already has accounts or records"):
        call_command("restore", lab.archive)
    assert [user.username for user in User.objects.all()] == ["viewer"]
    assert not settings.MEDIA_ROOT.exists()


@pytest.mark.django_db(transaction=True)
def test_a_backup_that_was_unpacked_and_zipped_again_restores(lab, tmp_path, settings):
    shutil.unpack_archive(lab.archive, tmp_path / "バックアップ")
    (tmp_path / "バックアップ" / ".DS_Store").write_text("left by a Mac")
    call_command("restore", shutil.make_archive(tmp_path / "again", "zip", tmp_path, "バックアップ"))
    assert [specimen.pk for specimen in Specimen.with_deleted.all()] == ["BCJ001", "BCJ002", "WB001"]
    assert [path.read_bytes() for path in settings.MEDIA_ROOT.glob("*/*")] == [CURVE]


def rewritten(source, target, change, *, resealed=False):
    """`change` gets the members and the manifest. If `resealed`, the checksums are then made to fit."""
    with zipfile.ZipFile(source) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    if resealed:
        del members["manifest.sha256"]
        manifest["sha256"] = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    members["manifest.json"] = json.dumps(manifest, indent=1).encode()
    if resealed:
        members["manifest.sha256"] = hashlib.sha256(members["manifest.json"]).hexdigest()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return target


USERS = "tables/auth.user.jsonl"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("change", "resealed", "message"),
    [
        (lambda members, manifest: members.update({USERS: members[USERS][:-9]}), False, "user.jsonl does not match"),
        (lambda members, manifest: members.pop(USERS), False, "user.jsonl is missing"),
        (lambda members, manifest: manifest["tables"].pop("auth.user"), False, "manifest.json does not match"),
        (lambda members, manifest: members.update({"files/../stray": b""}), True, "not a usable file name"),
        (lambda members, manifest: members.update({USERS: b""}), True, "Nothing was restored"),
        (lambda members, manifest: manifest.update(release="99.0"), True, r"newer release of rcdb \(99.0\)"),
        (lambda members, manifest: manifest.update(format=2), True, "newer release"),
        (lambda members, manifest: manifest["migrations"].append("specimens.9999_later"), True, "newer release"),
    ],
)
def test_a_changed_or_newer_archive_is_refused(lab, tmp_path, change, resealed, message):
    with pytest.raises(CommandError, match=message):
        call_command("restore", rewritten(lab.archive, tmp_path / "changed.zip", change, resealed=resealed))
    assert not User.objects.exists()
    assert not Specimen.with_deleted.exists()


def test_no_cut_or_flipped_bit_passes_unless_the_contents_are_the_same(lab, tmp_path):
    def members(path):
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    whole, damaged = lab.archive.read_bytes(), tmp_path / "damaged.zip"
    refused = 0
    for place in [*range(0, len(whole), len(whole) // 100), len(whole) - 1]:
        damaged.write_bytes(whole[:place])
        with pytest.raises(CommandError, match="is damaged, or is not an rcdb backup"):
            call_command("restore", damaged, check=True)
        damaged.write_bytes(whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1 :])
        try:
            call_command("restore", damaged, check=True)
        except CommandError:
            refused += 1
        else:
            assert members(damaged) == members(lab.archive)  # a bit of a date or the like
    assert refused > 60


LATER_MIGRATION = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = [("specimens", "{latest}")]
    operations = [migrations.RenameField("Reference", "volume", "issue")]
"""


@pytest.fixture(scope="module")
def later_release(tmp_path_factory):
    """The program of a release that has renamed a column."""
    sources = copy_sources(tmp_path_factory.mktemp("later"), compiled=True)
    latest = max((ROOT / "specimens" / "migrations").glob("0*.py")).stem
    (sources / "specimens" / "migrations" / "9999_later.py").write_text(LATER_MIGRATION.format(latest=latest))
    model = sources / "specimens" / "models" / "reference.py"
    model.write_bytes(model.read_bytes().replace(b"    volume = ", b"    issue = "))
    return [sys.executable, str(sources / "manage.py")]


def test_a_later_release_restores_an_archive_and_migrates_it(lab, new_site, migrated, later_release):
    site = new_site(like=migrated)
    site.program = later_release
    site.run("migrate")
    site.run("restore", lab.archive)
    assert site.column("SELECT issue FROM specimens_reference WHERE number = '1'") == ["12(3)"]


def test_an_upgrade_keeps_a_copy_and_the_earlier_release_then_refuses(lab, new_site, later_release):
    site = new_site("sqlite", like=None if lab.database_url else lab)
    if lab.database_url:
        site.run("restore", lab.archive)
    this_release, site.program = site.program, later_release
    site.run("backup", "before.zip")
    assert site.column("SELECT volume FROM specimens_reference WHERE number = '1'") == ["12(3)"]

    (site.home / "backups").write_text("a file where the folder belongs")
    site.run("token", "学生", succeeds=False)
    assert site.column("SELECT count(*) FROM django_migrations WHERE name = '9999_later'") == [0]

    (site.home / "backups").unlink()
    assert "the database as it was is kept in" in site.run("token", "学生").stderr
    assert site.column("SELECT issue FROM specimens_reference WHERE number = '1'") == ["12(3)"]
    (copy,) = (site.home / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as before:
        assert before.execute("SELECT volume FROM specimens_reference WHERE number = '1'").fetchall() == [("12(3)",)]

    site.program = this_release
    assert "newer release" in site.run("serve", "--port", 0, succeeds=False).stderr
