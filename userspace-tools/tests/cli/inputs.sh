#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# EDIDs, modes, text and pictures in the forms that people have them, through the command.
. "$TOP/userspace-tools/tests/tap.sh"

cp "$TOP"/userspace-tools/tests/inputs/* .
terminus=/usr/share/consolefonts/Lat15-Terminus16.psf.gz

# picture NAME LINE...: render a scene that shows source1 to NAME.ppm, with NAME.draw if it exists.
picture() {
	local script=()

	[ ! -e "$1.draw" ] || script=(--draw "$1.draw" --source 1)
	printf '%s\n' 'lattice.blocks = 1' '[source1]' "${@:2}" |
		"$VCRTC" render --memory-mb 1 --mode 96x32 "${script[@]}" - "$1.ppm"
}

# size_of SCENE [OPTION...]: the picture's size and exact rate, as its video states them
size_of() {
	"$VCRTC" render --memory-mb 1 --frames 1 "${@:2}" - - <<<"$1" 2>notes | head -n 1 |
		cut -d ' ' -f 2-4
}

for file in monitor-4k.edid edid-plain-hex.txt edid-from-xrandr.txt edid-from-edid-decode.txt; do
	check_equal "$file is a 4K monitor" "W3840 H2160 F60:1" \
		"$(size_of "connector.edid = $file")$(cat notes)"
done
for file in edid-read-twice.edid edid-eeprom-padding.edid; do
	check_equal "$file is too" "W3840 H2160 F60:1" "$(size_of "connector.edid = $file")"
	check_match "with a note" "^vcrtc: $file: .* 128 extra bytes" "$(cat notes)"
done
check_fails "a missing extension is refused" 1 'needs 256' \
	picture broken '[connector]' 'edid = edid-extension-missing.edid'

while IFS= read -r mode <&3 && read -r expected; do
	check_equal "$mode" "$expected" "$(size_of '' --mode "$mode")"
done 3<modes.txt <<-END
	W1920 H1080 F60:1
	W1920 H1080 F60:1
	W3840 H2160 F60:1
	W1920 H1080 F60:1
	W1920 H1080 F60:1
	W1920 H1080 F865625:14443
	W1920 H1080 F60:1
	W1920 H1080 F66595:1111
	W1280 H720 F60:1
	W1280 H720 F60:1
END
check_equal "cvt's output" "$(size_of '' --mode '808.75 2560 2792 3072 3584 1440 1443 1448 1568')" \
	"$(size_of '' --mode "$(cat cvt-output.txt)")"
check_fails "a refusal quotes what was typed" 1 "'1920 × 1080 @ 60 fps' is no mode" \
	"$VCRTC" render --mode '1920 × 1080 @ 60 fps' - out.ppm </dev/null

echo 'text 0 0 "café €"' >drawn.draw
picture drawn 'format = c1' 'pitch = 12' "font = $terminus"
check "a text file is laid out" \
	picture page 'format = text' 'pitch = 12' "font = $terminus" 'text = utf8-page.txt'
check "and looks like drawn text on a blank page" same drawn.ppm page.ppm
printf 'fill 0 0 96 32 0\ntext 0 0 "café €"\n' >filled.draw
picture filled 'format = text' 'pitch = 12' "font = $terminus"
check "as does a page that fill has cleared" same drawn.ppm filled.ppm

echo 'dot 0 0 #ff0000' >dot.draw
picture dot
picture ppm 'image = red.ppm'
check "a PPM is read" same dot.ppm ppm.ppm
picture jpeg 'image = red.jpg'
check_match "and a JPEG" '^ f[d-f] 0[0-2] 0[0-2]$' "$(tail -n +4 jpeg.ppm | od -An -tx1 -N3)"
check_fails "a BMP is named" 1 'BMP; convert it' picture bmp 'image = red.bmp'
printf 'lattice.blocks = 1\nsource1.image = page.ppm\n' >again.ini
"$VCRTC" render --mode 96x32 again.ini again.ppm
check "the command reads the PPM that it writes" same page.ppm again.ppm
done_testing
