#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the connector offers with a loaded EDID, a broken one, DRM's overrides, HDR and VRR.
# module: memory_mb=1 mode=720p50
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

inputs=$TOP/userspace-tools/tests/inputs
connector=$(connector_of 0)
debugfs=/sys/kernel/debug/dri/0/${connector##*card0-}

# The size, the clock and the type of each mode that a client is offered
offered() {
	local m

	while read -ra m; do
		[[ ${m[0]-} != \#[0-9]* ]] || echo "${m[1]} ${m[11]} ${m[*]: -2}"
	done <<<"$(modetest -M vcrtc -c)"
}

check_match "the module's parameter takes a name" 'VIC  19:' "$(edid-decode "$connector/edid")"

"$VCRTC" set connector.edid="$inputs/edid-from-xrandr.txt"
check "an EDID in text is served" cmp "$inputs/monitor-4k.edid" "$connector/edid"
check_equal "its timing is the only mode" "3840x2160 594000 preferred, driver" "$(offered)"
"$VCRTC" mode 3840x2160@60
check_equal "also when that mode is set" "3840x2160 594000 preferred, driver" "$(offered)"

broken=$inputs/edid-extension-missing.edid
check "the check can be turned off" "$VCRTC" set connector.edid="$broken" connector.edid_check=off
check "a broken EDID is then served as it is" cmp "$broken" "$connector/edid"
check_match "info says so" '"edid": "loaded", "preferred_mode": "3840x2160@60", "mode_count": 1,' \
	"$("$VCRTC" info --json)"

"$VCRTC" load - <<<$'timing.mode = 376x240\n[connector]\nhdr = on'
check_match "hdr reaches the EDID" 'SMPTE ST2084' "$(edid-decode "$connector/edid")"
"$VCRTC" set connector.vrr=48-360
check_equal "DRM reads the range of vrr" $'Min: 48\nMax: 360' "$(<"$debugfs/vrr_range")"
"$VCRTC" set connector.vrr=off connector.hdr=off
cp "$connector/edid" panel.edid
"$VCRTC" mode 640x480

cat "$inputs/monitor-4k.edid" >"$debugfs/edid_override"
echo detect >"$connector/status"
check_equal "edid_override wins" "3840x2160 594000 preferred, driver" "$(offered)"
info=$("$VCRTC" info --json)
check_match "info reports it" '"edid": "override", "preferred_mode": "3840x2160@60"' "$info"
check_match "and a plain signal" '"colorspace": "Default", .* "vrr_enabled": false' "$info"
echo off >"$connector/status"
check_match "and a forced status" '^ *connector +disconnected' "$("$VCRTC" info)"

printf %s "$PWD" >/sys/module/firmware_class/parameters/path
printf panel.edid >/sys/module/drm/parameters/edid_firmware
vcrtc-reload memory_mb=1
check_equal "drm.edid_firmware wins" 376x240 "$(<"$connector/modes")"
"$VCRTC" reset
paint_console
check "and the console has its mode, even after a reset" await_console 376x240 8
vcrtc-reload memory_mb=1 mode=320x200
check_equal "unless the mode parameter is given" 320x200 \
	"$("$VCRTC" get timing.hbw)x$("$VCRTC" get timing.vbw)"
printf '\0' >/sys/module/drm/parameters/edid_firmware
printf '\0' >/sys/module/firmware_class/parameters/path
done_testing
