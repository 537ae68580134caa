#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The programming and the memory outlast a suspend, and so do clients that are waiting.

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"

"$VCRTC" set timing.mode=320x200@120 lattice.blocks=1 window1.source=1 window1.x=30 \
	window1.width=99 window1.height=99 window1.mix=xor
"$VCRTC" draw --source 1 circle 90 90 70 '#ff8000'
"$VCRTC" capture before.ppm
registers=$("$VCRTC" regs)

while [ ! -e stop ]; do
	"$VCRTC" set source9.pan_x=0 && "$VCRTC" draw --source 1 dot 1000 1000 '#ffffff' &&
		"$VCRTC" capture during.ppm || exit
done &

echo 1 >/sys/module/suspend/parameters/pm_test_delay
echo devices >/sys/power/pm_test
check "the machine suspends and resumes" bash -c 'echo mem >/sys/power/state'
check_equal "every device took part" "1 0" \
	"$(</sys/power/suspend_stats/success) $(</sys/power/suspend_stats/fail)"
: >stop
wait $!
check_equal "a busy client noticed nothing" 0 $?

check_equal "the registers are the same" "$registers" "$("$VCRTC" regs)"
"$VCRTC" capture after.ppm
check "the picture is the same" cmp before.ppm after.ppm
"$VCRTC" set window1.x=31
"$VCRTC" capture after.ppm
check_fails "it can be programmed again" 1 '' cmp before.ppm after.ppm
done_testing
