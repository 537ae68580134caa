; SPDX-License-Identifier: GPL-2.0-only
;
; The default timing program. It runs once for each screen: for the base screen,
; hws, hww, vws and vww hold hbs, hbw, vbs and vbw.

.timing

; This part runs from the start of each raster. Here, wait counts dots.
horizontal:
	raise sync
	wait hsw
	lower sync
	wait hws		; the back porch, plus the distance to the screen's left edge
	raise disp
	wait hww
	lower disp
	end			; the rest of the raster is the front porch

; This part runs from the start of each frame. Here, wait counts rasters: for each
; raster it hands the arithmetic unit over to the horizontal program.
vertical:
	raise sync
	wait vsw
	lower sync
	wait vws
	raise disp
	wait vww
	lower disp
	end
