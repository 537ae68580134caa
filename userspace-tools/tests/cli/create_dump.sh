#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The output of drm_info -j, through create --dry-run.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/cards.sh"

machine=$TOP/userspace-tools/tests/support/machine.json

# edit PYTHON: write edited.json, after statements that change the whole `dump` or its `card`.
edit() {
	python3 -c "import json, sys
dump = json.load(sys.stdin)
card = dump['/dev/dri/card1']
planes, connectors, encoders = card['planes'], card['connectors'], card['encoders']
$1
json.dump(dump, sys.stdout, indent=1)" <"$machine" >edited.json
}

# convert PYTHON: and read that, into the files out and notes.
convert() {
	edit "$1" && dry --like edited.json >out 2>notes
}

dry --like "$machine" >machine.ini 2>notes
while IFS='|' read -r section keys expected; do
	check_equal "[$section] $keys" "$expected" "$(value "$section" "$keys" <machine.ini)"
done <<'END'
card|driver max_width max_fb_width min_fb_width min_fb_height|4096 4096 0 8
card|cursor_width cursor_height async_flip prefer_shadow modifiers zpos|128 96 off on
crtc crtc0|writeback gamma_size degamma_size ctm|off 1024 0
crtc crtc1|writeback gamma_size degamma_size ctm|on 0 off
plane plane0|type possible_crtcs formats rotations|primary crtc1 xrgb8888 p010 rgb565 rotate-0 reflect-y
plane plane1|type possible_crtcs rotations alpha damage_clips zpos|primary crtc0 none off 0
plane plane2|type possible_crtcs zpos zpos_min zpos_max alpha|overlay crtc0 crtc1 2 1 5
plane plane2|blend_modes encodings ranges scaling_filter|premultiplied opaque bt709 limited
plane plane3|type possible_crtcs formats zpos zpos_max|cursor crtc1 argb8888 6
encoder encoder1|type|
encoder encoder2|type possible_crtcs|DP-MST crtc1
connector connector0|type orientation width_mm height_mm edid|eDP right-side-up 155 87
connector connector0|modes|12.345 480 490 510 560 320 323 330 367 +hsync -vsync 640x480@60
connector connector2|type status possible_encoders|HDMI-A disconnected encoder0 encoder2
END
check "what it left out is listed" diff notes - <<'END'
vcrtc: left out the driver's name, which stays vcrtc: madeup
vcrtc: changed to fit vcrtc: max_fb_height from 32768 to 16384
vcrtc: left out CRTC properties: DITHER
vcrtc: left out formats: P030
vcrtc: narrowed to one possible CRTC: plane0
vcrtc: left out tiled and compressed modifiers: INTEL_X_TILED
vcrtc: left out plane properties: colorkey
vcrtc: left out interlaced modes: 1920x1080@60
vcrtc: generated an EDID, because the dump lacks the real one: connector0
END
check "the description reads back the same" same machine.ini <(dry --like machine.ini)
check "a dump may be pasted with what was around it" same machine.ini <({
	printf '```\n$ drm_info -j\nFailed to retrieve information from /dev/dri/card0\n' &&
		cat "$machine" && echo '```'; } | dry --like - 2>/dev/null)
check_equal "--heads applies to it" 3 \
	"$(dry --like "$machine" --heads 3 2>/dev/null | grep -c '^status = connected')"

write_edid edid
convert "connectors[0]['properties']['EDID']['data'] = '$(base64 -w 0 edid)'"
check_equal "an EDID's bytes are taken" "$(hex_of edid)" \
	"$(value 'connector connector0' edid_hex <out | tr -d ' ')"
convert "connectors[0]['properties']['EDID']['raw_value'] = 0"
check_equal "a monitor that had no EDID has none" none "$(value 'connector connector0' edid <out)"
convert "dump = card; del card['fb_size']; del connectors[0]['modes'][1]['vsync_start']"
check_match "a snapshot from drmdb is one card, with less in it" 'guessed.*vsync_start' "$(<notes)"
convert "card['planes'] = None; encoders[0]['possible_crtcs'] = 2"
check_match "a CRTC gets the plane and the encoder that it lacks" \
	'a primary plane for crtc0, a primary plane for crtc1, an encoder for crtc0$' "$(<notes)"
