#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Set showcase.ini in motion: drift over the map, and keep the console's cursor
# inside its block. Runs until it is stopped, or another scene is loaded.
set -eu

chip() {
	"${VCRTC:-vcrtc}" "$@"
}

# The block shows only some of the console's lines: end them with the cursor's.
# /dev/vcsa starts with four bytes: lines, columns, the cursor's x and its y.
follow_cursor() {
	line=$(od -An -tu1 -j3 -N1 /dev/vcsa 2>/dev/null) || line=0
	hidden=$(((line + 1) * 16 - (console_bottom - console_top)))
	console_y=$(((hidden > 0 ? hidden : 0) - console_top))
}

width=$(chip get source3.wrap_x)
height=$(chip get source3.wrap_y)
if [ "$width" -eq 0 ] || [ "$height" -eq 0 ]; then
	echo "$0: source3 does not wrap: load showcase.ini first" >&2
	exit 1
fi

read -r _ _ console_top console_bottom <<END
$(chip get lattice.rows)
END
x=$(chip get source3.pan_x)
y=$(chip get source3.pan_y)
lens_x=$(($(chip get source4.pan_x) - x))
lens_y=$(($(chip get source4.pan_y) - y))

while [ "$(chip get source3.wrap_x)" = "$width" ]; do
	x=$(((x + 2) % width))
	y=$(((y + 1) % height))
	follow_cursor
	# One transaction, so the map and its magnifier move in the same frame.
	chip set source3.pan_x=$x source3.pan_y=$y \
		source4.pan_x=$((x + lens_x)) source4.pan_y=$((y + lens_y)) \
		source0.pan_y=$console_y
	sleep 0.1
done
