"""The first account, signing in, one's own password and token, and the commands for accounts."""

import io
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone
from rest_framework.authtoken.models import Token

from specimens.permissions import Role, role_of
from tests.rcdb.signing_in import NEW_PASSWORD, sign_in
from tests.support import PASSWORD

pytestmark = pytest.mark.django_db

FIRST = {"username": "sensei", "password1": PASSWORD, "password2": PASSWORD}


def api_status(token):
    return Client().get("/api/v1/specimens/", headers={"Authorization": f"Token {token}"}).status_code


def test_the_first_account_is_an_admin_and_there_is_no_second():
    client = Client(headers={"Host": "localhost:8000"})
    assert client.get("/", follow=True).request["PATH_INFO"] == "/accounts/first/"
    assert client.post("/accounts/first/", FIRST, follow=True).context["is_admin"]
    assert Client(headers={"Host": "localhost"}).post("/accounts/first/", FIRST | {"username": "b"}).status_code == 302
    assert [user.username for user in User.objects.all()] == ["sensei"]


@pytest.mark.parametrize(
    "sign",
    [
        {"REMOTE_ADDR": "192.0.2.1"},
        {"HTTP_HOST": "testserver"},
        {"HTTP_X_FORWARDED_FOR": "192.0.2.1"},
        {"HTTP_X_REAL_IP": "192.0.2.1"},
        {"HTTP_FORWARDED": "for=192.0.2.1"},
    ],
)
def test_the_first_account_is_not_made_from_elsewhere(client, sign):
    assert client.post("/accounts/first/", FIRST, **{"HTTP_HOST": "localhost", **sign}).status_code == 403
    assert not User.objects.exists()


def test_the_first_account_needs_a_good_password(client):
    answer = client.post(
        "/accounts/first/", FIRST | {"password1": "password", "password2": "password"}, HTTP_HOST="localhost"
    )
    assert "too common" in answer.text
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/accounts/token/", "/accounts/token/"), ("//elsewhere.example", "/")]
)
def test_signing_in_returns_only_to_a_page_of_this_site(client, account, wanted, reached):
    account("viewer")
    assert client.post("/accounts/login/", {"username": "viewer", "password": PASSWORD, "next": wanted}).url == reached


def test_signing_out(client_as):
    client = client_as("viewer")
    client.post("/accounts/logout/")
    assert client.get("/").url == "/accounts/login/?next=/"


def test_only_the_demo_has_a_sign_in_without_a_password(client, account, settings):
    account("reviewer", "demo-reviewer")
    assert client.post("/accounts/demo/", {"role": "reviewer"}).status_code == 404
    settings.RCDB_DEMO = True
    assert client.post("/accounts/demo/", {"role": "reviewer"}, follow=True).context["is_reviewer"]


def test_wrong_passwords_lock_one_account_at_one_address_for_a_while(account):
    account("viewer"), account("reviewer")
    assert [sign_in("viewer", "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    locked = sign_in("viewer")
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    assert "Try again in 15 minutes" in locked.text
    assert sign_in("ｖｉｅｗｅｒ").status_code == 429
    assert sign_in("reviewer").status_code == 302
    assert sign_in("viewer", address="192.0.2.2").status_code == 302
    assert "wrong" not in AccessAttempt.objects.get().post_data

    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert sign_in("viewer").status_code == 302


def test_a_right_password_forgives_earlier_slips(account):
    account("viewer")
    attempts = ["wrong"] * 4 + [PASSWORD] + ["wrong"] * 4 + [PASSWORD]
    assert [sign_in("viewer", password).status_code for password in attempts] == ([200] * 4 + [302]) * 2


def test_changing_a_password_signs_out_other_browsers(client_as):
    here, elsewhere = client_as("viewer"), client_as("viewer")
    change = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    assert here.post("/accounts/password/", change | {"old_password": "wrong"}).status_code == 200
    assert elsewhere.get("/").status_code == 200

    changed = here.post("/accounts/password/", change | {"old_password": PASSWORD}, follow=True)
    assert "Your password has been changed." in changed.text
    assert elsewhere.get("/").status_code == 302
    assert (sign_in("viewer").status_code, sign_in("viewer", NEW_PASSWORD).status_code) == (200, 302)


def test_a_token_is_shown_once_replaced_and_revoked(client_as):
    client = client_as("viewer")
    page = client.post("/accounts/token/", {"make": ""})
    first = Token.objects.get().key
    assert first in page.text
    assert first not in client.get("/accounts/token/").text
    assert api_status(first) == 200

    client.post("/accounts/token/", {"make": ""})
    second = Token.objects.get().key
    assert (api_status(first), api_status(second)) == (401, 200)

    client_as("reviewer").post("/accounts/token/", {"revoke": ""})
    assert api_status(second) == 200
    client.post("/accounts/token/", {"revoke": ""})
    assert api_status(second) == 401


@pytest.mark.parametrize("role", ["viewer", "contributor", "reviewer", "admin"])
def test_adduser_gives_the_role_and_the_password(monkeypatch, role):
    monkeypatch.setenv("RCDB_PASSWORD", PASSWORD)
    call_command("adduser", "学生１", role=role)
    assert role_of(User.objects.get(username="学生1")) == Role[role.upper()]
    assert sign_in("学生１").status_code == 302


def test_adduser_reads_a_password_from_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\r\n"))
    call_command("adduser", "student", "--password-stdin", role="viewer")
    assert sign_in("student").status_code == 302


def test_an_account_without_a_password_works_by_token_alone(capsys):
    call_command("adduser", "script", role="viewer")
    call_command("token", "script")
    call_command("token", "script")
    printed = capsys.readouterr()
    assert "no password yet" in printed.err
    assert printed.out == f"{Token.objects.get().key}\n" * 2
    assert api_status(Token.objects.get().key) == 200
    assert not User.objects.get().has_usable_password()


@pytest.mark.parametrize(
    ("name", "password", "message"),
    [
        ("VIEWER", PASSWORD, "already an account"),
        ("two words", PASSWORD, "valid username"),
        ("new", "1234", "too short"),
    ],
)
def test_adduser_refuses(account, monkeypatch, name, password, message):
    account("viewer")
    monkeypatch.setenv("RCDB_PASSWORD", password)
    with pytest.raises(CommandError, match=message):
        call_command("adduser", name, role="admin")
    assert User.objects.count() == 1


def test_token_refuses_an_unknown_name():
    with pytest.raises(CommandError, match="no active account named nobody"):
        call_command("token", "nobody")


def test_djangos_own_commands_prepare_the_database(new_site):
    site = new_site()
    site.run("createsuperuser", "--noinput", "--username", "root", "--email", "root@example.org")
    assert site.column("SELECT username FROM auth_user WHERE is_superuser") == ["root"]


def test_signing_in_clears_expired_sessions(client_as, client, account):
    client_as("viewer")
    client_as("contributor")
    ended, lasting = Session.objects.all()
    Session.objects.filter(pk=ended.pk).update(expire_date="2020-01-01T00:00Z")
    client.force_login(account("reviewer"), "django.contrib.auth.backends.ModelBackend")
    assert (Session.objects.count(), Session.objects.filter(pk=lasting.pk).exists()) == (2, True)
