"""The `rcdb` command; `./run` and manage.py lead here too."""

import gc
import io
import os
import subprocess
import sys
from pathlib import Path

USAGE = """usage: rcdb COMMAND [--help]

  serve                   serve the site
  demo                    serve a separate database of synthetic specimens
  evaluate FILE           print every calculated value as CSV, storing nothing
  import_specimens FILE   read JSON, CSV or xlsx into the database
  export_specimens        write everything entered as JSON, CSV or xlsx
  import_references FILE  add the papers of a BibTeX or RIS file
  export_references       print the references as BibTeX or RIS
  curve FILE              print the peaks, limits and envelopes of a load-drift curve
  adduser NAME --role R   add an account
  token NAME              print an account's API token
  recalculate             compute every stored result again
  backup FILE             write the whole site into one archive
  restore FILE            bring an archive back into an empty site
  test                    run the tests (in a checkout)

Data is kept in RCDB_HOME (default: .rcdb in your home folder). `rcdb help` also lists Django's own commands."""


def run_tests(arguments: list[str]) -> int:
    checkout = Path(__file__).resolve().parent.parent
    if not (checkout / "manage.py").exists():
        sys.exit("rcdb: the tests are in a checkout, not in the installed package.")
    workers = min(os.cpu_count() or 1, 6)  # each starts its own browser, so more would cost more than they save
    in_parallel = ["-n", str(workers), "--dist", "loadfile", "--no-loadscope-reorder"]  # `-n 0` makes it serial
    return subprocess.call([sys.executable, "-m", "pytest", *in_parallel, *arguments], cwd=checkout)


def tune_interpreter() -> None:
    """Call before NumPy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and idle threads spin
    gc.set_threshold(50_000)  # with Python's 700, collecting takes a fifth of the time to start


def main() -> None:
    tune_interpreter()
    command = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if command in ("-h", "--help"):
        print(USAGE)
        return
    if command == "test":
        sys.exit(run_tests(sys.argv[2:]))
    if command == "demo":
        os.environ["RCDB_DEMO"] = "1"
    os.environ["DJANGO_SETTINGS_MODULE"] = "rcdb.settings"
    for stream in (sys.stdout, sys.stderr):
        # On Japanese Windows a pipe would otherwise be CP932, which has no ².
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")

    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    from rcdb.database import prepare_for
    from rcdb.output import noticing_a_closed_pipe
    from rcdb.stack import with_room

    try:
        with_room(prepare_for, command)
        with noticing_a_closed_pipe():
            with_room(execute_from_command_line, ["rcdb", *sys.argv[1:]])
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (DatabaseError, ImproperlyConfigured, OSError) as error:
        sys.exit(f"rcdb: {error}")
