# SPDX-License-Identifier: GPL-2.0-only
"""Run tests that speak TAP, on the host or in a guest of $FLAVOUR and $KERNEL."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "guest"))

from guest import KUNIT, run_in_guest  # noqa: E402
from host import Test, run_on_host  # noqa: E402
from qemu import TOP, Guest, script  # noqa: E402
from report import Report  # noqa: E402


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("where", choices=["host", "guest"])
    parser.add_argument("--kunit", action="store_true", help="run the KUnit suites instead")
    parser.add_argument("--kmemleak", action="store_true", help="end with a scan for leaks")
    parser.add_argument("--results", type=Path, default=TOP / "build/results",
                        help="the folder for logs")
    parser.add_argument("sources", type=Path, nargs="*", help="each test's .c or .sh file")
    args = parser.parse_intermixed_args()

    tests = [KUNIT] if args.kunit else [Test.of(source) for source in args.sources]
    report = Report(args.results)
    if args.where == "host":
        run_on_host(tests, report)
    elif tests:
        kernel = script("kernel.sh", os.environ.get("FLAVOUR") or "checking",
                        os.environ.get("KERNEL") or "6.12")
        module = script("module.sh", kernel, "kunit" if args.kunit else "plain")
        folder = args.results.resolve() / ("kunit-guest" if args.kunit else "test-guest")
        print("vcrtc: booting QEMU", file=sys.stderr)
        with ThreadPoolExecutor() as pool:
            runs = [pool.submit(run_in_guest,
                                Guest(folder / str(cpus), kernel, module, args.kmemleak, cpus=cpus),
                                [test for test in tests if test.cpus == cpus], report)
                    for cpus in {test.cpus for test in tests}]
        for run in runs:
            run.result()
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
