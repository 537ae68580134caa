#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# weston with the pixman renderer: its shell's desktop, and an unplug under it.
# time-limit: 600
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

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

paint_console
"$VCRTC" mode 601x401
weston --backend=drm-backend.so --use-pixman --tty=1 --idle-time=0 --config="$PWD/weston.ini" \
	--log=weston.log &
weston=$!
check "the desktop fills the preferred mode" await-picture 601x401 0,0=336699 600,400=336699

"$VCRTC" set connector.connected=off
check "weston sees the unplug" await grep -q 'Virtual.* is disconnected' weston.log
"$VCRTC" mode 777x333@75
"$VCRTC" set connector.connected=on
check "the desktop returns in the mode set meanwhile" \
	await-picture 777x333 0,0=336699 776,332=336699

kill $weston
wait $weston
check_equal "weston has lived until told to end" 0 $?
check "the console returns" await_console 777x333
cat weston.log >&2
done_testing
