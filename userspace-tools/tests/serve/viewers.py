#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""`make serve` in Chromium and in TigerVNC: the picture, the console, and a button in weston.

time-limit: 1200
"""

import os
import sys

sys.dont_write_bytecode = True
sys.path.append(f"{os.environ['TOP']}/userspace-tools/tests/support")

from checks import check, check_equal, done_testing, eventually  # noqa: E402
from real_viewers import Chromium, TigerVNC  # noqa: E402
from served_guest import AGENT, ServedGuest  # noqa: E402

# Each is another key, or needs Shift.
TEXT = r"""The quick fox: ~!@#$%^&*()_+ `1234567890-= {}[]|\;"<>,.?/"""
GREEN = (0, 0xaa, 0)

# The panel has one launcher, at its left end, and nothing that moves.
START_WESTON = r"""
printf '%s\n' '#!/bin/sh' "echo >>$SHARED/clicks" >/run/button && chmod +x /run/button
printf '%s\n' '[shell]' clock-format=none startup-animation=none '[input-method]' path= \
    '[launcher]' icon=/usr/share/weston/icon_terminal.png path=/run/button >/run/weston.ini
mkdir -p /run/udev
/lib/systemd/systemd-udevd --daemon --resolve-names=never >/dev/null 2>&1
udevadm trigger --settle --subsystem-match=input
weston --backend=drm-backend.so --use-pixman --tty=2 --idle-time=0 --config=/run/weston.ini \
    --log="$SHARED/weston.log" >/dev/null 2>&1 &
vcrtc wait master --region 0,0,32,32 --timeout 100 && vcrtc wait still --timeout 100
"""
BUTTON = (20, 16)


def shows_capture(viewer: Chromium | TigerVNC, what: str) -> None:
    def same() -> bool:
        capture, picture = guest.capture(), viewer.picture()
        picture.save(guest.folder / f"{viewer.name} - {what}.png")
        return (capture.size, capture.tobytes()) == (picture.size, picture.tobytes())

    check(f"{viewer.name}: {what}, equal to a capture", eventually(same, 0.5), guest.folder)


def types_command(viewer: Chromium | TigerVNC) -> None:
    guest.run(r"printf '\e[H\e[2J' >/dev/tty1")
    check(f"{viewer.name}: the console is cleared",
          eventually(lambda: viewer.picture().getpixel((0, 0)) == (0, 0, 0), 0.5))
    viewer.type_line(rf"printf '\e[H\e[2J\e[42m'; echo '{TEXT}' | tee $SHARED/typed; printf '\e[m'")
    check(f"{viewer.name}: a typed command's output is shown",
          eventually(lambda: viewer.picture().getpixel((0, 0)) == GREEN, 0.5))
    check_equal(f"{viewer.name}: each character arrived", TEXT,
                guest.run('cat "$SHARED/typed" && rm "$SHARED/typed"'))
    shows_capture(viewer, "the console")


def clicks_button(viewer: Chromium | TigerVNC) -> None:
    clicks = guest.share / "clicks"
    viewer.click(BUTTON[0] + 60, BUTTON[1])
    shows_capture(viewer, "weston")
    viewer.click(*BUTTON)
    check(f"{viewer.name}: a click on weston's button starts its program",
          eventually(clicks.exists, 0.1))
    check_equal(f"{viewer.name}: one beside it does not", "1",
                guest.run('wc -l <"$SHARED/clicks" && rm "$SHARED/clicks"'))


guest = ServedGuest()
browser = Chromium(guest.make_serve(), 1100, 768)
check("the URL shows the showcase", eventually(lambda: browser.picture().size == (1024, 768), 0.5))
browser.type_line(f"{AGENT} & disown")
guest.run(":")
browser.screenshot().save(guest.folder / "browser.png")
MAP = (800, 360, 980, 440)
first = browser.picture().crop(MAP).tobytes()
check("its map moves", eventually(lambda: browser.picture().crop(MAP).tobytes() != first, 0.5))

viewers: list[Chromium | TigerVNC] = [browser, TigerVNC(guest.port, guest.password)]
# The showcase's script ends when the map's width changes.
guest.run(r"vcrtc set source3.wrap_x=1000; printf '\e[?25l' >/dev/tty1")
for each in viewers:
    shows_capture(each, "the showcase")

guest.run("vcrtc reset; vcrtc mode 803x601")
for each in viewers:
    shows_capture(each, "a new mode")
    types_command(each)

check_equal("weston starts", "", guest.run(START_WESTON))
for each in viewers:
    clicks_button(each)
for each in viewers:
    each.close()
done_testing()
