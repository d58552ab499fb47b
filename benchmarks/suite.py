"""How long `./run test` takes in release 0.1.0 and in the last commit, by turns: `suite.py [ROUNDS]`.

The suite has grown, so it is also timed on only the tests that 0.1.0 had.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from sites import RELEASE, unpack

# The successors of the tests of 0.1.0 that were renamed.
RENAMED = {
    "test_a_reference_is_added_and_corrected_in_place",
    "test_an_import_goes_on_without_its_page_and_a_killed_one_is_reported_and_can_be_repeated",
    "test_stale_results_are_not_read_until_recalculated",
    "test_wall_beams_count_by_direction_and_shear_failures_once",
}


def run(checkout: Path, *arguments: str) -> str:
    command = [sys.executable, "manage.py", "test", *arguments]
    done = subprocess.run(command, cwd=checkout, stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode:
        sys.exit(done.stdout)
    return done.stdout


def functions_of(checkout: Path) -> dict[str, str]:
    """The name of each test function, by its address."""
    lines = run(checkout, "--collect-only", "-q", "-n", "0")
    return dict(re.findall(r"(?m)^(tests/\S+\.py::(\w+))", lines))


def seconds_for(label: str, checkout: Path, *arguments: str) -> float:
    start = time.perf_counter()
    summary = run(checkout, *arguments).splitlines()[-1].strip("= ").partition(" in ")[0]
    seconds = time.perf_counter() - start
    print(f"{label:<24}{seconds:6.0f} s  {summary}", flush=True)
    return seconds


def main(rounds: int, scratch: Path) -> None:
    os.environ["CI"] = "1"  # a test that lacks a browser or PostgreSQL would otherwise be skipped
    old, new = unpack(RELEASE, scratch / "old"), unpack("HEAD", scratch / "new")
    names, now = {*functions_of(old).values(), *RENAMED}, functions_of(new)
    if len(gone := names - set(now.values())) != len(RENAMED):
        sys.exit(f"RENAMED must have one successor for each of {sorted(gone)}")
    chosen = scratch / "chosen.txt"
    chosen.write_text("\n".join(address for address, name in now.items() if name in names), encoding="utf-8")
    time_the_same_tests = partial(seconds_for, "now, the tests of 0.1.0", new, f"@{chosen}")
    before = time_the_same_tests()
    for _ in range(rounds):  # the machine's speed drifts, so each run of 0.1.0 lies between two of this version
        released, after = seconds_for("0.1.0", old), time_the_same_tests()
        print(f"now / 0.1.0: {(before + after) / 2 / released:.2f}", flush=True)
        before = after
    seconds_for("now, all tests", new)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(int(sys.argv[1]) if sys.argv[1:] else 1, Path(folder))
