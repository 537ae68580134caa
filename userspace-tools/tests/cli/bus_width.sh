#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bus.width: a screen costs the words that it reads, and auto keeps the figures of 1.0.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/bus.sh"

# wide NAME=VALUE...: two rasters of 640 dots, with 16 dots in a cycle and 16 bits in a word
wide() {
	scene timing.{clock=1000,hc=800,hbw=640,vc=6,vbw=2} source1.pitch=2560 bus.width=16 "$@"
}

# costs NAME WORDS NAME=VALUE...: stats and the CSV both have that many words on each raster.
costs() {
	wide "${@:3}"
	on_scene trace reads.csv
	check_equal "$1 costs $2 words" "$((2 * $2)) $((2 * $2))" \
		"$(on_scene stats | pick slots.display) $(grep -c ,read, reads.csv)"
}

costs c1 40
check_equal "one in each cycle" 15 "$(on_scene stats | pick cycle.least_draw)"
costs text 40 source1.format=text
costs "c1 with a pan of 3" 41 source1.pan_x=3
costs "c1 with a pan of a word" 40 source1.pan_x=16
costs "c1 from an odd address" 41 source1.start=1
costs "c1 with a zoom of 2" 20 source1.zoom=2
costs "c1 that wraps inside a word" 1 source1.wrap_x=16
costs c8 320 source1.format=c8
check_equal "eight in each cycle" 8 "$(on_scene stats | pick cycle.least_draw)"
costs "xrgb8888 with a zoom of 4" 320 source1.{format=xrgb8888,zoom=4}
costs "xrgb8888 with a zoom of 5" 256 source1.{format=xrgb8888,zoom=5}
costs "c8, whatever bus.fetches says," 320 source1.format=c8 bus.fetches=2
second=(source2.{format=c1,pitch=80,start=8192})
costs "a cut between words" 40 "${second[@]}" lattice.{columns=32,blocks=1\ 2}
costs "a cut inside a word" 41 "${second[@]}" lattice.{columns=35,blocks=1\ 2}
costs "a cut with one source on both sides" 40 lattice.{columns=35,blocks=1\ 1}
costs "a superimposed window" 44 "${second[@]}" window1.{source=2,x=32,width=64,height=2}
costs "one that is fetched instead" 40 "${second[@]}" window1.{source=2,x=32,width=64,height=2} \
	bus.access=interleaved
# The screens share a buffer, so the base reads word 0 again after the window.
costs "a window inside one of the base's words" 42 "${second[@]}" bus.{access=interleaved,slots=4} \
	window1.{source=2,x=4,width=8,height=2}
printf '%s\n' 'raster: t0 = 40' 'again: alm = beam_y, als = 8' 'scan 16' \
	't0 -= 1, if t0 > 0 goto again' end >pieces.s
costs "a program whose 40 pieces each lie across two words" 80 microcode.display=pieces.s
printf 'raster: alm = beam_y, als = 0\nscan 100\nend\n' >short.s
costs "one that fetches 100 dots" 7 microcode.display=short.s

# advised NAME REGEX NAME=VALUE...: it is refused, until it has the slots that it asks for.
advised() {
	local slots

	wide "${@:3}"
	check_fails "$1 is refused" 1 "$2" on_scene render out.ppm
	slots=$(on_scene stats 2>&1 | sed -n 's/.*set bus.slots=\([0-9]*\).*/\1/p')
	wide "${@:3}" "bus.slots=$slots"
	check "and accepted with the $slots slots of the advice" on_scene render --exact out.ppm
}
advised xrgb8888 'scene.ini:[0-9]+: bus\..*x=[0-9]+, y=0.*set bus.slots=32' source1.format=xrgb8888
advised "c8, interleaved," 'y=0.*set bus.slots=9' source1.format=c8 bus.access=interleaved
advised "a c8 window on c1" 'y=1.*set bus.slots=9' source2.{format=c8,pitch=640} bus.slots=2 \
	window1.{source=2,x=64,y=1,width=320,height=1}
wide source1.format=xrgb8888 bus.width=512 bus.access=interleaved
check_equal "xrgb8888 takes one slot of 512 bits" 80 "$(on_scene stats | pick slots.display)"
for width in 12 0x401 wide; do
	wide bus.width=$width
	check_fails "a width of $width" 1 'scene.ini:[0-9]+: bus.width: ' on_scene stats
done

# released FIGURES NAME=VALUE...: release 1.0 gives these figures, and so does auto. Only the
# memory cycle of 3 banks and 2 slots differs, since none is longer than a display cycle.
released() {
	scene timing.{hc=100,hbw=70} source1.pitch=512 source2.{start=8192,pitch=512} "${@:2}"
	check_equal "as released: ${*:2}" "$1" "$(on_scene stats | pick slots.{total,display,draw} \
		slots.{draw_percent,refresh} cycle.{slots,least_draw} memory_cycle_ps frame_ns)"
}
window=(window1.{source=2,x=21,y=2,width=30,height=4})
released "112 40 72 64.29 0 1 0 160000000 16000000" \
	bus.access=single
released "112 40 72 64.29 0 1 0 160000000 16000000" \
	bus.access=single source1.{format=xrgb8888,pan_x=3} "${window[@]}"
released "416 72 344 82.69 0 2 1 80000000 16000000" \
	bus.{access=interleaved,dots=8,banks=2} source1.{format=text,zoom=3}
released "416 72 344 82.69 208 2 1 80000000 16000000" \
	bus.{access=interleaved,dots=8,banks=3,refresh=on} "${window[@]}"
released "336 80 256 76.19 0 3 1 53333333 16000000" \
	bus.{access=interleaved,slots=3,fetches=2} source1.wrap_x=9
released "288 64 224 77.78 0 2 0 60000000 16000000" \
	bus.{slots=2,dots=12} "${window[@]}" lattice.{columns=5,blocks=1\ 2}
released "784 156 628 80.1 0 7 1 45714285 16000000" \
	bus.{slots=7,fetches=3,banks=2} "${window[@]}" window1.mix=xor
released "1792 76 1716 95.76 0 16 13 160000000 16000000" \
	bus.banks=16 "${window[@]}" window2.{source=1,x=-5,width=40,height=9}
done_testing
