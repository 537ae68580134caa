#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# On the host: render gives what the guest captured.

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"

renders_as_captured() {
	"$VCRTC" render "$1.ini" - | cmp - "$1.ppm"
}

for seed in {1..4}; do
	check "scene $seed renders as it was captured" renders_as_captured "$SHARED/scene$seed"
done
done_testing
