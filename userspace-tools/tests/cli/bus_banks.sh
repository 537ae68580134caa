#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The rates that one, two and three banks give to drawing, on the 80-column timing.
exec python3 -B "$TOP/userspace-tools/tests/support/bus_banks.py"
