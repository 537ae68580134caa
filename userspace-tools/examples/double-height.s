; SPDX-License-Identifier: GPL-2.0-only
;
; Double height: raster y of the base screen shows row y / 2.

raster:
	alm = beam_y
	if screen != 0 goto show	; windows and planes stay as they are
	alm /= 2
show:
	alm += bsa_row			; rows and dots count from the source's pan
	als = bsa_dot
	scan
	end
