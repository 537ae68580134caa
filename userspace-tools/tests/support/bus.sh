# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the command's tests of the bus and the exact engine share.

# scene NAME=VALUE...: writes scene.ini. Of two values for a name, the later counts. Unless they
# say otherwise, 32 by 8 dots of a c1 source are shown, and a dot lasts for 10 µs.
scene() {
	printf '%s\n' timing.{clock=100,hc=64,hsw=4,hbs=12,hbw=32,vc=16,vsw=1,vbs=3,vbw=8} \
		source1.{format=c1,pitch=4} lattice.blocks=1 "$@" |
		tac | awk -F= '!seen[$1]++' | tac >scene.ini
}

# on_scene COMMAND ARGUMENT...: runs the command on scene.ini, with a memory that is quick to clear.
on_scene() {
	"$VCRTC" "$1" --memory-mb 1 scene.ini "${@:2}"
}

# drawing SCRIPT COMMAND ARGUMENT...: the same with a script for source1, whose lines \n separates.
drawing() {
	printf '%b\n' "$1" >scene.draw
	on_scene "$2" --draw scene.draw --source 1 "${@:3}"
}

# pick NAME...: those figures of the table from stats that is on standard input
pick() {
	awk -v names="$*" '{ value[$1] = $2 } END {
		count = split(names, name)
		for (i = 1; i <= count; i++)
			printf "%s%s", value[name[i]], i < count ? " " : "\n"
	}'
}

# dots WIDTH: the PPM on standard input as a line for each raster, with # for a dot that is lit
dots() {
	tail -n +4 | od -An -v -tu1 -w$((3 * $1)) | awk '{
		for (i = 1; i <= NF; i += 3)
			printf "%s", $i + $(i + 1) + $(i + 2) ? "#" : "."
		print ""
	}'
}

# noise BYTES: the same arbitrary bytes each time
noise() {
	python3 -c 'import random, sys
sys.stdout.buffer.write(random.Random(1).randbytes(int(sys.argv[1])))' "$1"
}
