#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# vcrtc view: which card it takes and what it shows there; and the commands under a DRM master.
# module: devices=2 memory_mb=8 mode=640x480@60
. "$TOP/userspace-tools/tests/tap.sh"

start() {
	rm -f pipe && mkfifo pipe
	vcrtc view "$@" >pipe &
	view=$!
	read -r line <pipe
}

stop() {
	kill -TERM "$view"
	wait "$view"
	check_equal "a signal ends view cleanly" 0 $?
}

# soon COMMAND...: view follows the device a few frames behind.
soon() {
	for _ in {1..20}; do
		"$@" && return
		sleep 0.3
	done
	return 1
}

on_qemu() {
	qemu-screendump screen.ppm && cmp screen.ppm <(vcrtc capture -)
}

check_fails "view takes no vcrtc's card by itself" 1 'no other card' vcrtc view
check_fails "and never its own" 1 "card0 is vcrtc0's own" vcrtc view --card 0

modprobe vgem
modprobe bochs
vcrtc set "source1.image=$TOP/userspace-tools/examples/showcase/backdrop.png" lattice.blocks=1
start
check_equal "it passes over a card with no output" \
	'showing vcrtc0 (640x480) on /dev/dri/card3 (640x480)' "$line"
kill -STOP "$view"
check "the first frame is up by then" on_qemu
kill -CONT "$view"
check_equal "no vcrtc has a master" 2 "$(vcrtc info | grep -c 'as programmed')"
check_fails "a second view finds the card in use" 1 'another program is its DRM master' vcrtc view
vcrtc set source1.pan_x=100
check "it follows a change" soon on_qemu
vcrtc mode 800x600@60
check "and another size" soon on_qemu
stop

vcrtc mode 700x500@60
start
check_match "an odd size gets the smallest mode that holds it" '\(800x600\)$' "$line"
stop

# Shown on the second device's card, view is a master for the commands to meet.
vcrtc mode 640x480@60
start --card 1
check "another vcrtc shows the same picture" same <(vcrtc capture -) <(vcrtc -d 1 capture -)
check_fails "mode says that it must wait" 0 'master is showing 640x480@60, so 320x200@60 must wait' \
	vcrtc -d 1 mode 320x200@60
check_fails "and so does set" 0 'must wait' vcrtc -d 1 set timing.mode=320x100@60
check_equal "but not of other registers" "" \
	"$(vcrtc -d 1 set source1.start=$(((8 << 20) - 100 * 4096)) lattice.blocks=1 2>&1)"
info=$(vcrtc -d 1 info)
check_match "info says what waits" 'waiting +320x100@60' "$info"
check_match "what is black" 'black +the block in column 1, row 1' "$info"
check_match "and why" 'because +source1.*memory' "$info"
stop
done_testing
