#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# save, reset and load give the same back, and a refused scene changes nothing.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/bad_scenes.sh"

state() {
	vcrtc regs
	vcrtc get source2.font microcode.display
	vcrtc capture - | cksum
}

{ printf '\x36\x04\0\x08' && seq 1000; } | gzip >font.psf.gz
vcrtc disasm display >display.s
check "the showcase loads" vcrtc load "$TOP/userspace-tools/examples/showcase/showcase.ini"
# The console's cursor blinks, so no block shows it.
check "and takes further settings" vcrtc set source2.font=font.psf.gz microcode.display=display.s \
	lattice.blocks='1 1 1 1 1  1 2 1 3 1  1 1 1 1 1  1 4 4 4 1  1 1 1 1 1' \
	source15.start=0x3fff000 source15.data=font.psf.gz
state >before

mkdir saved
scene='saved/my "desk" ; é.ini'
check "save" vcrtc save "$scene"
check "reset" vcrtc reset
check_match "changes the registers" 'lattice.blocks = 0' "$(vcrtc regs lattice)"
check "load" vcrtc load "$scene"
check "gives the same registers and picture" diff before <(state)
check_equal "as render does" "$(tail -n 1 before)" "$(vcrtc render "$scene" - | cksum)"
check "save again" vcrtc save again.ini
check "gives the same memory" cmp "$scene.mem" again.ini.mem
check_match "which holds what no screen shows" "$(od -An -v -tx1 -N 64 font.psf.gz | tr -d '\n')" \
	"$(gzip -dc <again.ini.mem | tail -c 4112 | od -An -v -tx1 | tr -d '\n')"
check_match "auto stays auto" '^2$' "$(vcrtc set window{1..6}.mix=replace bus.access=interleaved &&
	vcrtc get bus.slots)"
vcrtc load "$scene"

refused() {
	check_fails "$1" 1 "$2" vcrtc load bad.ini
}
each_bad_scene refused
check "no refusal changed the screen" diff before <(state)
done_testing
