#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# modetest, through the legacy ioctls and the atomic one.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"
. "$TOP/userspace-tools/tests/support/reference.sh"

# shows NAME WIDTH HEIGHT ARGUMENT...: its colour bars appear, and the console after them.
shows() {
	local width=$2 height=$3 bars='' n=0 colour pid keys

	for colour in c0c0c0 c0c000 00c0c0 00c000 c000c0 c00000 0000c0; do
		bars+="fill $(((n++ * width + 6) / 7)) 0 $width $height #$colour"$'\n'
	done
	# It shows the picture until its input ends.
	exec {keys}> >(exec modetest -M vcrtc "${@:4}" >&2)
	pid=$!
	check "$1: it becomes master" "$VCRTC" wait master --timeout 180
	check_match "$1: in its mode" "^${width}x$height@" "$(master_mode 0)"
	check "$1: the bars are in a capture" \
		expect_drawing "${width}x$height" "$bars" --region "0,0,$width,$((height * 2 / 3))"
	exec {keys}>&-
	wait $pid
	check_equal "$1: modetest ends well" 0 $?
	check "$1: the console returns" await_console 1024x768
}

# first_id HEADING: of the objects that modetest lists under it
first_id() {
	awk -v heading="$1:" '$1 == heading { on = 1 } on && /^[0-9]/ { print $1; exit }' objects
}

modetest -M vcrtc >objects
connector=$(first_id Connectors)
crtc=$(first_id CRTCs)
plane=$(first_id Planes)
paint_console

shows legacy 800 600 -s "$connector:800x600"
shows atomic 640 480 -a -s "$connector@$crtc:640x480" -P "$plane@$crtc:640x480"
done_testing
