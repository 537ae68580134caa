# SPDX-License-Identifier: GPL-2.0-only
"""Which lines of a guest's kernel log are complaints."""

import re

from qemu import MARK, Message

WARNING = 4

# Never acceptable, at any level and at any time
SPLAT = re.compile(r"\bWARNING:|\bBUG\b|\bKASAN:|\bUBSAN:|\bOops\b|\bODEBUG:|Kernel panic|"
                   r"general protection fault|blocked for more than|detected stall|"
                   r"INFO: (possible|trying|inconsistent)|suspected memory leak")

# Warnings about the harness or an emulator's speed, not about the driver
HARMLESS = re.compile(r"loading out-of-tree module taints kernel|hrtimer: interrupt took|"
                      r"Test should be marked slow|sched: (RT throttling|DL replenish)|"
                      r"hogged CPU for|clocksource: Long readout")


class Watch:
    """Reads the log in order. After the boot, all of warning level or worse is a complaint."""

    def __init__(self) -> None:
        self.booted = False
        self.expected: list[str] = []

    def complains(self, message: Message) -> bool:
        if message.text.startswith(MARK):
            verb, _, argument = message.text[len(MARK):].partition(" ")
            self.booted = True
            if verb == "begin":
                self.expected = []
            elif verb == "expect":
                self.expected.append(argument)
            return False
        if SPLAT.search(message.text):
            return True
        return (self.booted and message.level <= WARNING and not HARMLESS.search(message.text)
                and not any(re.search(pattern, message.text) for pattern in self.expected))
