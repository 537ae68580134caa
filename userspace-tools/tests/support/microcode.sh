# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the tests of microcode on the host and in the guest share.

examples=$TOP/userspace-tools/examples

processor_of() {
	if grep -q 'horizontal:' "$1"; then echo timing; else echo display; fi
}

# with_program FILE: prints scene.ini with that program.
with_program() {
	cat scene.ini
	printf '[microcode]\n%s = %s\n' "$(processor_of "$1")" "$1"
}

# example_scene NAME WIDTH HEIGHT PITCH PAN_X PAN_Y: see microcode_pictures.py. For an
# example, example.ini is scene.ini with its program.
example_scene() {
	python3 -B "$TOP/userspace-tools/tests/support/microcode_pictures.py" "$@"
	[ "$1" = default ] || with_program "$examples/$1.s" >example.ini
}

# each_bad_program COMMAND: runs COMMAND FILE REFUSAL for programs that the chip must refuse
# in a default scene of at least 48 rasters.
each_bad_program() {
	local name refusal source

	while IFS='|' read -r name refusal source; do
		printf '%b\n' "$source" >"$name.s"
		"$1" "$name.s" "$refusal" </dev/null
	done <<-'END'
	endless|raster 30 of the picture, microaddress 9: .*never ends.*; see endless.s:2, in spin: goto spin$|raster: if beam_y < 30 end\n@9 spin: goto spin
	wild|raster 7 of the picture, microaddress 99: .*empty word; see wild.s:3, in hole: empty$|raster: if beam_y != 7 end\nnop, goto hole\n@99 hole: empty
	before|raster 0 of the picture, microaddress 21: .*outside the memory.*; see before.s:2, in raster: scan$|raster: alm = -1, als = 0\n@21 scan\nend
	beyond|raster 40 of the picture, microaddress 21: .*outside the memory|raster: alm = beam_y / 40 * 9999999, als = 0\n@21 scan\nend
	index|raster 28 of the picture, microaddress 5: .*RAM address 128.*; see index.s:2, in raster: t0 = ram.100 . t0., end$|raster: t0 = beam_y\n@5 t0 = ram[100 + t0], end
	divide|raster 12 of the picture, microaddress 5: .*divides by 0|raster: t0 = 12 - beam_y\n@5 t0 = t0 / t0, end
	endless-timing|raster 3 of the frame, microaddress 40: .*never ends|horizontal: end\nvertical: wait 3\n@40 spin: goto spin
	long-raster|raster 0 of the frame, microaddress 7: .*past hc.*; see long-raster.s:2, in horizontal: wait t0$|horizontal: t0 = hc + 1\n@7 wait t0\nend\nvertical: end
	END
}
