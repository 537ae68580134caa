#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# With no device, no permission or no module, a command says just that.
. "$TOP/userspace-tools/tests/tap.sh"

calls=(info regs 'get bus.slots' 'set bus.dots=8' reset 'mode 640x480' 'load none.ini'
	'save s.ini' 'capture a.png' 'record a.y4m' view)

# says MESSAGE COMMAND...: for every call, that line alone, and status 1.
says() {
	local call words

	for call in "${calls[@]}"; do
		read -ra words <<<"$call"
		check_equal "$call: $1" "vcrtc: $1"$'\n1' "$("${@:2}" "${words[@]}" 2>&1; echo $?)"
	done
}

says "there is no device /dev/vcrtc3" vcrtc --device 3

# The checkout may be closed to other users.
install -m 755 "$VCRTC" /dev/vcrtc-command
says "no permission to open /dev/vcrtc0" \
	setpriv --reuid=65534 --regid=65534 --clear-groups /dev/vcrtc-command
rm /dev/vcrtc-command

for console in /sys/class/vtconsole/*; do
	grep -q 'frame buffer' "$console/name" && echo 0 >"$console/bind"
done
check "rmmod" rmmod vcrtc
says "the vcrtc module is not loaded" vcrtc
check_equal "no file was left" "" "$(ls -A)"
done_testing
