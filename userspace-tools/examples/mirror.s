; SPDX-License-Identifier: GPL-2.0-only
;
; A mirror: the top half of the base screen is as usual, and raster y of the
; bottom half shows row vbw - 1 - y.

.reg reflected

raster:
	alm = beam_y
	if screen != 0 goto show	; windows and planes stay as they are
	reflected = vbw - 1 - alm
	if alm < reflected goto show	; the top half
	alm = reflected
show:
	alm += bsa_row			; rows and dots count from the source's pan
	als = bsa_dot
	scan
	end
