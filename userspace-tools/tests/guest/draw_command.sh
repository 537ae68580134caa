#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc draw and vcrtc stats on a device.
. "$TOP/userspace-tools/tests/tap.sh"

examples=$TOP/userspace-tools/examples/patents

# figures REGEX [ARGUMENT...]: the values of those rows of the table
figures() {
	"$VCRTC" stats "${@:2}" | awk -v rows="^($1)" '$1 ~ rows { printf "%s ", $2 }'
}

"$VCRTC" load "$examples/glyph-writes.ini"
check "one command" "$VCRTC" draw --source 1 text 19 7 A
check_equal "the glyph writer's counters" "2 32 1031 450 " "$(figures glyph)"
"$VCRTC" draw --source 1 text -8 0 'x;' '"#' # four glyphs in sight, on byte boundaries
check_equal "a text's words stay as they are" "2 96 " "$(figures 'glyph.(masks|writes)')"

"$VCRTC" capture - >before.ppm
printf 'fill 0 0 99 99 1\n; note\ndot 0 0 2\n' >bad.draw
check_fails "a bad command is named by its line" 1 'standard input:3: dot: .*c1 takes 0 to 1' \
	"$VCRTC" draw --source 1 - <bad.draw
check_fails "source0 is refused" 1 'source0' "$VCRTC" draw --source 0 dot 0 0 0
"$VCRTC" capture - >after.ppm
check "and nothing is drawn" cmp before.ppm after.ppm

"$VCRTC" load "$examples/controller.ini"
check_equal "load clears the counters" "0 0 0 0 " "$(figures glyph)"
check "a paced script" "$VCRTC" draw --source 1 - <"$examples/controller.draw"
rows='slots|cycle|memory|frame|lattice|draw.(queued|commands|pixels|reads|writes)'
check_equal "the device and the model agree" \
	"$(figures "$rows" "$examples/controller.ini" --source 1 --draw "$examples/controller.draw")" \
	"$(figures "$rows")"
check_fails "a second window there is too deep" 1 'x=100, y=0; set bus.slots=3' \
	"$VCRTC" set window2.x=100 window2.width=8 window2.height=8

# Two frames' slots cannot come in less than a frame and a half, however fast the machine.
"$VCRTC" set timing.clock=1024 window1.width=0
start=$(date +%s%N)
"$VCRTC" draw --source 1 fill 0 0 640 1600 1
check "paced drawing waits for its slots" test $(($(date +%s%N) - start)) -gt 600000000

# With no vertical blanking, the writes meet the display wherever the beam starts.
"$VCRTC" load "$examples/memory-banks.ini"
"$VCRTC" set timing.{vc=192,vsw=0,vbs=0}
"$VCRTC" draw --source 1 - <<<"$(printf 'text 0 0 x\n%.0s' {1..2000})"
check "writes to one bank are stretched" test "$(figures draw.stretches)" -gt 400

"$VCRTC" set bus.access=single timing.{hc=640,hsw=0,hbs=0}
check_fails "paced drawing needs a slot" 1 'bus.paced: the display takes every slot' \
	"$VCRTC" draw --source 1 text 0 0 x

cat >wide.ini <<-END
	timing.mode = 64x32
	lattice.blocks = 1
	source1.font = /usr/share/consolefonts/Uni2-Terminus32x16.psf.gz
END
echo 'text 0 0 "ж€╔"' >wide.draw
"$VCRTC" load wide.ini
"$VCRTC" draw --source 1 - <wide.draw
check "a later command finds the font's table and its 512 wide glyphs" \
	same <("$VCRTC" render --draw wide.draw --source 1 wide.ini -) <("$VCRTC" capture -)
done_testing
