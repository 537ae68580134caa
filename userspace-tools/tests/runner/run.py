# SPDX-License-Identifier: GPL-2.0-only
"""Run tests that speak TAP, on the host or in a guest of $FLAVOUR and $KERNEL."""

import argparse
import itertools
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

sys.path.append(str(Path(__file__).resolve().parents[2] / "guest"))

from guest import KUNIT, VIDEO_OPTIONS, run_in_guest  # noqa: E402
from host import Test, run_on_host  # noqa: E402
from qemu import TOP, Guest, script  # noqa: E402
from report import Report  # noqa: E402
from schedule import Schedule  # noqa: E402
from tap import Verdict, judge  # noqa: E402


class Batch(NamedTuple):
    """The tests for one kernel, and the builds of the module that they load"""

    kernel: Path
    modules: dict[str, Path]
    schedule: Schedule


def flavour_for(test: Test, kmemleak: bool) -> str:
    return os.environ.get("FLAVOUR") or ("checking" if kmemleak else test.kernel)


def prepare(flavour: str, tests: list[Test], report: Report) -> Batch:
    kernel = script("kernel.sh", flavour, os.environ.get("KERNEL") or "6.12")
    modules = {"plain": script("module.sh", kernel)}
    if KUNIT in tests:
        try:
            modules[KUNIT.build] = script("module.sh", kernel, KUNIT.build)
        except SystemExit:
            report.add(KUNIT.name, Verdict(0, ["the suites do not build"]), [])
    return Batch(kernel, modules, Schedule([test for test in tests if test.build in modules]))


def run_in_guests(tests: list[Test], folder: Path, kmemleak: bool, report: Report) -> None:
    """One guest starts with the tests for two CPUs, and another with those for one."""
    batches = [prepare(flavour, [test for test in tests if flavour_for(test, kmemleak) == flavour],
                       report)
               for flavour in sorted({flavour_for(test, kmemleak) for test in tests})]
    numbers = itertools.count(1)

    # Another guest takes the place of one that has suspended or died. After a second death, the
    # fault is likely to stop every test.
    def work(cpus: int) -> None:
        deaths = 0
        for kernel, modules, schedule in batches if cpus > 1 else reversed(batches):
            while schedule.waiting and deaths < 2:
                guest = Guest(folder / str(next(numbers)), kernel, modules["plain"], kmemleak,
                              options=VIDEO_OPTIONS)
                run_in_guest(guest, schedule, cpus, modules, report)
                deaths += guest.status is None

    shutil.rmtree(folder, ignore_errors=True)
    print("vcrtc: booting QEMU", file=sys.stderr)
    with ThreadPoolExecutor() as pool:
        list(pool.map(work, (2, 1)[:len(tests)]))
    for batch in batches:
        for test in batch.schedule.waiting:
            report.add(test.name, judge([], None), [])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("where", choices=["host", "guest"])
    parser.add_argument("--kunit", action="store_true", help="run the KUnit suites as well")
    parser.add_argument("--kmemleak", action="store_true", help="end with a scan for leaks")
    parser.add_argument("--results", type=Path, default=TOP / "build/results",
                        help="the folder for logs")
    parser.add_argument("sources", type=Path, nargs="*", help="each test's .c or .sh file")
    args = parser.parse_intermixed_args()

    tests = [KUNIT] * args.kunit + [Test.of(source) for source in args.sources]
    report = Report(args.results)
    if args.where == "host":
        run_on_host(tests, report)
    elif tests:
        folder = args.results.resolve() / ("test-guest" if args.sources else "kunit-guest")
        run_in_guests(tests, folder, args.kmemleak, report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
