"""Imported by the process that `launching` forks from: the libraries that need no settings."""

import gc
from importlib import import_module

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher

_MODULES = """
    django.contrib.admin django.contrib.sessions.backends.db django.core.management.commands.migrate
    django.core.management.commands.shell django.core.serializers.python django.core.wsgi
    django.db.backends.sqlite3.base django.template.defaulttags django.test django.views.generic charset_normalizer
    jsonschema lark markdown_it latex2mathml.converter openpyxl PIL.Image psutil psycopg tqdm waitress.server yaml
    scipy.optimize scipy.sparse.linalg scipy.special evaluation.formulas tests.launching drf_spectacular.utils
    specimens.attachments.calibration specimens.papers.citations specimens.tabular.measurements.guess
"""

for _name in _MODULES.split():
    import_module(_name)
assert not settings.configured
PBKDF2PasswordHasher.iterations = 1000  # a million take a third of a second for each account and sign-in
gc.collect()
gc.freeze()
