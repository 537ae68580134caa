#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# An independent reader of trace's CSV, on random scenes and on the patents' examples.
exec python3 -B "$TOP/userspace-tools/tests/support/bus_accesses.py"
