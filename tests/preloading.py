"""Imported by the process that `launching` forks from: the libraries that need no settings."""

import gc
from copy import deepcopy
from importlib import import_module

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db.models import Field

_MODULES = """
    django.contrib.admin django.contrib.sessions.backends.db django.core.management.commands.migrate
    django.core.management.commands.shell django.core.serializers.python django.core.wsgi
    django.db.backends.sqlite3.base django.template.defaulttags django.test django.views.generic charset_normalizer
    jsonschema lark markdown_it latex2mathml.converter openpyxl PIL.Image psutil psycopg tqdm waitress.server yaml
    scipy.optimize scipy.sparse.linalg scipy.special evaluation.formulas tests.launching drf_spectacular.utils
    specimens.attachments.calibration specimens.papers.citations specimens.tabular.measurements.guess
"""


def _copy_of(field, rebuilt=Field.clone):
    """Migrating builds each field anew dozens of times. The installed wheel's test still does it that way."""
    if hasattr(field, "model"):
        return rebuilt(field)
    if not hasattr(field, "_unused"):  # the field itself remembers what it was asked
        field._unused = rebuilt(field)
    copy = deepcopy(field._unused)
    copy.creation_counter = Field.creation_counter  # it orders the columns
    Field.creation_counter += 1
    return copy


for _name in _MODULES.split():
    import_module(_name)
assert not settings.configured
PBKDF2PasswordHasher.iterations = 1000  # a million take a third of a second for each account and sign-in
Field.clone = _copy_of
gc.collect()
gc.freeze()
