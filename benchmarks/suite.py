"""How long `./run test` takes in release 0.1.0 and in the last commit: `suite.py [ROUNDS]`.

A machine's speed drifts within minutes, so the two suites take turns of a few seconds, each paused while the other has
every core. The suite has grown, so it is also timed on only the tests that 0.1.0 had.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil
from sites import RELEASE, unpack

# The successors of the tests of 0.1.0 that were renamed.
RENAMED = {
    "test_a_reference_is_added_and_corrected_in_place",
    "test_an_import_goes_on_without_its_page_and_a_killed_one_is_reported_and_can_be_repeated",
    "test_stale_results_are_not_read_until_recalculated",
    "test_wall_beams_count_by_direction_and_shear_failures_once",
}
TEST = [sys.executable, "manage.py", "test"]


class Run:
    def __init__(self, label: str, checkout: Path, turn: float, *arguments: str) -> None:
        self.label, self._turn, self.seconds, self.busy = label, turn, 0.0, 0.0
        self._log = checkout / "suite.log"
        with self._log.open("w") as log:
            self._process = psutil.Popen([*TEST, *arguments], cwd=checkout, stdout=log)
        self._pause()

    def _pause(self) -> None:
        self._paused = [self._process, *self._process.children(recursive=True)]
        for process in self._paused:
            with suppress(psutil.NoSuchProcess):
                process.suspend()

    def take_turn(self) -> bool:
        """Whether it needs another."""
        start, before = time.perf_counter(), psutil.cpu_times()
        for process in self._paused:
            with suppress(psutil.NoSuchProcess):
                process.resume()
        try:
            self._process.wait(self._turn)
        except psutil.TimeoutExpired:
            self._pause()
        after = psutil.cpu_times()
        self.seconds += time.perf_counter() - start
        self.busy += after.user + after.system - before.user - before.system
        return self._process.returncode is None

    def report(self) -> str:
        output = self._log.read_text(encoding="utf-8")
        if self._process.returncode:
            sys.exit(output)
        summary = output.splitlines()[-1].strip("= ").partition(" in ")[0]
        return f"{self.label:<24}{self.seconds:5.0f} s{self.busy:6.0f} s of CPU  {summary}"


def compare(old: Run, new: Run) -> None:
    running = [old, new]
    while running:
        running = [run for run in running if run.take_turn()]
    ratios = f"now / 0.1.0: {new.seconds / old.seconds:.3f} of the time, {new.busy / old.busy:.3f} of the CPU"
    print(old.report(), new.report(), ratios, sep="\n", flush=True)


def cases_of(checkout: Path) -> dict[str, dict[str, str]]:
    """Each test's parameters, by its function's name and then by its address."""
    lines = subprocess.check_output([*TEST, "--collect-only", "-q", "-n", "0"], cwd=checkout, encoding="utf-8")
    cases: dict[str, dict[str, str]] = {}
    for address, name in re.findall(r"(?m)^(tests/\S+?\.py::(\w+).*)", lines):
        cases.setdefault(name, {})[address] = address.partition(f"::{name}")[2]
    return cases


def released_tests(old: Path, new: Path) -> Iterator[str]:
    """Their addresses now. A test whose parameters have changed, and not just grown, counts whole."""
    before, now = cases_of(old), cases_of(new)
    if len(gone := before.keys() - now.keys()) != len(RENAMED & now.keys()):
        sys.exit(f"RENAMED must have one successor for each of {sorted(gone)}")
    for name, cases in now.items():
        had = set(before.get(name, {}).values())
        is_whole = name in RENAMED or not had <= set(cases.values())
        yield from (address for address, parameters in cases.items() if is_whole or parameters in had)


def main(rounds: int, scratch: Path) -> None:
    if not any(map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))):
        sys.exit("The tests of 0.1.0 need the whole browser, not its headless shell: install chromium.")
    os.environ["CI"] = "1"  # a test that lacks a browser or PostgreSQL would otherwise be skipped
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or 0.1.0 would compile itself for every command that it starts
    old, new = unpack(RELEASE, scratch / "old"), unpack("HEAD", scratch / "new")
    chosen = scratch / "chosen.txt"
    chosen.write_text("\n".join(released_tests(old, new)), encoding="utf-8")
    # The turns are in about the ratio of the times, so that both end together.
    for _ in range(rounds):
        compare(Run("0.1.0", old, 4), Run("now, the tests of 0.1.0", new, 2, f"@{chosen}"))
    compare(Run("0.1.0", old, 2.5), Run("now, all tests", new, 2))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(int(sys.argv[1]) if sys.argv[1:] else 1, Path(folder))
