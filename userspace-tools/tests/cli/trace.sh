#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# trace. The VCD is read by sigrok, and the figures for 640x480@60 are VESA's.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/microcode.sh"

window() {
	printf '[timing]\nmode = 640x480@60\n[window1]\nx = %s\ny = %s\nwidth = %s\nheight = %s\n' \
		"$@" >scene.ini
}

# record SCENE: read.vcd is the trace as sigrok understood it, in nanoseconds.
record() {
	"$VCRTC" trace --no-bus "$1" written.vcd &&
		sigrok-cli -I vcd -i written.vcd -O vcd -o read.vcd
}

# pulses WIRE: the start and the width of each, in dots at 25.175 MHz. A time that is more
# than a nanosecond away from a dot shows as a fraction.
pulses() {
	awk -v wire="$1" '
		function dots(ns, d) {
			d = ns * 0.025175
			return (d - int(d + 0.5)) ^ 2 < 0.025175 ^ 2 ? int(d + 0.5) : sprintf("%f", d)
		}
		function fall() {
			if (high)
				print dots(rise), dots(now) - dots(rise)
			high = 0
		}
		$1 == "$var" && $5 == wire { id = $4 }
		/^#/ {
			now = substr($1, 2)
			for (i = 2; i <= NF; i++)
				if ($i == "1" id) { rise = now; high = 1 } else if ($i == "0" id) fall()
		}
		END { fall() }' read.vcd
}

# train WIRE FIRST WIDTH PERIOD COUNT
train() {
	diff <(pulses "$1") <(seq -f "%.0f $3" "$2" "$4" $(($2 + $4 * ($5 - 1)))) | head | grep . &&
		return 1
	return 0
}

window 100 60 200 120
check "sigrok reads the VCD" record scene.ini
check_match "in nanoseconds" 'timescale 1 ns' "$(head -20 read.vcd)"
check "HSYNC: 96 dots in 800" train HSYNC 0 96 800 1050
check "HBDISP: 640 dots, after a back porch of 48" train HBDISP 144 640 800 1050
check "VSYNC: 2 rasters in 525" train VSYNC 0 1600 420000 2
check "VBDISP: 480 rasters, after a back porch of 33" train VBDISP 28000 384000 420000 2
check "HWDISP is window1's" train HWDISP 244 200 800 1050
check "VWDISP too" train VWDISP $((95 * 800)) 96000 420000 2
check_equal "--no-bus leaves six wires" 6 "$(grep -c '^.var' written.vcd)"
check_equal "two frames last 33.366 ms" '#33366435' "$(tail -1 written.vcd)"

