#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Xorg with the modesetting driver: a client's drawing, and new modes and a second head
# through RandR.
# time-limit: 600
# module: heads=2
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

cat >xorg.conf <<-END
	Section "ServerFlags"
		Option "AutoAddDevices" "off"
		Option "AutoAddGPU" "off"
	EndSection
	Section "Module"
		Disable "glx"
	EndSection
	Section "Device"
		Identifier "vcrtc"
		Driver "modesetting"
		Option "kmsdev" "/dev/dri/card0"
		Option "AccelMethod" "none"
	EndSection
END

paint_console
"$VCRTC" mode 601x401
"$VCRTC" --device 1 set connector.connected=off timing.mode=352x288@50
Xorg -config "$PWD/xorg.conf" -logfile "$PWD/xorg.log" -noreset -displayfd 3 vt1 3>display >&2 &
xorg=$!
check "Xorg starts" await test -s display
DISPLAY=:$(cat display)
export DISPLAY

# A grid: every 16th row and column has the first colour.
xsetroot -mod 16 16 -fg '#ff8000' -bg '#204060'
check "its client's grid fills the preferred mode" \
	await-picture 601x401 0,5=ff8000 5,16=ff8000 5,5=204060 600,399=204060 592,399=ff8000

"$VCRTC" mode 777x333@75
output=$(xrandr | awk '/ connected/ { print $1 }')
xrandr --output "$output" --auto
check "xrandr --auto takes the new mode" await-picture 777x333 776,332=204060 768,332=ff8000

xrandr --newmode own 20 701 710 720 730 333 335 337 340
xrandr --addmode "$output" own
xrandr --output "$output" --mode own
check "a mode of the client's own runs" await-picture 701x333 700,332=204060 688,332=ff8000

# The second head starts at column 701 of the root window, so its first line is at 3.
"$VCRTC" --device 1 set connector.connected=on
second=$(xrandr | awk '/ connected/ && ++n == 2 { print $1 }')
xrandr --output "$second" --auto --right-of "$output"
check "the grid goes on across a second head" \
	env DEVICE=1 await-picture 352x288 0,5=204060 3,5=ff8000 5,16=ff8000 351,287=204060
xsetroot -mod 16 16 -fg '#00c080' -bg '#402010'
check "new drawing reaches the first head" \
	await-picture 701x333 0,5=00c080 3,5=402010 688,332=00c080 700,332=402010
check "and the second" \
	env DEVICE=1 await-picture 352x288 0,5=402010 3,5=00c080 339,287=00c080 351,287=402010
check_match "Xorg runs each at its own rate" '^701x333@80\.[0-9]+ 352x288@50$' \
	"$(master_mode 0) $(master_mode 1)"

kill $xorg
wait $xorg
check_equal "Xorg has lived until told to end" 0 $?
check "the console returns" await_console 777x333
DEVICE=1 check "on both heads" await_console 352x288
done_testing
