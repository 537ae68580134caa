#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Xorg with the modesetting driver: a client's drawing, and new modes and a second head
# through RandR.
# time-limit: 600
# module: heads=2
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"
. "$TOP/userspace-tools/tests/support/reference.sh"

# expect_grid WxH LEFT: every 16th row, and every 16th column from LEFT on, is $fg, over $bg.
expect_grid() {
	local width=${1%x*} height=${1#*x} script at

	script="fill 0 0 $width $height $bg"
	for ((at = 0; at < width; at += 16)); do
		script+=$'\n'"fill 0 $at $width 1 $fg"$'\n'"fill $(($2 + at)) 0 1 $height $fg"
	done
	expect_drawing "$1" "$script"
}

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

fg='#ff8000' bg='#204060'
xsetroot -mod 16 16 -fg $fg -bg $bg
check "its client's grid fills the preferred mode" expect_grid 601x401 0

"$VCRTC" mode 777x333@75
output=$(xrandr | awk '/ connected/ { print $1 }')
xrandr --output "$output" --auto
check "xrandr --auto takes the new mode" expect_grid 777x333 0

xrandr --newmode own 20 701 710 720 730 333 335 337 340
xrandr --addmode "$output" own
xrandr --output "$output" --mode own
check "a mode of the client's own runs" expect_grid 701x333 0

# The second head starts at column 701 of the root window, so its first line is at 3.
"$VCRTC" --device 1 set connector.connected=on
second=$(xrandr | awk '/ connected/ && ++n == 2 { print $1 }')
xrandr --output "$second" --auto --right-of "$output"
DEVICE=1 check "the grid goes on across a second head" expect_grid 352x288 3
fg='#00c080' bg='#402010'
xsetroot -mod 16 16 -fg $fg -bg $bg
check "new drawing reaches the first head" expect_grid 701x333 0
DEVICE=1 check "and the second" expect_grid 352x288 3
check_match "Xorg runs each at its own rate" '^701x333@80\.[0-9]+ 352x288@50$' \
	"$(master_mode 0) $(master_mode 1)"

kill $xorg
wait $xorg
check_equal "Xorg has lived until told to end" 0 $?
check "the console returns" await_console 777x333
DEVICE=1 check "on both heads" await_console 352x288
done_testing
