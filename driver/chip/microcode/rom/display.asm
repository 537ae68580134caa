; SPDX-License-Identifier: GPL-2.0-only
;
; The default display program: each raster shows the next row of the source.

.display

; This part runs before each frame.
frame:
	brs = bsa_row		; the first row comes from the source's pan_y
	bmw = width		; the step between rows is the memory's width
	end

; This part runs for each raster of the screen.
raster:
	alm = brs		; the row of the first address to fetch
	brs += bmw
	als = bsa_dot		; the first dot comes from the source's pan_x
	scan			; fetch successive dots to the screen's right edge
	end
