#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""In Chromium: a wrong password, and then a window that sets the mode."""

import os
import sys

sys.dont_write_bytecode = True
sys.path.append(f"{os.environ['TOP']}/userspace-tools/tests/support")

from checks import check, check_match, done_testing, eventually  # noqa: E402
from real_viewers import Chromium  # noqa: E402
from served_guest import ServedGuest  # noqa: E402

guest = ServedGuest()
url = guest.boot("mode=640x480@50", "--resize")

browser = Chromium(url.replace(guest.password, "wrong"), 900, 500)
check("the page says that a password is wrong", eventually(
    lambda: "password" in (browser.evaluate("noVNC_status.textContent") or ""), 0.5))
browser.close()

browser = Chromium(url, 900, 500)
for size in (900, 500), (1201, 703):
    browser.set_size(*size)
    check(f"the picture takes the window's size, {size}",
          eventually(lambda: browser.picture().size == size, 0.5))
check_match("which is the monitor's mode, at the old rate", "^1201x703@50$",
            guest.run("vcrtc get timing.mode"))
browser.close()
done_testing()
