#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The cards that the guest made from dumps agree with those dumps.
. "$TOP/userspace-tools/tests/tap.sh"

support=$TOP/userspace-tools/tests/support
compare() {
	python3 -B "$support/compare_dumps.py" "$@"
}

check "the copy of a made-up machine" \
	compare "$support/machine.json" "$SHARED"/machine.{copy.json,notes}
check "the copy of QEMU's card" compare "$SHARED"/bochs.{json,copy.json,notes}
check_match "without the notes, what was left out is a difference" '^plane0 formats' \
	"$(compare "$support/machine.json" "$SHARED/machine.copy.json" /dev/null)"
done_testing
