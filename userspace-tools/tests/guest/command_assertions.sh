#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc wait and vcrtc expect on the driver's own frames. cli/assertions.py has their details.
# module: mode=320x200 memory_mb=1
. "$TOP/userspace-tools/tests/tap.sh"

check_fails "the console is no master" 1 'no DRM master' "$VCRTC" wait master --timeout 0.1
printf '\033[?25h' >/dev/tty0
check "its cursor blinks" "$VCRTC" wait change --timeout 180

"$VCRTC" set source1.pitch=1280 lattice.blocks=1
"$VCRTC" capture black.png
check "a picture from memory is still" "$VCRTC" wait still --frames 3 --timeout 180
check_fails "and does not change" 1 'not changed' "$VCRTC" wait change --timeout 0.1
"$VCRTC" wait change --from black.png --region 0,100,320,100 --timeout 180 &
"$VCRTC" draw --source 1 fill 10 150 3 2 '#000040'
wait $!
check_equal "until something is drawn" 0 $?
check_fails "expect finds that" 1 '6 of 64000 pixels differ, within 10,150,3,2, by up to 64' \
	"$VCRTC" expect black.png --timeout 0
done_testing
