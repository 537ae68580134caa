; SPDX-License-Identifier: GPL-2.0-only
;
; A wobble: each raster of the base screen is shifted sideways by its own amount.
; No shift is negative, so no raster reaches back before the source's start.
; The wave climbs 1 + param0 rasters in each frame, so param0 = -1 holds it still.

.reg phase

.table wave =
	 0,  0,  0,  1,  2,  2,  4,  5,  6,  7,  9, 10,
	12, 14, 15, 17, 18, 19, 20, 22, 22, 23, 24, 24,
	24, 24, 24, 23, 22, 22, 20, 19, 18, 17, 15, 14,
	12, 10,  9,  7,  6,  5,  4,  2,  2,  1,  0,  0

frame:
	phase = frame * (param0 + 1) % len(wave)
	end

raster:
	alm = bsa_row + beam_y
	als = bsa_dot
	if screen != 0 goto show	; windows and planes stay as they are
	als += wave[(beam_y + phase) % len(wave)]
show:
	scan
	end
