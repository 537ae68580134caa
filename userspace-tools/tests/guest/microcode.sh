#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Programs replace those of the running driver, or are refused with the picture kept.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/microcode.sh"

shows_after() {
	"$VCRTC" "$@" && "$VCRTC" capture got.ppm && cmp got.ppm expected.ppm
}

# runs PROCESSOR FILE
runs() {
	same <("$VCRTC" disasm "$1") <("$VCRTC" disasm "$2")
}

rom=$TOP/driver/chip/microcode/rom
check "the default timing program runs at first" runs timing "$rom/timing.asm"
check "and the default display program" runs display "$rom/display.asm"

for name in slant double-height wobble mirror; do
	program=$examples/$name.s
	processor=$(processor_of "$program")
	cp "$SHARED/$name"/* .
	check "$name, by load" shows_after load example.ini
	"$VCRTC" load scene.ini
	check "$name, by set" shows_after set "microcode.$processor=$program"
	check "disasm prints $name" runs "$processor" "$program"
done

refused() {
	check_fails "$1 is refused" 1 "$2" "$VCRTC" set source1.pan_x=0 \
		"microcode.$(processor_of "$1")=$1"
	check "the picture stays after $1" shows_after get source1.pan_x
}
each_bad_program refused
check "the old program stays" runs display "$examples/mirror.s"

"$VCRTC" asm "$examples/mirror.s" mirror.vmc
"$VCRTC" load scene.ini
check "set takes binary microcode" shows_after set microcode.display=mirror.vmc
check "--default ignores the device" \
	same <("$VCRTC" disasm "$rom/display.asm") <("$VCRTC" disasm --default display)

"$VCRTC" save saved.ini
"$VCRTC" reset
check "reset brings back the default" runs display "$rom/display.asm"
check "save keeps the program" shows_after load saved.ini
cp "$SHARED/default"/* .
check "the value 'default' takes it away" shows_after set microcode.display=default
done_testing
