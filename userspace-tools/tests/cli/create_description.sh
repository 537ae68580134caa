#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Card descriptions and the profiles, through create --dry-run.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/cards.sh"

profiles=$TOP/userspace-tools/examples/profiles
check_equal "the profiles are the files in the examples" "$(cd "$profiles" && ls)" \
	"$("$VCRTC" create --profiles | sed 's/$/.ini/')"
for profile in $("$VCRTC" create --profiles); do
	dry --like "$profile" >"$profile.out"
	check "$profile is its file" same "$profile.out" <(dry --like "$profiles/$profile.ini")
	check "what it prints reads back the same" same "$profile.out" <(dry --like "$profile.out")
	for heads in 1 2 8; do
		dry --like "$profile" --heads $heads >out 2>/dev/null
		check_equal "$profile has $heads heads, each with a monitor" "$heads $heads" \
			"$(grep -c '^\[crtc' out) $(grep -c '^status = connected' out)"
	done
done
check_equal "vkms has its name, and no EDID" "vkms none" \
	"$(value card driver <vkms.out) $(value 'connector connector0' edid <vkms.out)"
check_equal "panel has one plane, in RGB565, that does not scale" "1 rgb565 1 1" \
	"$(grep -c '^\[plane' panel.out) $(value 'plane primary0' formats max_upscale max_downscale \
	<panel.out)"
check_equal "with no --like, each head has two planes, and they share eight" 14 \
	"$(dry --heads 3 | grep -c '^\[plane')"

check_equal "more heads share the overlays of a single one" "crtc0 crtc1 crtc2" \
	"$(dry --like phone --heads 3 | value 'plane video0' possible_crtcs)"
dry --like laptop --heads 4 >out 2>notes
check_equal "or copy those that the last has to itself" "crtc3 8 crtc0 crtc1 crtc2 crtc3" \
	"$(value 'plane overlay3' possible_crtcs max_upscale <out) $(value 'encoder edp' \
	possible_crtcs <out)"
check_match "a monitor that is plugged in for that is noted" 'plugged in.*: hdmi, dp$' "$(<notes)"
dry --like vkms --heads 3 >three.ini
check "fewer heads undo more" same vkms.out <(dry --like three.ini --heads 1 2>/dev/null)

cat >short.ini <<'END'
card.heads = 2		; before any heading
[Plane Main]
TYPE = "Primary"
formats =
	XRGB8888, rgb565 \
	nv12		# a comment
alpha = false
max_width = 0x100
[connector0]
modes = Modeline "vga" 25.175 640 656 752 800 480 490 492 525 -hsync -vsync,
	320x200 376x240@59.94
[plane main]
zpos = 3
END
dry --like short.ini >out
check_equal "a short description is completed" "crtc1 primary xrgb8888 rgb565 nv12 off 256 3" \
	"$(value 'plane Main1' possible_crtcs type formats alpha max_width zpos <out)"
check_equal "with its modes on each head" "640x480@60 320x200@60 376x240@59.94" \
	"$(value 'connector connector1' modes <out)"
check "it may be UTF-16 with CRLF, on standard input" same out \
	<(sed 's/$/\r/' short.ini | iconv -t UTF-16 | dry --like -)
check "and have no-break spaces in a list" same out \
	<(sed 's/, rgb565/\xc2\xa0rgb565/' short.ini | dry --like -)
check_equal "--heads overrides the file" 1 "$(dry --like short.ini --heads 1 2>/dev/null |
	grep -c '^\[crtc')"

mkdir folder
write_edid 'folder/my ; edid'
printf '[connector c]\nedid = "my ; edid"\n' >folder/edid.ini
dry --like folder/edid.ini >out
check_equal "an EDID is found beside the file" "$(hex_of 'folder/my ; edid')" \
	"$(value 'connector c' edid_hex <out | tr -d ' ')"
check "and reads back from what is printed" same out <(dry --like out)

while IFS='|' read -r text message; do
	printf '%b' "$text" >bad.ini
	check_fails "$text" 1 "^vcrtc: bad.ini$message" dry --like bad.ini
done <<'END'
\n|: is empty
[source1]|:1: a card description has no section 'source1'
[plane a/b]|:1: 'a/b' is no name
[card|:1: .* is no heading
[card]\nheads = 9|:2: heads: '9' is not accepted; it takes 1 to 8
[card]\nfbdev on|:2: 'fbdev on' is neither
[card]\nfbdev = on\n[card]\nfbdev = off|:4: fbdev: is set twice; the first time was on line 2
[plane p]\nformat = nv12|:2: \[plane\] has no key 'format'; the nearest is 'formats'
[plane p]\nformats = nv12\n y410\n c8|:3: formats: 'y410' is not accepted
[plane p]\nformats =\n\nalpha = on|:2: formats: '' is not accepted
[plane p]\npossible_crtcs = x\n[crtc c]|:2: possible_crtcs: there is no \[crtc x\]
[plane p]\npossible_crtcs =|:2: possible_crtcs: it takes the name of at least one crtc
[crtc c]\n[plane p]\ntype = primary\nrotations = rotate-90|:2: plane 'p': rotations must
\n[crtc c]\n[plane p]|:2: crtc 'c' has 0 primary planes
[connector c]\nmodes = 640x480\n 0x0|:3: modes: '0x0' is out of range
[connector c]\nedid = missing|:2: edid: missing: No such file
[connector c]\nedid = bad.ini|:2: .*has no EDID
[connector c]\nedid_hex = 00f\n[card]|:2: edid_hex: the number of digits is odd
[connector c]\nedid = none\nedid_hex = 00|:3: give only one of edid and edid_hex
[card]\ndriver = \033[31m|:2: driver: '\?\[31m' is not accepted
END
printf '[crtc c%d]\n' {0..8} >bad.ini
check_fails "a ninth CRTC" 1 'bad.ini:9: a card has at most 8 crtcs' dry --like bad.ini
{ echo '[plane p]' && echo 'type = primary' && printf '[plane o%d]\n' {1..30}; } >bad.ini
check_fails "more heads than there are planes for" 1 'with 2 heads: .* at most 31 planes' \
	dry --like bad.ini --heads 2
truncate -s 17M bad.ini
check_fails "a file that is too large" 1 'limit of 16 MiB' dry --like bad.ini
check_fails "an unknown profile" 1 'the profiles are hdr, laptop, panel, phone and vkms' dry --like vkm
check_fails "a name that is a path" 1 'no slash' dry ../x
check_fails "too many heads" 2 'takes 1 to 8' dry --heads 9
check_fails "a choice among no cards" 1 'no card to choose' dry --like vkms --card 0

check "the manual's attributes are current" \
	diff "$TOP/Documentation/attributes.rst" <("$VCRTC" create --reference)
done_testing
