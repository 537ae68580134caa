#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What only the exact engine shows: sync and racing the beam. And what both engines must show.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/bus.sh"

noise 4096 >noise.bin
scene source1.data=noise.bin
on_scene render - | dots 32 >plain

# timed HORIZONTAL VERTICAL [NAME=VALUE...]: the scene, with these statements up to each display
# pulse. They are separated by semicolons, and must take 16 dots and 4 rasters.
timed() {
	tr ';' '\n' >timing.s <<<"horizontal: $1; raise disp; wait hww; lower disp; end
		vertical: $2; raise disp; wait vww; lower disp; end"
	scene source1.data=noise.bin microcode.timing=timing.s "${@:3}"
}

# late START WIDTH TOTAL: the statements of a sync pulse
late() {
	echo "wait $1; raise sync; wait $2; lower sync; wait $(($3 - $1 - $2))"
}

# shows NAME SED-SCRIPT: the exact engine shows the plain picture, so edited, and says nothing.
shows() {
	check_equal "$1" "$(sed -E "$2" plain)" "$(on_scene render --exact - 2>errors | dots 32 &&
		cat errors)"
}

ignored() {
	check_equal "the composer ignores that" "$(cat plain)" \
		"$(on_scene render - 2>errors | dots 32)"
	check_match "and says so" 'sync.*exact|exact.*sync' "$(cat errors)"
}

hsync=$(late 0 4 16)
vsync=$(late 0 1 4)
black=$(printf '.%.0s' {1..32})
timed "$(late 0 9 16)" "$(late 0 0 4)"
shows "the width of a pulse does not matter" ''
check_equal "so the composer says nothing" "" "$(on_scene render out.ppm 2>&1)"
timed "$(late 4 4 16)" "$vsync"
shows "HSYNC 4 dots late moves the picture left" 's/^.{4}(.*)/\1..../'
ignored
timed "$hsync; raise disp; wait hww; lower disp; wait 13; raise sync; end; unused: nop" "$vsync"
sed -i -E '0,/raise sync/{/raise sync/d}; /unused/,/end/d' timing.s
shows "3 dots early moves it right" 's/(.*).{3}$/...\1/'
timed "t0 = vcount & 3; wait t0; raise sync; t1 = vcount & 3; wait 16 - t1; lower sync" "$vsync"
shows "each raster follows its own edge" \
	'2~4s/^.(.*)/\1./; 3~4s/^..(.*)/\1../; 4~4s/^...(.*)/\1.../'
timed "$(late 2 2 6); $(late 0 2 10)" "$vsync"
shows "only a raster's first edge counts" 's/^..(.*)/\1../'
timed "wait 5; if odd vcount goto skip; raise sync; skip: wait 11; lower sync" "$vsync"
shows "a raster without one stays where the last was" 's/^.{5}(.*)/\1...../'
timed "$hsync" "$(late 2 1 4)"
shows "VSYNC 2 rasters late moves it up" "1,2d; \$a$black\\n$black"
ignored
timed "$hsync" "wait 4; raise disp; wait vww; lower disp; wait 3; raise sync; end; unused: nop"
sed -i '/unused/,$d' timing.s
shows "a raster early moves it down" "1i$black"$'\n$d'

for missing in HSYNC VSYNC both; do
	case $missing in
	HSYNC) timed "wait 16" "$vsync" ;;
	VSYNC) timed "$hsync" "wait 4" ;;
	both) timed "wait 16" "wait 4" ;;
	esac
	check_equal "without $missing the picture is black" "$(tr '#' . <plain)" \
		"$(on_scene render --exact - 2>errors | dots 32)"
	check_match "and there is no signal" 'no signal' "$(cat errors)"
done
ignored

# The display processor goes on with its row in the second pulse.
timed "$hsync; raise disp; wait 8; lower disp; wait 16; raise disp; wait 8; lower disp; end
	unused: nop" "$vsync" bus.{access=single,dots=8}
sed -i '/unused/,/end/d' timing.s
for engine in "" --exact; do
	check_equal "two display pulses on a raster${engine:+, $engine}" \
		"$(sed -E 's/(.{8})(.{8}).*/\1................\2/' plain)" \
		"$(on_scene render $engine - | dots 32)"