convert "planes[1]['formats'] = [538982467]"
check_equal "a card whose formats do not suit fbdev has none" off "$(value card fbdev <out)"

convert "card['crtcs'] *= 5
planes[:] = [dict(planes[kind], possible_crtcs=1 << i) for i in range(10) for kind in (1, 2, 2, 2, 3)]
encoders[:] = [dict(encoders[0], id=i, possible_crtcs=1023) for i in range(40)]
connectors[:] = [dict(connectors[2 * (i < 39)], encoders=[i]) for i in range(40)]"
check_equal "a card that is too large is cut down" "8 31 31 30" \
	"$(for kind in crtc plane encoder connector; do grep -c "^\[$kind" out; done | xargs)"
check_equal "each head keeps its cursor and an overlay, and the monitor stays" \
	"cursor overlay connected" "$(value 'plane plane39' type <out) $(value 'plane plane36' \
	type <out) $(value 'connector connector39' status <out)"
check_match "and the rest is listed" 'limits: crtc8, crtc9, plane3, .*connector38$' "$(<notes)"

convert "card['driver']['name'] = 'a\x1b[2J\n%s'
planes[0]['properties'].update({'\x9b%n' * 99 + str(i): {} for i in range(3)})
card['crtcs'][0]['properties'].update({f'p{i}': {} for i in range(9999)})"
check_match "a dump's text stays text" 'stays vcrtc: a\?\[2J\?%s$' "$(<notes)"
check_equal "and has no control characters" 0 "$(LC_ALL=C grep -c '[^ -~]' notes)"
check_match "a long list ends early" 'CRTC properties: DITHER, p0, .*, and more$' "$(<notes)"

edit "dump['/dev/dri/card0'] = dict(card, driver={'name': 'other'})"
check_fails "several cards need a choice" 1 \
	'has 2 cards, so choose one with --card.*card1 \(madeup\), /dev/dri/card0 \(other\)' \
	dry --like edited.json
for choice in /dev/dri/card1 card1 1 madeup; do
	check "--card $choice" same machine.ini <(dry --like edited.json --card $choice 2>/dev/null)
done
check_fails "a card that is not there" 1 "has no card '2', only" dry --like edited.json --card 2

while IFS='|' read -r change message; do
	edit "$change"
	check_fails "$change" 1 "^vcrtc: edited.json: $message" dry --like edited.json
done <<'END'
dump = {'a': 1}|this JSON describes no card
card['crtcs'] = []|the card has no CRTC
card['connectors'] = []|a card needs at least one connector
card['planes'] = 7|'planes' should be an array
planes[1] = 'x'|'planes' should be an array of objects
planes *= 99|'planes' should be an array of at most 256
planes[2]['possible_crtcs'] = -1|planes\[2\]: 'possible_crtcs' should be a number
planes[0]['properties']['type']['raw_value'] = 3|planes\[0\]: 'type' should be 0, 1 or 2
connectors[0]['status'] = 9|connectors\[0\]: 'status' should be 1, 2 or 3
del connectors[0]['modes'][0]['clock']|connectors\[0\]: 'clock' should be a number
card['x'] = [0] * 500000|has more than the limit of 500000 JSON values
END
head -c 999 "$machine" >bad.json
check_fails "a dump that was cut short" 1 'cut short' dry --like bad.json
sed '4s/:/=/' "$machine" >bad.json
check_fails "a syntax error has its line" 1 'bad.json:4: not valid JSON' dry --like bad.json
cat "$machine" "$machine" >bad.json
check_fails "two dumps in one file" 1 'more JSON follows' dry --like bad.json
printf '{"a":%.0s' {1..9999} >bad.json
check_fails "nesting without end" 1 'too deep' dry --like bad.json
printf 'Node: /dev/dri/card0\n├───Driver: madeup\n' >plain.txt
check_fails "plain output gets advice" 1 "run 'drm_info -j'" dry --like plain.txt
done_testing
