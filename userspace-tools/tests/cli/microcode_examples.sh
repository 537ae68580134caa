#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The example programs give exactly the pictures described, and bad programs are refused.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/microcode.sh"

renders_as_expected() {
	"$VCRTC" render --memory-mb 1 "$1" got.ppm && cmp got.ppm expected.ppm
}

for name in double-height mirror wobble slant; do
	for geometry in '320 200 1280 0 0' '101 77 1000 13 6' '8 3 36 0 1'; do
		# shellcheck disable=SC2086
		example_scene "$name" $geometry
		check "$name: $geometry" renders_as_expected example.ini
	done
	check "$name.ini renders" "$VCRTC" render "$examples/$name.ini" got.ppm
done

example_scene mirror 64 48 256 0 0
"$VCRTC" asm "$examples/mirror.s" "a binary é.vmc"
with_program "a binary é.vmc" >binary.ini
check "a scene takes binary microcode" renders_as_expected binary.ini

cat "$TOP/driver/chip/microcode/rom/timing.asm" <(echo .display) \
	"$examples/mirror.s" >both.s
with_program both.s >both.ini
echo 'display = both.s' >>both.ini
check "one file serves both keys" renders_as_expected both.ini

printf '[microcode]\ntiming = %s\n' "$examples/mirror.s" >wrong.ini
check_fails "the other processor's program is refused" 1 \
	'wrong.ini:2: .*expected a timing program, but this is a display program' \
	"$VCRTC" render wrong.ini got.ppm

refused() {
	with_program "$1" >bad.ini
	check_fails "$1 is refused" 1 "bad.ini:[0-9]+: .*$2" \
		"$VCRTC" render --memory-mb 1 bad.ini got.ppm
}
each_bad_program refused
"$VCRTC" asm endless.s endless.vmc
refused endless.vmc 'microaddress 9: .*4096 steps$'
done_testing
