#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# info, regs, get, set, mode and reset on a device.
# module: devices=2 memory_mb=8 mode=320x200@60
. "$TOP/userspace-tools/tests/tap.sh"

get() {
	vcrtc get "$@" | paste -sd'|'
}

check "set takes each kind of value" vcrtc set Source1.pan_x=-8 source1.wrap_x=0x40 source1.blink=yes \
	source1.fg='#FF8000' source1.format=C8 window2.mix=XOR lattice.columns=10,20 \
	lattice.blocks='1 0 1'
check_equal "get prints them plainly" '-8|on|#ff8000|c8|xor|10 20|1 0 1||off' \
	"$(get source1.{pan_x,blink,fg,format} window2.mix lattice.{columns,blocks,rows} \
		source1.cursor)"
check_equal "slots and mode are those in effect" '16|320x200@60' "$(get bus.slots timing.mode)"
check_equal "the other device is untouched" 0 "$(vcrtc --device 1 get source1.pan_x)"
check_match "regs lists a section" '^window2.mix = xor$' "$(vcrtc regs window2)"
check_fails "get names the nearest register" 1 "nearest is 'bus.slots'" vcrtc get bus.slot
check_fails "one bad setting refuses them all" 1 '^vcrtc: lattice.columns: .*out of order' \
	vcrtc set source1.pan_x=1 lattice.columns=20,10
check "--check accepts" vcrtc set --check source1.pan_x=2
check_equal "and neither changes anything" -8 "$(get source1.pan_x)"

check "a mode" vcrtc mode 376x240@59.94
check_equal "is exact" '376|376x240@59.94' "$(get timing.hbw timing.mode)"
check "a modeline as the shell splits it" \
	vcrtc mode Modeline "my vga" 25.175 640 656 752 800 480 490 492 525 -hsync +vsync
check_equal "gives its timing" '25175|48|33|positive' "$(get timing.{clock,hbs,vbs,vsync})"

{ printf '\x36\x04\0\x01' && head -c 256 /dev/zero; } >font.psf
vcrtc disasm display >display.s
cat /sys/class/drm/card1-Virtual*/edid >edid
kept=(source3.font microcode.display connector.edid timing.mode)
check "set takes files" vcrtc set source3.font=font.psf microcode.display=display.s \
	connector.edid=edid
check_match "which are kept" '^custom\|custom\|custom\|640' "$(get "${kept[@]}")"
check "until each is set to default" vcrtc set "${kept[@]/%/=default}"
check_equal "as after a reset" 'default|default|default|320x200@60' "$(get "${kept[@]}")"

image=$TOP/userspace-tools/examples/showcase/balloon.png
printf '[source2]\nstart=100\npitch=700\nformat=rgb565\nimage="%s"\n[lattice]\nblocks=2' \
	"${image//\"/\"\"}" >image.ini
vcrtc reset
vcrtc set source2.start=100 source2.pitch=700 source2.format=rgb565 lattice.blocks=2
vcrtc set "source2.image=$image"
check "an image follows the source's present registers" \
	same <(vcrtc render --mode 320x200 image.ini -) <(vcrtc capture -)
vcrtc reset
check "reset leaves what a new device has" same <(vcrtc regs -d 1) <(vcrtc regs)

check_equal "info names each device's files" \
	'/dev/vcrtc0 /dev/dri/card0 /dev/fb0 /dev/vcrtc1 /dev/dri/card1 /dev/fb1' \
	"$(vcrtc info | grep -o '/dev/.*' | paste -sd' ')"
check_equal "and so does --json" "1 /dev/dri/card1 320 8388608 []" \
	"$(vcrtc info -d 1 --json | python3 -Ic 'import json, sys
[device] = json.load(sys.stdin)["devices"]
print(*map(device.get, ("index", "card", "width", "memory_size", "black")))')"
done_testing
