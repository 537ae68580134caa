# SPDX-License-Identifier: GPL-2.0-only
"""Checks for tests in Python, reported as TAP."""

import itertools
import re
import time
from collections.abc import Callable

PATIENCE_SECONDS = 120
numbers = itertools.count(1)


def check(name: str, holds: object, details: object = "") -> None:
    print("ok" if holds else "not ok", next(numbers), "-", name, flush=True)
    if not holds:
        for line in str(details).splitlines():
            print("#", line[:400])


def check_equal(name: str, expected: object, got: object) -> None:
    check(name, expected == got, f"expected: {expected!r}\n     got: {got!r}")


def check_match(name: str, pattern: str, text: str) -> None:
    check(name, re.search(pattern, text), f"no match for: {pattern}\nin: {text}")


def eventually(condition: Callable[[], object], pause: float = 0.01) -> bool:
    end = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > end:
            return False
        time.sleep(pause)
    return True


def done_testing() -> None:
    """The plan comes last, so a test that stops early has none, and fails."""
    print(f"1..{next(numbers) - 1}")
