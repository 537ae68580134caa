#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# devices=N: controllers that share nothing, and `vcrtc info` as the map to them.
# module: unloaded
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

# read_info N: put the first word of each row of that device's table in $info.
declare -A info
read_info() {
	local key value

	info=()
	while read -r key value _; do
		[ -z "$key" ] || info[$key]=$value
	done < <("$VCRTC" --device "$1" info)
}

# Another driver takes card0, so that no number is right by luck.
modprobe vgem
vcrtc-reload devices=3 memory_mb=1 mode=320x200
printf '\033[?25l\033[0m\033[2J' >/dev/tty0

colours=(110000 002200 000033)
for n in 0 1 2; do
	"$VCRTC" --device $n mode $((400 + n))x300
	read_info $n
	printf '%b' "\\x${colours[n]:4:2}\\x${colours[n]:2:2}\\x${colours[n]:0:2}\\0" >"${info[fb]}"
done
"$VCRTC" --device 1 set connector.connected=off

for n in 0 1 2; do
	read_info $n
	connector=$(connector_of "${info[card]#/dev/dri/card}")
	check_equal "device $n: its control node" /dev/vcrtc$n "${info[control]}"
	DEVICE=$n check "device $n: its fb is in its picture" \
		expect_drawing $((400 + n))x300 "dot 0 0 #${colours[n]}"
	if ((n == 1)); then
		check "device 1 is unplugged" await grep -qx disconnected "$connector/status"
		"$VCRTC" --device 1 set connector.connected=on
	fi
	check "device $n: its card has its mode" await grep -qx $((400 + n))x300 "$connector/modes"
	check_match "device $n: its EDID has its serial number" \
		"^ *Serial Number: ${info[serial]}\$" "$(edid-decode "$connector/edid")"
	echo "${info[serial]}" >>serials
done
check_equal "the serial numbers differ" 3 "$(sort -u serials | wc -l)"
done_testing
