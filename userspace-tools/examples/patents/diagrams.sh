#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# diagrams.sh FOLDER: draws each patent's timing diagram from its example, as patent-NAME.svg.
# $VCRTC names the command, if that is not on the path.
set -eu

examples=$(dirname "$0")
folder=${1:?usage: diagrams.sh FOLDER}

# diagram NAME BUS-SETTINGS DRAW-COMMAND FIRST-DOT: the command races the beam.
diagram() {
	{ cat "$examples/$1.ini" && printf '[bus]\n%b\n' "$2"; } |
		"${VCRTC:-vcrtc}" trace --exact --paced --draw <(echo "$3") --source 1 \
			--no-signals --dot "$4" - "$folder/patent-$1.svg"
}

diagram controller '' 'fill 0 0 640 480 1' 240
diagram time-slots '' 'fill 0 0 640 480 1' 0
diagram memory-banks '' 'text 0 16 0123456789abcdef' 0
# These two examples leave the bus as it is after a reset, with more slots than a diagram can show.
diagram glyph-writes 'access = interleaved\ndots = 8' 'text 19 7 A' 96
diagram split-screen 'access = single' '' 80
