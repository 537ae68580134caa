# SPDX-License-Identifier: GPL-2.0-only
"""Judging what a test printed. Whatever is not a reported pass is a failure."""

import re
from dataclasses import dataclass, field
from typing import Optional

PLAN = re.compile(r"1\.\.(\d+)\b")
RESULT = re.compile(r"(not )?ok \d+\b(?: -)? *(.*)")
NOT_RUN = re.compile(r"# *(SKIP|TODO)\b", re.IGNORECASE)
TIMED_OUT = 124


@dataclass
class Verdict:
    passed: int = 0
    failures: list[str] = field(default_factory=list)


def judge(lines: list[str], status: Optional[int]) -> Verdict:
    """status is the exit status, or None if the test never ended."""
    verdict = Verdict()
    plans = []
    for line in lines:
        if plan := PLAN.match(line):
            plans.append(int(plan[1]))  # cmocka prints one for each group
        elif result := RESULT.match(line):
            if NOT_RUN.search(result[2]):
                verdict.failures.append(f"skipped: {result[2]}")
            elif result[1]:
                verdict.failures.append(result[2])
            else:
                verdict.passed += 1
    reported = verdict.passed + len(verdict.failures)

    if status is None:
        verdict.failures.append("never reported its end")
    elif status == TIMED_OUT:
        verdict.failures.append("ran out of time")
    elif any(line.startswith("Bail out!") for line in lines):
        verdict.failures.append("bailed out")
    elif not plans:
        verdict.failures.append(f"printed no plan (exit status {status})")
    elif 0 in plans:
        verdict.failures.append("planned no checks")
    elif sum(plans) != reported:
        verdict.failures.append(f"planned {sum(plans)} checks and reported {reported}")
    elif status and not verdict.failures:
        verdict.failures.append(f"exit status {status}")
    return verdict


def flatten_kunit(log: list[str]) -> list[str]:
    """KUnit's nested report as plain TAP, with a result for each case of each suite."""
    lines = []
    suite = ""
    for line in log:
        text = line.lstrip(" ")
        depth = (len(line) - len(text)) // 4
        result = RESULT.match(text)
        if depth == 1 and text.startswith("# Subtest: "):
            suite = text.removeprefix("# Subtest: ")
        elif depth == 1 and result:
            lines.append(f"{result[1] or ''}ok 0 - {suite}: {result[2]}")
        elif depth == 1 and PLAN.match(text):
            lines.append(text)
        elif result and (NOT_RUN.search(text) or (result[1] and depth == 0)):
            # A skipped row of a table, or a suite that could not start, is no case's result.
            lines += ["1..1", f"not ok 0 - {suite}: {result[2]}"]
        else:
            lines.append(f"# {line}")
    return lines
