#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# asm and disasm: files as they come, the listing and the binary format.
. "$TOP/userspace-tools/tests/tap.sh"

wobble=$TOP/userspace-tools/examples/wobble.s
"$VCRTC" asm "$wobble" plain.vmc

differs_and_gives_plain() {
	! cmp -s "$1" "$wobble" && "$VCRTC" asm "$1" -o got.vmc && cmp got.vmc plain.vmc
}

# variant NAME COMMAND...: that filter changes wobble.s, and not the words that it assembles to.
variant() {
	"${@:2}" <"$wobble" >"a variant é.s"
	check "$1" differs_and_gives_plain "a variant é.s"
}

variant "a UTF-8 byte-order mark" sed '1s/^/\xef\xbb\xbf/'
variant "UTF-16" iconv -t UTF-16
variant "UTF-16, big-endian, with no mark" iconv -t UTF-16BE
variant "CRLF" sed 's/$/\r/'
variant "tabs and indented lines" sed 's/ /\t/g; s/^/  /'
variant "no last newline" head -c -1
variant "comments in Latin-1 and Shift JIS" env LC_ALL=C sed 's/$/ ; \xe9\xff \x83\x5c/'
variant "other comment signs" sed 's/^;/#/; s|\t;|//|'
variant "upper case" tr '[:lower:]' '[:upper:]'
variant "lists without commas" tr -d ,
variant "leading zeros" sed -E 's/ ([0-9]+),/ 0\1,/g'
variant "quoted values" sed -E 's/ ([0-9]+),/ "\1",/g'
variant "its own disassembly" "$VCRTC" disasm -
check "standard input and output" cmp plain.vmc <("$VCRTC" asm - - <"$wobble")

for processor in timing display; do
	"$VCRTC" asm "$TOP/driver/chip/microcode/rom/$processor.asm" "$processor.vmc"
	check "disasm $processor gives the default program" cmp "$processor.vmc" \
		<("$VCRTC" disasm --default "$processor" | "$VCRTC" asm - -)
done
[ -e /dev/vcrtc0 ] || check "and does so with no device" cmp display.vmc \
	<("$VCRTC" disasm display | "$VCRTC" asm - -)

check_equal "disasm leaves addresses and clones to the assembler" 'scan' \
	"$("$VCRTC" disasm "$wobble" | grep -Eo '@|scan|fetch|goto frame')"

printf 'raster:\n\talm = beam_y + 5 ; here\n\tend\n' >small.s
listing=$("$VCRTC" asm small.s)
check_match "the listing has the source" '^ +2 \| .alm = beam_y \+ 5 ; here$' "$listing"
check_match "and addresses with words" ' 1  8481802  alm = beam_y, goto 2$' "$listing"
check_match "and the totals" '^display program: 4 of 128 words, 1 of 112 constants' "$listing"

printf 'raster:\r\n\talm = beam_z\r\n' >typo.s
check_fails "an error has its place" 1 "typo.s:2:8: unknown name 'beam_z': expected" \
	"$VCRTC" asm typo.s got.vmc
check "and leaves OUT as it was" cmp got.vmc plain.vmc
check_fails "the source is not overwritten" 2 'overwrite' "$VCRTC" asm small.s ./small.s
check_fails "a missing file" 1 'nothing.s: No such file' "$VCRTC" disasm nothing.s
check_fails "an endless file" 1 '/dev/zero: .*(1048576|1 MiB)' "$VCRTC" asm /dev/zero

check_equal "the binary's header" \
	' 89 56 4d 43 0d 0a 1a 0a 01 00 00 00 01 00 00 00 04 00 00 00 c0 03 00 00' \
	"$(od -An -tx1 -N24 -w24 plain.vmc)"

# damaged NAME OFFSET BYTE REFUSAL
damaged() {
	cp plain.vmc damaged.vmc
	printf '%b' "$3" | dd of=damaged.vmc bs=1 seek="$2" conv=notrunc status=none
	check_fails "$1" 1 "damaged.vmc: .*$4" "$VCRTC" disasm damaged.vmc
}

damaged "a changed line end" 4 '\n' 'copied as text'
damaged "a later version" 8 '\x02' 'version 1, not 2'
damaged "a missing program" 12 '\x02' 'expected 1952 bytes'
damaged "another type" 16 '\x05' 'not 5'
damaged "another size" 20 '\x00' 'of 960 bytes, not 768'
damaged "a word of 32 bits" 31 '\x80' 'microaddress 1, .*28 bits'
damaged "bytes after the end" 984 x 'expected 984 bytes'
check_match "a listing has no control characters" '; a\?b\?c°$' \
	"$(printf 'raster: end ; a\033b\302\233c\302\260\n' | "$VCRTC" asm -)"
done_testing
