#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A created card's monitors under video=, which runner/guest.py sets, and with too large a mode.
# module: devices=0
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

vcrtc-configfs load
cat >card.ini <<'END'
[card]
max_width = 800
max_fb_height = 600
memory_mb = 1
[crtc a]
[crtc b]
[crtc c]
[connector chosen]
type = DVI-A
[connector forced_off]
type = Composite
[connector forced_on]
type = SVIDEO
status = disconnected
END
card=$("$VCRTC" create test --like card.ini)
connectors=/sys/class/drm/${card##*/}

check_match "video= adds its mode" '^720x540$' "$(<"$connectors-DVI-A-1/modes")"
check_match "which becomes the head's" '^ *mode +720x540@(50|49\.9)' "$("$VCRTC" info)"
check_match "d disconnects a monitor" ' disconnected .Composite-1' "$("$VCRTC" -d 1 info)"
check_match "e connects one" ' connected .SVIDEO-1' "$("$VCRTC" -d 2 info)"

# prefers JSON: to be awaited, because the probe that follows a change runs in a work item.
prefers() {
	[[ $("$VCRTC" info --json) == *"\"preferred_mode\": $1,"* ]]
}

for mode in 801x600 800x601; do
	"$VCRTC" mode 800x600@60
	check "a mode that fits is preferred" await prefers '"800x600@60"'
	"$VCRTC" mode $mode
	check "$mode does not fit, and is not" await prefers null
	check_equal "nor listed" 800x600 "$(head -n 1 "$connectors-DVI-A-1/modes")"
done
done_testing
