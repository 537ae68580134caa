#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# mutter with Mesa's software renderer, on two heads and through an unplug.
# time-limit: 3600
. "$TOP/userspace-tools/tests/support/desktop.sh"

check_desktop mutter --wayland --no-x11 --display-server
