; SPDX-License-Identifier: GPL-2.0-only
;
; A timing program that does what no register can: window1 leans, by one dot for
; every two rasters. Its picture leans with it, since the display processor
; starts each row wherever disp rises.

.reg below

horizontal:
	raise sync
	wait hsw
	lower sync
	wait hws
	if screen != 1 goto show	; the other screens stand upright
	if not disp goto show		; this raster is above or below the window
	below = vsw + vws + vww - 1 - vcount	; its rasters below this one
	wait below / 2
show:
	raise disp
	wait hww
	lower disp
	end

vertical:				; as in the default program
	raise sync
	wait vsw
	lower sync
	wait vws
	raise disp
	wait vww
	lower disp
	end
