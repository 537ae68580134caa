#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bus in a VCD and in an SVG agrees with the CSV.
exec python3 -B "$TOP/userspace-tools/tests/support/bus_waves.py"
