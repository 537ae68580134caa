#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With no device, no permission or no module, a command says just that. A user who may only
# read the node can look, and cannot change anything.
. "$TOP/userspace-tools/tests/tap.sh"

calls=(info regs 'get bus.slots' 'set bus.dots=8' reset 'mode 640x480' 'load none.ini'
	'save s.ini' 'capture a.png' 'record a.y4m' view)

# says MESSAGE COMMAND...: for every call, that line alone, and status 1.
says() {
	local call words output

	for call in "${calls[@]}"; do
		read -ra words <<<"$call"
		output=$(exec 2>&1; "${@:2}" "${words[@]}")
		check_equal "$call: $1" "1 vcrtc: $1" "$? $output"
	done
}

says "there is no device /dev/vcrtc3" vcrtc --device 3

# The checkout may be closed to other users.
install -m 755 "$VCRTC" /dev/vcrtc-command
as_nobody=(setpriv --reuid=65534 --regid=65534 --clear-groups /dev/vcrtc-command)
says "no permission to open /dev/vcrtc0" "${as_nobody[@]}"

vcrtc set timing.mode=64x48@60 lattice.blocks=1 bus.dots=4
vcrtc draw --source 1 fill 0 0 9 9 '#ff8000'
chmod 644 /dev/vcrtc0
out=/dev/shm/reader
install -d -m 777 $out
check "a reader can run info" "${as_nobody[@]}" info
check_equal "and get" 4 "$("${as_nobody[@]}" get bus.dots)"
check "and capture" "${as_nobody[@]}" capture $out/a.ppm
check "and save" "${as_nobody[@]}" save $out/s.ini
vcrtc render $out/s.ini $out/saved.ppm
vcrtc capture $out/shown.ppm
check "the capture is what root gets" cmp $out/a.ppm $out/shown.ppm
check "the saved scene has the picture" cmp $out/saved.ppm $out/shown.ppm
check_fails "a reader cannot set" 1 permission "${as_nobody[@]}" set bus.dots=8
check_equal "and has changed nothing" 4 "$(vcrtc get bus.dots)"
rm -r /dev/vcrtc-command $out

for console in /sys/class/vtconsole/*; do
	grep -q 'frame buffer' "$console/name" && echo 0 >"$console/bind"
done
check "rmmod" rmmod vcrtc
says "the vcrtc module is not loaded" vcrtc
check_equal "no file was left" "" "$(ls -A)"
done_testing
