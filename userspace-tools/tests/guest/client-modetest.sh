#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# modetest, through the legacy ioctls and the atomic one.
. "$TOP/userspace-tools/tests/tap.sh"
. "$TOP/userspace-tools/tests/support/monitor.sh"

# shows NAME WIDTH HEIGHT ARGUMENT...: its colour bars appear, and the console after them.
shows() {
	local width=$2 height=$3 bars=() n=0 colour pid keys

	for colour in c0c0c0 c0c000 00c0c0 00c000 c000c0 c00000 0000c0; do
		bars+=("$(((2 * n++ + 1) * width / 14)),$((height / 2))=$colour")
	done
	# It shows the picture until its input ends.
	exec {keys}> >(exec modetest -M vcrtc "${@:4}" >&2)
	pid=$!
	check "$1: the bars are in a capture" await-picture "${width}x$height" "${bars[@]}"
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
