"""Who may do what. Pages, forms, files and the API all ask here.

A user of None is a command run on the server, which may do whatever a reviewer may.
"""

from enum import IntEnum
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth.models import Group
from django.db import connection
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from specimens.models import Reference, Specimen
from specimens.models.ids import read_id

View = TypeVar("View")


class Role(IntEnum):
    """Each may do all that the ones before it may. An account's role is its group."""

    VISITOR = 0
    VIEWER = 1
    CONTRIBUTOR = 2
    REVIEWER = 3
    ADMIN = 4


ROLES = {role.name.lower(): role for role in Role if role > Role.VISITOR}


def role_of(user: Any) -> Role:
    if user is None:
        return Role.REVIEWER
    if not user.is_authenticated or not user.is_active:
        return Role.VISITOR
    if user.is_superuser:
        return Role.ADMIN
    if "cached_role" not in user.__dict__:
        roles = (ROLES.get(name, Role.VIEWER) for name in _group_names(user))
        user.cached_role = max(roles, default=Role.VIEWER)
    return user.cached_role


def _group_names(user: Any) -> list[str]:
    """Every request asks, and plain SQL answers in a tenth of the time."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM auth_group JOIN auth_user_groups ON group_id = auth_group.id WHERE user_id = %s",
            [user.pk],
        )
        return [name for (name,) in cursor.fetchall()]


def set_role(user: Any, role: Role) -> None:
    user.groups.set([Group.objects.get_or_create(name=role.name.lower())[0]])
    user.is_staff = role >= Role.CONTRIBUTOR
    user.is_superuser = role == Role.ADMIN
    user.cached_role = role
    user.save(update_fields=["is_staff", "is_superuser"])


def public(view: View) -> View:
    """Mark a view function or class as readable by visitors when the site is in public mode."""
    view.is_public = True  # type: ignore[attr-defined]
    return view


def is_open_to_visitors(view: Any, method: str | None) -> bool:
    return settings.RCDB_PUBLIC and method in ("GET", "HEAD") and getattr(view, "is_public", False)


def visible_specimens(user: Any) -> QuerySet[Specimen]:
    if role_of(user) >= Role.VIEWER:
        return Specimen.objects.all()
    return Specimen.objects.filter(status="approved") if settings.RCDB_PUBLIC else Specimen.objects.none()


def visible_specimen(user: Any, text: str) -> Specimen:
    """The specimen with this id, however it is spelt; 404 if there is none that the user may see."""
    try:
        return visible_specimens(user).select_related("reference").get(pk=read_id(text) or "")
    except Specimen.DoesNotExist:
        raise Http404(_("There is no such specimen.")) from None


def can_create(user: Any) -> bool:
    return role_of(user) >= Role.CONTRIBUTOR


def can_edit(user: Any, specimen: Specimen) -> bool:
    """Its values, its rows and its files, and deleting it."""
    if specimen.status == "approved" or specimen.deleted_at:
        return False
    if role_of(user) >= Role.REVIEWER:
        return True
    return can_create(user) and specimen.created_by_id == user.pk and specimen.status in ("draft", "returned")


def can_edit_reference(user: Any, reference: Reference) -> bool:
    """A contributor may correct a reference that they added, until an approved record cites it."""
    if role_of(user) >= Role.REVIEWER:
        return True
    approved = Specimen.objects.filter(status="approved")
    is_locked = (approved.filter(reference=reference) | approved.filter(related_references=reference)).exists()
    return can_create(user) and reference.created_by_id == user.pk and not is_locked