done
check_equal "each takes its slot" 16 "$(on_scene stats | pick slots.display)"
check_equal "in its own cycle" "B d d B" \
	"$(on_scene stats --raster 0 | awk 'NR >= 2 && NR <= 5 { print $NF }' | xargs)"
on_scene trace pulses.csv
check_equal "and reads its word" "2720000000:0 2960000000:1" \
	"$(awk -F, 'NR == 2 || NR == 3 { print $1 ":" $5 }' pulses.csv | xargs)"

# frames FILE: a letter for each frame of a Y4M, the same for frames that are the same
frames() {
	python3 -c 'import sys
frames = open(sys.argv[1], "rb").read().split(b"FRAME\n")[1:]
print("".join(chr(97 + list(dict.fromkeys(frames)).index(frame)) for frame in frames))' "$1"
}

# A cell that blinks, a steady one, and the cursor under a blank, at 8 frames a second
printf '\xdb\x87\xdb\x07 \x07' >cells.bin
blinking=(timing.{clock=16,hc=100,vc=20,vbw=16} source1.{format=text16,pitch=8,data=cells.bin})
for engine in "" --exact; do
	scene "${blinking[@]}" source1.{blink=on,cursor=2}
	on_scene render $engine --frames 17 blink.y4m
	check_equal "text blinks once a second${engine:+, $engine}" aaaabbbbaaaabbbba \
		"$(frames blink.y4m)"
	check_equal "from lit to dark" \
		"########################........ ........########................" \
		"$(for last in 4 5; do
			on_scene render $engine --frames $last out.ppm && dots 32 <out.ppm | tail -1
		done | xargs)"
done
scene "${blinking[@]}" source1.cursor=2
on_scene render --frames 9 steady.y4m
check_equal "but not with blink off" aaaaaaaaa "$(frames steady.y4m)"

echo 'raster: alm = beam_y, als = frame % 3
	scan, end' >slide.s
scene source1.data=noise.bin microcode.display=slide.s
on_scene render --frames 7 fast.y4m
on_scene render --frames 7 --exact exact.y4m
check_equal "a program reads the frame's number" abcabca "$(frames fast.y4m)"
check "in both engines" same fast.y4m exact.y4m

# Drawing has the 4 slots of each raster's blanking, so it stays one row behind the beam.
scene bus.{access=single,dots=8}
fill='fill 0 0 32 8 1'
lit() {
	drawing "$fill" render "$@" out.ppm && dots 32 <out.ppm | tr -cd '#' | wc -c
}
check_equal "a fill that follows the beam is not in the first frame" 0 "$(lit --exact --paced)"
check_equal "but in the second" 256 "$(lit --exact --paced --frames 2)"
check_equal "with only one of the two, it is done before the first" "256 256 256" \
	"$(lit --exact) $(lit --paced) $(lit)"
fill='fill 0 1 32 7 1'
check_equal "one that is a row ahead is in the first" 224 "$(lit --exact --paced)"
fill='fill 0 2 8 6 1\nfill 8 0 24 8 1'
scene bus.{access=single,dots=8,exact=on,paced=on}
check_equal "the registers do as the options do" "$(scene bus.{access=single,dots=8} &&
	lit --exact --paced)" "$(scene bus.{access=single,dots=8,exact=on,paced=on} && lit)"

large() {
	scene timing.{clock=100000,hc=4096,vc=4096} bus.{access=single,dots=256} "$@"
}
large bus.exact=on
check "a frame may have 16,777,216 dots" on_scene render out.ppm
large timing.vc=4097
check "the composer takes more" on_scene render out.ppm
check_fails "--exact does not" 1 '16,?777,?216' on_scene render --exact out.ppm
check_fails "nor does a CSV" 1 '16,?777,?216' on_scene trace out.csv
large timing.vc=4097 bus.width=256
check_fails "nor a width" 1 'scene.ini:[0-9]+: .*16,?777,?216' on_scene stats
large bus.{exact=on,dots=1,slots=2}
check_fails "it may not have more slots either" 1 'scene.ini:[0-9]+: .*16,?777,?216' on_scene stats
done_testing
