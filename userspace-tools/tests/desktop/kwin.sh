#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# KWin with its QPainter renderer, on two heads and through an unplug.
# time-limit: 3600
. "$TOP/userspace-tools/tests/support/desktop.sh"

# KWin alone shows only black, so a client paints every output.
check_desktop env KWIN_COMPOSE=Q kwin_wayland --drm --no-lockscreen --no-global-shortcuts \
	--no-kactivities 'swaybg -c #336699'
