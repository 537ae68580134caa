#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Modes, EDIDs, hotplug events, and the console through all of them.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

connector=$(connector_of 0)

# The modes that a client is offered: size, rate, totals, clock in kHz, and type
modes() {
	local m

	while read -ra m; do
		[[ ${m[0]-} != \#[0-9]* ]] || echo "${m[*]:1:2} ${m[6]} ${m[*]:10:2} ${m[*]: -2}"
	done <<<"$(modetest -M vcrtc -c)"
}

preferred() {
	local size totals_and_clock

	modes >offered
	while read -r size _ totals_and_clock; do
		[[ $totals_and_clock != *preferred* ]] || echo "$size ${totals_and_clock% * *}"
	done <offered
}

programmed() {
	local values

	mapfile -t values <<<"$("$VCRTC" get timing.{hbw,vbw,hc,vc,clock})"
	echo "${values[0]}x${values[*]:1}"
}

# Sets $hotplugs.
count_hotplugs() {
	local line lines

	hotplugs=0
	mapfile -t lines <events
	for line in "${lines[@]}"; do
		[ "$line" != HOTPLUG=1 ] || ((++hotplugs))
	done
}

has_hotplugs() {
	count_hotplugs
	((hotplugs >= $1))
}

# hotplug COMMAND...: it succeeds, and an event follows.
hotplug() {
	count_hotplugs
	"$@" && await has_hotplugs $((hotplugs + 1))
}

# edid_block HEX: those bytes, zeros up to the 127th, and the checksum
edid_block() {
	local i byte sum=0

	for ((i = 0; i < 128; i++)); do
		byte=$((i < 127 ? 16#0${1:2 * i:2} : -sum & 255))
		sum=$((sum + byte))
		printf -v byte '\\x%02x' "$byte"
		printf %b "$byte"
	done
}

udevadm monitor --kernel --property --subsystem-match=drm >events &
await grep -q '^KERNEL' events
paint_console
check "the console shows in a capture" await_console 1024x768
check_match "the usual modes are listed" '^1920x1080 60.00 ' "$(modes)"

while read -r mode rate; do
	size=${mode%@*}
	check "$mode sends a hotplug event" hotplug "$VCRTC" mode "$mode"
	read -r first <"$connector/modes"
	check_equal "$mode is first in sysfs" "$size" "$first"
	decoded=$(edid-decode --check --preferred-timings "$connector/edid")
	check_equal "$mode has an EDID that conforms" 0 $? || note "$decoded"
	decoded=${decoded##*$'\nPreferred'}
	decoded=${decoded#*$'\n'}
	check_match "$mode is the EDID's preferred timing" " $size +$rate" "${decoded%%$'\n'*}"
	check_equal "$mode alone is preferred, to the kHz" "$(programmed)" "$(preferred)"
	check "$mode shows the console" await_console "$size"
done <<-END
	1366x768@60 60.00
	2556x1179@120 120.00
	376x240@59.94 59.94
	640x480@60 59.95
	4100x200@30 (30.00|29.99)
END
check_equal "/dev/fb0 has kept its size" U:1024x768p-0 "$(cat /sys/class/graphics/fb0/modes)"

count_hotplugs
before=$hotplugs
"$VCRTC" set source1.pan_x=8
check "a change of the clock alone sends an event" hotplug "$VCRTC" set timing.clock=30001
count_hotplugs
check_equal "and that of another register sends none" $((before + 1)) "$hotplugs"
check_equal "a clock that no EDID holds is preferred as it is" "$(programmed)" "$(preferred)"

check "an unplug sends an event" hotplug "$VCRTC" set connector.connected=off
check_equal "unplugged, there is no EDID and no mode" disconnected \
	"$(cat "$connector"/{status,edid,modes})"
"$VCRTC" mode 800x600
check "plugging in sends an event" hotplug "$VCRTC" set connector.connected=on
check_equal "the mode that was set meanwhile is preferred" "800x600 1056 628 40000" "$(preferred)"
check "the console is back" await_console 800x600

# A 1920x1200 monitor that also takes 640x480, 800x600 and CTA's 1280x720
hex=00ffffffffffff00319834120100000001190103803420780aee91a3544c99260f5054210000
hex+=01010101010101010101010101010101283c80a070b023403020360006442100001a
hex+=000000fc004f746865720a20202020202020000000fd00384c1e5311000a202020202020
hex+=00000010000000000000000000000000000001
{ edid_block "$hex" && edid_block 020306004104; } >other.edid
cp "$connector/edid" generated.edid
check "a foreign EDID sends an event" hotplug "$VCRTC" set connector.edid=other.edid
check "it is served byte for byte" cmp other.edid "$connector/edid"
check_equal "its modes are listed" "1280x720 1920x1200 640x480 800x600" \
	"$(sort -u "$connector/modes" | xargs)"
check_equal "the programmed timing is still preferred" "$(programmed)" "$(preferred)"
check "the console is still there" await_console 800x600

head -c 128 other.edid >short.edid
check_fails "a cut EDID is refused" 1 'needs 256' "$VCRTC" set connector.edid=short.edid
check "and the one before it stays" cmp other.edid "$connector/edid"
check "a reset sends an event" hotplug "$VCRTC" reset
check_match "and brings the generated EDID back" "Product Name: 'vcrtc'" \
	"$(edid-decode "$connector/edid")"
done_testing
