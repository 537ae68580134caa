#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The programming and the memory outlast a suspend, and so do clients that are waiting.
# cpus: 2
# module: heads=3

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"

# Head 1 has a picture and a rate of its own. Head 2 is never programmed.
"$VCRTC" --device 1 set timing.mode=100x80@50 lattice.blocks=1
"$VCRTC" --device 1 draw --source 1 circle 40 40 30 '#0080ff'
"$VCRTC" --device 1 capture second-before.ppm

"$VCRTC" set timing.mode=320x200@120 lattice.blocks=1 window1.source=1 window1.x=30 \
	window1.width=99 window1.height=99 window1.mix=xor
"$VCRTC" draw --source 1 circle 90 90 70 '#ff8000'
"$VCRTC" capture before.ppm
# The commits that turn the console off and on again are the kernel's own.
"$VCRTC" set fault.commits=3 fault.tests=3 fault.late=3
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

check_equal "no fault was used up" "3 3 3" \
	"$(for name in commits tests late; do "$VCRTC" get fault.$name; done | xargs)"
check_equal "the registers are the same" "$registers" "$("$VCRTC" regs)"
"$VCRTC" capture after.ppm
check "the picture is the same" cmp before.ppm after.ppm
"$VCRTC" --device 1 capture second-after.ppm
check "and so is the second head's" cmp second-before.ppm second-after.ppm
check "the head that was idle can be programmed" "$VCRTC" --device 2 set timing.mode=100x80@50
"$VCRTC" set window1.x=31
"$VCRTC" capture after.ppm
check_fails "it can be programmed again" 1 differ sh -c 'cmp before.ppm after.ppm >&2'

# At 1 kHz the batch would take many minutes.
"$VCRTC" set timing.{clock=1,hc=20,hsw=1,hbs=1,hbw=16,vc=10,vsw=1,vbs=1,vbw=8} window1.width=0 bus.paced=on
"$VCRTC" draw --source 1 fill 0 0 1024 8000 '#010203' &
until "$VCRTC" stats | grep -Eq '^draw.queued +1\b' || ! kill -0 $!; do
	sleep 0.1
done
check "the machine suspends in the middle of a paced batch" bash -c 'echo mem >/sys/power/state'
check_match "which is still under way" 'draw.queued +1\b' "$("$VCRTC" stats)"
"$VCRTC" set bus.paced=off source1.pan_y=7992
wait $!
check_equal "and comes to its end" 0 $?
"$VCRTC" capture end.ppm
check_equal "with the last pixel drawn" "01 02 03" "$(tail -c 3 end.ppm | od -An -tx1 | xargs)"
done_testing
