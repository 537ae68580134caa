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

# Hold the wobble still. The other examples read no parameter.
for name in slant double-height wobble mirror; do
	program=$examples/$name.s
	processor=$(processor_of "$program")
	cp "$SHARED/$name"/* .
	echo 'param0 = -1' >>example.ini
	check "$name, by load" shows_after load example.ini
	"$VCRTC" load scene.ini
	check "$name, by set" shows_after set "microcode.$processor=$program" microcode.param0=-1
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

"$VCRTC" set microcode.param7=-2147483648
"$VCRTC" save saved.ini
"$VCRTC" reset
check "reset brings back the default" runs display "$rom/display.asm"
check_equal "and clears the parameters" 0 "$("$VCRTC" get microcode.param7)"
check "save keeps the program" shows_after load saved.ini
check_match "and the parameters" '^microcode.param7 = -2147483648$' "$("$VCRTC" regs microcode)"

echo 'raster: t0 = 1 - frame, t0 /= t0, end' >late.s
check "a program that fails after frame 0 is accepted" "$VCRTC" set microcode.display=late.s
info=$("$VCRTC" info)
check_match "info says why it is black" \
	"because +microcode.display: .*divides by .*in frame $(grep -Po 'frames +\K\d+' <<<"$info")\\)" \
	"$info"
cp "$SHARED/default"/* .
check "the value 'default' takes it away" shows_after set microcode.display=default
done_testing
