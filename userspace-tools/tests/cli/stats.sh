#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The patents' figures as a user reaches them, and the bus's refusals, with no device.
. "$TOP/userspace-tools/tests/tap.sh"

examples=$TOP/userspace-tools/examples/patents

# figures 'NAME...' ARGUMENT...: those figures of the table
figures() {
	"$VCRTC" stats "${@:2}" | awk -v names="$1" '{ value[$1] = $2 } END {
		count = split(names, name)
		for (i = 1; i <= count; i++)
			printf "%s%s", value[name[i]], i < count ? " " : "\n"
	}'
}

# vary EXAMPLE SED-SCRIPT: leaves that example, edited, in scene.ini
vary() {
	sed -E "$2" "$examples/$1.ini" >scene.ini
}

slots='slots.draw_percent slots.draw slots.display slots.total cycle.least_draw'
check_equal "superimposed, with a window" "43.75 22400 28800 51200 0" \
	"$(figures "$slots" "$examples/controller.ini")"
vary controller '/^(mix|slots)/d; s/^access.*/access = single/'
check_equal "single" "25 6400 19200 25600 0" "$(figures "$slots" scene.ini)"
vary controller '/^(mix|slots)/d; s/^access.*/access = interleaved/'
check_equal "interleaved" "62.5 32000 19200 51200 1" "$(figures "$slots" scene.ini)"
check_equal "three time slots" "50 38400 38400 76800 1" \
	"$(figures "$slots" "$examples/time-slots.ini")"

check_equal "two banks" 529 "$(figures memory_cycle_ns "$examples/memory-banks.ini")"
vary memory-banks '/^banks/d'
check_equal "one bank" 265 "$(figures memory_cycle_ns scene.ini)"
vary memory-banks '/^(banks|hsw|hbs)/d; s/15120/6048/; s/960/384/; s/^hbw.*/hbw = 256\nhsw = 8\nhbs = 8/'
check_equal "32 columns" 661 "$(figures memory_cycle_ns scene.ini)"
vary memory-banks 's/^banks.*/banks = 3\nrefresh = on/'
check_equal "a third bank is no slower" 529 "$(figures memory_cycle_ns scene.ini)"
check_equal "refresh takes no slot" "31440 62880" "$(figures 'slots.refresh slots.total' scene.ini)"
check_equal "the banks' roles rotate" \
	"$(printf '%s\n' '0 0 0 - 1 B.' '1 8 1 0 2 Bd' '2 16 2 1 0 Bd' '3 24 0 2 1 Bd')" \
	"$("$VCRTC" stats scene.ini --raster 0 | sed -En '2,5{s/^ +//; s/ +/ /gp}')"
check_match "a window takes the second slot" ' 304 .* B1$' \
	"$("$VCRTC" stats "$examples/controller.ini" --raster 9)"

glyph() {
	figures 'glyph.masks glyph.writes glyph.write_address glyph.read_address' \
		"$examples/glyph-writes.ini" --source 1 --draw -
}
check_equal "a glyph on a byte boundary" "0 16 1031 450" "$(glyph <<<'text 16 7 A')"
check_equal "a glyph across one" "2 32 1031 450" "$(glyph <<<'text 19 7 A')"
check_equal "a store of the same bytes" "1 3 1031 450" \
	"$(glyph <<<$'mask 1f\nstore 1031 010203')"
check_equal "a script in UTF-16" "2 32 1031 450" \
	"$(printf 'TEXT\t19, 7, é\r\n' | iconv -f UTF-8 -t UTF-16 | glyph)"
check_equal "split screen" "16 4" \
	"$(figures 'lattice.blocks lattice.starts' "$examples/split-screen.ini")"
check_equal "a paced fill of a frame's slots takes a frame" "38400 16666666" \
	"$(figures 'draw.writes draw.bus_ns' "$examples/time-slots.ini" -s 1 --draw - \
		<<<'fill 0 0 640 480 1')"
check_equal "the JSON has the table's figures, in groups" \
	"$("$VCRTC" stats "$examples/controller.ini" | awk '{ print $1, $2 }')" \
	"$("$VCRTC" stats "$examples/controller.ini" --json | python3 -c '
import json, sys
for name, value in json.load(sys.stdin).items():
    for key, figure in value.items() if isinstance(value, dict) else [("", value)]:
        print(f"{name}.{key}".rstrip("."), figure)')"

for scene in "$examples"/*.ini; do
	check "${scene##*/} takes its script" "$VCRTC" stats "$scene" -s 1 --draw "${scene%.ini}.draw"
done

refused() {
	check_fails "$1" 1 "$2" "$VCRTC" stats scene.ini "${@:3}"
}
vary controller 's/^slots.*/slots = 1/'
refused "too deep" 'scene.ini:[0-9]+: bus.slots: .*window1.*x=0, y=0; set bus.slots=2'
vary controller 's/^access.*/access = interleaved/'
refused "a mix that is not fetched" 'window1.mix: .*x=0, y=0.*bus.access=superimposed'
vary time-slots '/^slots/d'
refused "interleaved keeps a slot" 'keeps a slot for drawing; set bus.slots=3'
vary time-slots 's/^fetches.*/fetches = 2\ndots = 1/'
refused "a word is a pixel or more" 'bus.fetches: .*at most bus.dots'
vary memory-banks 's/^paced/refresh/'
refused "refresh needs a third bank" 'bus.refresh: .*set bus.banks=3'

vary memory-banks ''
printf 'text 0 0 a\n\nline 0 0 1 1 1\n' >bad.draw
refused "a command that the source cannot take" 'bad.draw:3: line: source1 is text' -s 1 --draw bad.draw
refused "source0" 'source0 .* 1 to 15' -s 0 --draw bad.draw
refused "a raster past the frame" '0 to 261' --raster 262
check_fails "--draw without a source" 2 'go together' "$VCRTC" stats scene.ini --draw bad.draw
check_fails "draw without a source" 2 'needs --source' "$VCRTC" draw dot 0 0 0
check_fails "a bad command needs no device to be refused" 1 'expected: dot X Y C' \
	"$VCRTC" draw --source 1 dot -1 0
done_testing
