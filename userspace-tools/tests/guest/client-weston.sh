#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# weston with the pixman renderer: its shell's desktop on two heads, and an unplug under it.
# time-limit: 600
# module: unloaded
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"
. "$TOP/userspace-tools/tests/support/reference.sh"

desktop='fill 0 0 777 401 #336699'

# The background is drawn by a client, weston-desktop-shell.
cat >weston.ini <<-END
	[core]
	require-input=false
	[shell]
	background-color=0xff336699
	panel-position=none
	startup-animation=none
	[input-method]
	path=
END

# weston hears of hotplugs from udev, and not from the kernel.
mkdir -p /run/udev
/lib/systemd/systemd-udevd --resolve-names=never &
await udevadm control --ping 2>/dev/null

vcrtc-reload heads=2
paint_console
"$VCRTC" mode 601x401
"$VCRTC" --device 1 mode 352x288@50
weston --backend=drm-backend.so --use-pixman --tty=1 --idle-time=0 --config="$PWD/weston.ini" \
	--log=weston.log &
weston=$!
check "the desktop fills the preferred mode" expect_drawing 601x401 "$desktop"
DEVICE=1 check "and that of the second head" expect_drawing 352x288 "$desktop"
check_equal "weston runs each at its own rate" "601x401@60 352x288@50" \
	"$(master_mode 0) $(master_mode 1)"

"$VCRTC" set connector.connected=off
check "weston sees the unplug" await grep -q 'Virtual.* is disconnected' weston.log
"$VCRTC" mode 777x333@75
"$VCRTC" set connector.connected=on
check "the desktop returns in the mode set meanwhile" expect_drawing 777x333 "$desktop"
DEVICE=1 check "the second head still has its desktop" expect_drawing 352x288 "$desktop"
check_equal "and its mode" "777x333@75 352x288@50" "$(master_mode 0) $(master_mode 1)"

kill $weston
wait $weston
check_equal "weston has lived until told to end" 0 $?
check "the console returns" await_console 777x333
DEVICE=1 check "on both heads" await_console 352x288
cat weston.log >&2
done_testing