"$VCRTC" trace scene.ini diagram.svg
words=$(python3 -c 'import xml.etree.ElementTree as tree
for text in tree.parse("diagram.svg").findall(".//{*}text"): print(text.text)')
for label in HSYNC VSYNC HBDISP VBDISP HWDISP VWDISP '96 dots, 3.813 µs' '640 dots, 25.422 µs' \
	'800 dots, 31.778 µs' '2 rasters, 0.064 ms' '480 rasters, 15.253 ms' \
	'525 rasters, 16.683 ms' '200 dots' '59.940 Hz'; do
	check_match "the diagram says $label" "$label" "$words"
done

with_program "$examples/slant.s" >slant.ini
record slant.ini
check_equal "the signals are the program's" "$((95 * 800 + 303)) 200 $((214 * 800 + 244)) 200" \
	"$(pulses HWDISP | sed -n '96p; 215p' | xargs)"

window -200 -100 300 120
record scene.ini
check "a window that starts early is cut" train HWDISP 0 244 800 1050
check "at the top too" train VWDISP 0 $((55 * 800)) 420000 2
window -200 -100 2000 2000
record scene.ini
check "one that covers the frame never falls" train HWDISP 0 840000 1 1
window 0 0 0 0
record scene.ini
check_equal "one that is off has no pulse" "" "$(pulses HWDISP; pulses VWDISP)"
check "while the base screen keeps its own" train HBDISP 144 640 800 1050

window 100 60 200 120
with_program "$examples/double-height.s" >double.ini
steps=$("$VCRTC" trace --steps --raster 101 double.ini)
check_match "steps: the raster" 'raster 101 of the picture, 136 of the frame' "$steps"
check_match "steps: a stride" '^ +96 .* wait t0.* t0=-1  \(97 times\)$' "$steps"
check_match "steps: a register that changes" ' alm /= 2.* alm=50$' "$steps"
check_match "steps: one that does not" ' alm \+= t0, goto [0-9]+$' "$steps"
check_match "steps: the fetches" '^ +784 .* scan.* als=640  \(640 times\)$' "$steps"
check_match "steps: a window" ' alm = beam_y.* alm=41$' \
	"$("$VCRTC" trace --steps --window 1 --raster 101 double.ini)"
check_match "steps: blanking" 'idle' "$("$VCRTC" trace --steps --frame-raster 1 double.ini)"

printf '.var seen\nraster: seen = beam_y, t0 = 3 - beam_y\n@9 t0 /= t0, end\n' >bad.s
with_program bad.s >bad.ini
check_match "steps: a refused program is listed" ' seen=3$' \
	"$("$VCRTC" trace --steps --raster 3 bad.ini 2>/dev/null)"
check_fails "and then refused" 1 'raster 3 of the picture, microaddress 9.*bad.s:3, ' \
	"$VCRTC" trace --steps --raster 3 bad.ini
check_fails "its signals are refused" 1 'microaddress 9: .*; see bad.s:3, in raster: t0 /= t0, end$' \
	"$VCRTC" trace bad.ini bad.vcd
check_fails "as are its statistics" 1 'see bad.s:3, ' "$VCRTC" stats bad.ini
check "with no file left" test ! -e bad.vcd

cat >named.s <<'END'
.const STRIDE = 3
.reg row, turns
.table wave = 7, 8, 9
raster:
	row = beam_y % STRIDE	; a comment
	wave[row] = row
	als = param3 + 70
	if row == 1 goto show
	alm = row
show:	scan, end
END
(with_program named.s && echo 'param3 = 30') >named.ini
steps=$("$VCRTC" trace --steps --raster 1 named.ini)
check_match "steps: the source's line" '^named.s:5, in raster: row = beam_y % STRIDE$' "$steps"
check_equal "steps: once for all its words" 1 "$(grep -c '^named.s:5,' <<<"$steps")"
check_match "steps: a line with a label" '^named.s:10, in show: scan, end$' "$steps"
check_match "steps: a register's name" '^ .* row = beam_y, .* row=1$' "$steps"
check_match "steps: a constant's" '^ .* t[0-9] = STRIDE, ' "$steps"
check_match "steps: a number" '^ .* t[0-9] = 70, ' "$steps"
check_match "steps: a table's" '^ .* wave\[0 \+ row\] = row, .* wave\[1\]=1$' "$steps"
check_match "steps: a label" '^ .* goto show else [0-9]+' "$steps"
check_match "steps: a parameter" '^ .* als = param3, .* als=30$' "$steps"
"$VCRTC" asm named.s named.vmc
with_program named.vmc >binary.ini
check_match "steps: binary microcode has no names" ' k\[0 \+ t0\] = t0, .* k\[1\]=1$' \
	"$("$VCRTC" trace --steps --raster 1 binary.ini)"

# endless NAME PROGRAM LINES LAST: the list has at most that many lines, and ends so.
endless() {
	printf '%b\n' "$2" >endless.s
	with_program endless.s >endless.ini
	steps=$("$VCRTC" trace --steps --raster 2 endless.ini 2>/dev/null)
	check_match "steps: $1" "$4" "$(tail -1 <<<"$steps")"
	check "steps: $1 is short" test "$(wc -l <<<"$steps")" -le "$3"
}
endless "an endless loop" 'raster: if beam_y < 2 end\n@9 spin: goto spin' 40 \
	'microaddress 9 is listed once; it repeated 4092 times'
endless "one with branches, after one that ends" 'raster: if beam_y < 2 end
	t0 = 50\nfirst: t0 -= 1, if t0 > 0 goto first\nnop
	@20 again: t1 += 1, if odd t1 goto skip\nt2 += 1\nskip: t3 += 1, goto again' 50 \
	'microaddress 20 is listed once; it repeated 1617 times'
endless "one before the frame" 'frame: nop\n@7 spin: t0 += 1, goto spin\nraster: end' 30 \
	'microaddress 7 is listed once; it repeated 4095 times'
endless "one in a timing program" \
	'horizontal: end\nvertical: wait 37\n@40 spin: t1 += 1, goto spin' 10 'microaddress 40 '
printf 'raster: t0 = 50\nagain: t0 -= 1, if t0 > 0 goto again\nend\n' >finite.s
with_program finite.s >finite.ini
check_equal "steps: a loop that ends is listed in full" 50 \
	"$("$VCRTC" trace --steps finite.ini | grep -c '^ .* t0 -= 1')"

check_fails "a raster outside the frame" 1 'takes -35 to 489' \
	"$VCRTC" trace --steps --raster 490 scene.ini
check_fails "a window that is off" 1 'window2 is off' "$VCRTC" trace --steps --window 2 scene.ini
check_fails "a source that no block shows" 1 'source3' "$VCRTC" trace --steps --source 3 scene.ini
check_fails "a dot outside the raster" 1 'no dot 800.* 0 to 799' \
	"$VCRTC" trace --dot 800 scene.ini out.svg
check_fails "an unknown kind of file" 2 '\.csv, \.vcd or \.svg' "$VCRTC" trace scene.ini out.png

mkdir pictures
check "diagrams.sh draws the patents' diagrams" "$examples/patents/diagrams.sh" pictures
for scene in "$examples"/patents/*.ini; do
	name=patent-$(basename "$scene" .ini).svg
	check "the manual's $name is current" same "pictures/$name" \
		"$TOP/Documentation/pictures/$name"
done
check "and each is XML" python3 -c 'import sys, xml.etree.ElementTree as tree
for name in sys.argv[1:]: tree.parse(name)' pictures/*.svg
"$VCRTC" trace --exact --draw "$examples/patents/memory-banks.draw" --source 1 \
	"$examples/patents/memory-banks.ini" accesses.csv
check "the manual's CSV is current" same <(head -5 accesses.csv) \
	<(grep -A4 '^    start_ps' "$TOP/Documentation/exact.rst" | cut -c5-)
done_testing
