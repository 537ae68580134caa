; SPDX-License-Identifier: GPL-2.0-only
;
; The default display program: each raster shows the next row of the source.

.display

; Before each frame.
frame:
	brs = bsa_row		; the first row: the source's pan_y
	bmw = width		; from row to row: the memory's width
	end

; For each raster of the screen.
raster:
	alm = brs		; the address to show: its row...
	brs += bmw
	als = bsa_dot		; ...and its dot: the source's pan_x
	scan			; fetch successive dots to the screen's right edge
	end
