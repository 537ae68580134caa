#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# mask and store, the text that is made of them, and what drawing's commands cost.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/bus.sh"

# A font of three rows, in which A is a5 3c 81 and B is f0 0f 55
{ printf '\x36\x04\0\3' && head -c 195 /dev/zero && printf '\xa5\x3c\x81\xf0\x0f\x55' &&
	head -c 567 /dev/zero; } >font.psf
noise 4096 >noise.bin
bitmap() {
	scene source1.font=font.psf bus.{access=interleaved,dots=8,exact=on,paced=on} "$@"
}

# operations SCRIPT: drawing's accesses, as op:address:data
operations() {
	drawing "$1" trace accesses.csv &&
		awk -F, '$3 == "draw" { print $4 ":" $5 ":" $7 }' accesses.csv | xargs
}

# does NAME SCRIPT OPERATIONS
does() {
	check_equal "$1" "$3" "$(operations "$2")"
}

bitmap
does "a store runs down a column" 'store 513 a1b2 c3' 'write:5:a1 write:9:b2 write:13:c3'
does "and from its foot to the top of the next" 'store 510 010203' \
	'write:2040:01 write:2044:02 write:1:03'
does "a taller source is bitmaps, one under another" 'store 2047 0102' 'write:2047:01 write:2048:02'
does "only the mask's set bits are written" 'store 0 ff\nmask 3c\nstore 0 00a5' \
	'write:0:ff mask::3c write:0:c3 write:4:24'
does "an op reads first" 'store 0 f0\nop xor\nmask 3f\nstore 0 ff' \
	'write:0:f0 mask::3f read:0:f0 write:0:cf'
does "a clip leaves out rows and bits" 'clip 2 1 4 2\nstore 0 ffffffff' 'write:4:3c write:8:3c'
check_equal "the picture has the bytes" "$(printf '%s\n' .........#.#.... ..........####..)" \
	"$(scene && drawing 'mask 7e\nstore 512 d1 3c' render - | dots 32 | cut -c-16 | head -2)"
bitmap source1.{pitch=64,start=100}
does "the patent's addresses, from start" 'store 1031 77' 'write:550:77'
check_equal "as stats gives them" "1031 450 1 2" "$(drawing 'mask 0f\nstore 1031 7777' stats |
	pick glyph.{write_address,read_address,masks,writes})"

bitmap
does "a glyph on a byte boundary" 'text 8 1 A' 'write:5:a5 write:9:3c write:13:81'
does "a glyph across one: 2k + 2 operations" 'text 11 1 A' \
	'mask::1f write:5:14 write:9:07 write:13:10 mask::e0 write:6:a0 write:10:80 write:14:20'
does "text leaves its last mask" 'text 11 1 @\nstore 0 ff' \
	"$(echo mask::1f write:{5,9,13}:00 mask::e0 write:{6,10,14}:00 write:0:e0)"
does "and on a boundary sets it back" 'mask 01\ntext 8 1 A' \
	'mask::01 mask::ff write:5:a5 write:9:3c write:13:81'
bitmap glyph.order=rows
does "by rows: 4k operations" 'text 11 1 A' \
	"$(printf 'mask::1f write:%s mask::e0 write:%s\n' 5:14 6:a0 9:07 10:80 13:10 14:20 | xargs)"
check_equal "which stats counts" "6 6" "$(drawing 'text 11 1 A' stats | pick glyph.{masks,writes})"

for bus in banks=1 banks=2 width=16; do
	bitmap source1.data=noise.bin bus.$bus
	for op in replace xor; do
		drawing "op $op\ntext 11 1 AB" trace text.csv
		drawing "op $op\nmask 1f\nstore 513 b48730\nmask e0\nstore 1025 b48730
			mask 1f\nstore 1025 1ee1aa\nmask e0\nstore 1537 1ee1aa" trace stores.csv
		check "text is masks and stores, with $bus and op $op" same text.csv stores.csv
	done
done

texts='text -3 -1 ABAB\nop xor\ntext 5 2 BA\nclip 9 5 14 2\nop and\ntext 7 4 ABA\ntext 16 5 B'
for order in columns rows; do
	scene source1.{font=font.psf,data=noise.bin} glyph.order=$order
	drawing "$texts" render $order.ppm
done
check "both orders give the same picture" same columns.ppm rows.ppm

# In blanking, where stats starts a script, each slot of 40 µs is drawing's.
bitmap
check_equal "a mask takes a slot" 120000 \
	"$(drawing 'mask 01\nmask 02\nmask 03' stats | pick draw.bus_ns)"
check_equal "a glyph takes 2k + 2" 320000 "$(drawing 'text 11 1 A' stats | pick draw.bus_ns)"
bitmap glyph.order=rows
check_equal "or 4k" 480000 "$(drawing 'text 11 1 A' stats | pick draw.bus_ns)"

bitmap
read -r reads writes time < <(drawing 'clip 0 0 32 3\npaint 9 1 1' stats |
	pick draw.{reads,writes,bus_ns})
check_equal "paint writes its region's words" 12 "$writes"
check "and reads each of them" test "$reads" -ge 12
check_equal "each in a slot" $(((reads + writes) * 40000)) "$time"
check_equal "which the CSV lists" "$(seq 0 11)" "$(operations 'clip 0 0 32 3\npaint 9 1 1' |
	grep -o 'read:[0-9]*' | cut -d: -f2 | sort -nu)"
check_equal "it reads its border too" "$(seq 0 11)" \
	"$(operations 'clip 0 0 32 3\nfill 0 1 32 1 1\npaint 9 1 0' | grep -o 'read:[0-9]*' |
		cut -d: -f2 | sort -nu)"
does "copy reads, and then writes" 'store 0 5a\ncopy 0 0 8 1 8 1' 'write:0:5a read:0:5a write:5:5a'

bitmap source1.format=text
does "a text cell is a word of 8 dots" 'text 8 3 abc' 'write:5:61 write:6:62 write:7:63'
bitmap source1.{format=text,pitch=16} bus.dots=4
check_equal "or two words of 4" "20 400000" \
	"$(drawing 'text 0 0 0123456789' stats | pick draw.{writes,bus_ns})"
bitmap source1.{format=text,pitch=16} bus.dots=16
check_equal "and has its own slot in a word of 16" "10 800000" \
	"$(drawing 'text 0 0 0123456789' stats | pick draw.{writes,bus_ns})"

# refused NAME SCRIPT REGEX
refused() {
	check_fails "$1" 1 "scene.draw:2: .*$3" drawing "op or\n$2" render out.ppm
}
refused "a store in a text source" 'store 0 00' 'text'
bitmap source1.{format=c8,pitch=32}
refused "a store in c8" 'store 0 00' 'c1'
refused "a mask in c8" 'mask 0f' 'c1'
bitmap
refused "a mask with no value" 'mask' 'mask HH'
refused "a mask of two bytes" 'mask 1234' 'mask'
refused "a mask that is not hexadecimal" 'mask zz' 'zz'
refused "a store with no bytes" 'store 5' 'store ADDRESS'
refused "half a byte" 'store 5 abc' 'abc'
refused "a negative address" 'store -1 00' '-1'
refused "a store that leaves the memory" 'store 1048575 0000' 'memory'
check "no refusal leaves a picture" test ! -e out.ppm
check "the memory's last byte takes a store" drawing 'store 1048575 00' stats
bitmap glyph.order=diagonal
check_fails "an unknown order" 1 'glyph.order: .*columns or rows' on_scene stats
done_testing
