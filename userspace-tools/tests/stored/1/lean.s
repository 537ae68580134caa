; SPDX-License-Identifier: GPL-2.0-only
.display
.table lean = 0, 1, 3, 2
raster:
	alm = bsa_row + beam_y
	als = bsa_dot + lean[beam_y & 3]
	scan
	end
